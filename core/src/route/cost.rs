//! What a search adds up.

use std::ops::Add;

/// Milliseconds in the high half and centimetres in the low. Whole numbers add up alike in any order, and length
/// breaks ties in time, so every kind of search gives exactly the same answer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(u64);

impl Cost {
    pub const ZERO: Self = Self(0);
    pub const CLOSED: Self = Self(u64::MAX);

    /// Time is rounded up, which keeps bounds from a top speed true.
    pub fn new(seconds: f64, metres: f64) -> Self {
        match (seconds * 1e3 + 0.999_999) as u32 {
            u32::MAX => Self::CLOSED,
            millis => Self(u64::from(millis) << 32 | u64::from((metres * 100.0 + 0.5) as u32)),
        }
    }

    pub fn wait(millis: u32) -> Self {
        Self(u64::from(millis) << 32)
    }

    pub fn is_open(self) -> bool {
        self != Self::CLOSED
    }

    pub fn millis(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn seconds(self) -> f64 {
        f64::from(self.millis()) / 1e3
    }

    pub fn metres(self) -> f64 {
        f64::from(self.0 as u32) / 100.0
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// Travel along an edge from one offset to another, with the turn that leads into it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stretch {
    pub edge: u32,
    pub from: f64,
    pub to: f64,
    pub cost: Cost,
}

impl Stretch {
    pub fn arc(&self) -> u32 {
        2 * self.edge + u32::from(self.to < self.from)
    }

    pub fn reversed(&self) -> Self {
        Self { from: self.to, to: self.from, ..*self }
    }
}
