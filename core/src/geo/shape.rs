//! The ground that a field report covers.

use serde::{Deserialize, Serialize};

use super::Position;
use crate::{Error, Result};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    /// Everything within `radius` metres of a point.
    Circle { centre: Position, radius: f64 },
    /// Everything within `radius` metres of a line, which usually follows a street.
    Line { points: Vec<Position>, radius: f64 },
    /// An outline, closed or not, with dry islands as holes.
    Polygon { outline: Vec<Position>, holes: Vec<Vec<Position>> },
}

impl Shape {
    /// The radius of a report that gives none, in metres.
    pub const DEFAULT_RADIUS: f64 = 30.0;
    pub const MAX_RADIUS: f64 = 50_000.0;
    pub const MAX_POINTS: usize = 5_000;

    pub fn checked(self) -> Result<Self> {
        let (radius, too_few) = match &self {
            Self::Circle { radius, .. } => (Some(*radius), None),
            Self::Line { points, radius } => (Some(*radius), (points.len() < 2).then_some("a line needs two points")),
            Self::Polygon { outline, holes } => {
                let degenerate = outline.len() < 3 || holes.iter().any(|hole| hole.len() < 3);
                (None, degenerate.then_some("a polygon needs three points in each ring"))
            }
        };
        if let Some(reason) = too_few {
            return Err(Error::invalid(reason));
        }
        if let Some(radius) = radius.filter(|radius| !(1.0..=Self::MAX_RADIUS).contains(radius)) {
            return Err(Error::invalid(format!(
                "the radius must be from 1 to {} metres, not {radius}",
                Self::MAX_RADIUS
            )));
        }
        let count = self.points().count();
        if count > Self::MAX_POINTS {
            return Err(Error::invalid(format!("a shape has at most {} points, not {count}", Self::MAX_POINTS)));
        }
        self.points().try_for_each(|point| point.checked().map(drop))?;
        Ok(self)
    }

    /// The centre or every vertex.
    pub fn points(&self) -> impl Iterator<Item = Position> + '_ {
        let (first, holes): (&[Position], &[Vec<Position>]) = match self {
            Self::Circle { centre, .. } => (std::slice::from_ref(centre), &[]),
            Self::Line { points, .. } => (points, &[]),
            Self::Polygon { outline, holes } => (outline, holes),
        };
        first.iter().chain(holes.iter().flatten()).copied()
    }
}
