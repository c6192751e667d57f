//! Routes around hazards. Pure: the map, the hazards and the time come in as arguments.

mod hazard;
mod itinerary;
mod mode;

pub use hazard::{Hazard, HazardKind};
pub use itinerary::{Basis, HazardAhead, Manoeuvre, Route, Step, Travel, Turn};
pub use mode::Mode;
