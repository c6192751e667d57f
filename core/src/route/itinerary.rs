//! What routing answers with.

use serde::{Deserialize, Serialize};

use super::{HazardKind, Mode};
use crate::geo::Position;
use crate::{CaseId, Timestamp};

/// What a distance rests on, from the best known to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Basis {
    Streets,
    /// A good part of the way crosses open ground, costed by slope, water and hazards.
    Terrain,
    /// No map covers the way.
    StraightLine,
}

/// The cost of a route, without its geometry.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct Travel {
    pub metres: f64,
    pub seconds: f64,
    pub basis: Basis,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct Route {
    pub mode: Mode,
    pub basis: Basis,
    /// From door to door, with the stretches off the road.
    pub metres: f64,
    pub seconds: f64,
    /// The last stretch, from the street to the destination.
    pub off_road_metres: f64,
    /// Starts at the origin and ends at the destination.
    pub geometry: Vec<Position>,
    /// From `Depart` to `Arrive`; their lengths add up to `metres`.
    pub steps: Vec<Step>,
    /// Hazards that the route passes through, in the order in which they are met.
    pub hazards: Vec<HazardAhead>,
}

/// A manoeuvre and the stretch that follows it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct Step {
    pub manoeuvre: Manoeuvre,
    /// The street that the step follows, if it has a name.
    pub street: Option<String>,
    pub metres: f64,
    pub seconds: f64,
    /// The index in the route's geometry of the point at which the manoeuvre is made.
    pub point: i32,
    /// The instruction in words.
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Manoeuvre {
    /// Set off, or over open ground change course, on a bearing in degrees clockwise from north.
    Depart {
        bearing: f64,
    },
    Turn {
        turn: Turn,
    },
    /// Enter a roundabout and leave it by this exit, counted from 1.
    Roundabout {
        exit: i32,
    },
    /// Leave the streets, on a bearing.
    LeaveRoad {
        bearing: f64,
    },
    Arrive,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
pub enum Turn {
    Straight,
    SlightLeft,
    Left,
    SharpLeft,
    SlightRight,
    Right,
    SharpRight,
    Back,
}

/// A stretch of a route that lies in a hazard which slows it but does not close it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct HazardAhead {
    pub id: CaseId,
    pub kind: HazardKind,
    pub value: Option<i32>,
    pub reported_at: Timestamp,
    /// Where the stretch starts and ends, measured along the route.
    pub from_metres: f64,
    pub to_metres: f64,
}
