//! Positions, areas and shapes on the Earth, in WGS 84 degrees.

mod position;
mod shape;

pub use position::{Bounds, Position};
pub use shape::Shape;
