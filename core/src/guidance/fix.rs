//! Position fixes, and which of them to believe.

use serde::{Deserialize, Serialize};

use super::GuidanceMemory;
use crate::geo::Position;
use crate::route::Mode;
use crate::{Error, Result, Timestamp};

/// An older fix was cached by the phone, and says where the traveller was.
const STALE_SECONDS: f64 = 10.0;
const LOST_SECONDS: f64 = 30.0;
/// A vaguer fix cannot tell one street from the next.
const USELESS_METRES: f64 = 75.0;
const WEAK_METRES: f64 = 30.0;
const ASSUMED_METRES: f64 = 15.0;
/// After this many jumps in a row, it is the fix before them that was wrong.
const MAX_JUMPS: i32 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct GpsFix {
    pub position: Position,
    /// The radius of uncertainty in metres, as the phone reports it.
    pub accuracy: Option<f64>,
    /// An age and not a time, since the satellites' clock and the phone's may be decades apart.
    pub age_seconds: f64,
    /// The direction of travel, in degrees clockwise from north.
    pub bearing: Option<f64>,
    /// Metres a second.
    pub speed: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum GpsSignal {
    Good,
    /// Fixes are vague, late or erratic, so the position may be off.
    Weak,
    /// No usable fix for half a minute. The position is the last one known.
    Lost,
}

impl GpsFix {
    /// A fix taken just now, with no bearing or speed.
    pub fn new(position: Position, accuracy: Option<f64>) -> Self {
        Self { position, accuracy, age_seconds: 0.0, bearing: None, speed: None }
    }

    /// Phones write "unknown" as a negative number or NaN, and an unknown accuracy also as 0.
    pub(super) fn checked(self) -> Result<Self> {
        if !self.age_seconds.is_finite() {
            return Err(Error::invalid(format!("a fix's age must be a number of seconds, not {}", self.age_seconds)));
        }
        let known = |value: &f64| value.is_finite() && *value >= 0.0;
        let speed = self.speed.filter(known);
        Ok(Self {
            position: self.position.checked()?,
            accuracy: self.accuracy.filter(|metres| *metres > 0.0),
            age_seconds: self.age_seconds.max(0.0),
            // The bearing of someone who stands still is noise.
            bearing: self.bearing.filter(known).filter(|_| speed.is_none_or(|speed| speed >= 0.7)),
            speed,
        })
    }

    /// How far off the fix is likely to be. No phone is as good as its best claims.
    pub(super) fn error(&self) -> f64 {
        self.accuracy.unwrap_or(ASSUMED_METRES).max(4.0)
    }

    /// The most that the traveller can plausibly cover in a second.
    pub(super) fn top_speed(&self, mode: Mode) -> f64 {
        let usual: f64 = match mode {
            Mode::Foot => 4.0,
            Mode::Boat => 15.0,
            Mode::Car | Mode::Truck => 40.0,
        };
        usual.max(1.5 * self.speed.unwrap_or(0.0))
    }
}

/// A fix that is believed, and the time since the one before.
pub(super) struct Movement {
    pub fix: GpsFix,
    pub seconds: f64,
}

impl GuidanceMemory {
    /// Only differences count, so a clock that is set back costs one step.
    pub(super) fn pass_time(&mut self, now: Timestamp) {
        let seconds = now.saturating_sub(self.now).max(0) as f64;
        self.now = now;
        self.seconds_without_fix += seconds;
        self.seconds_unmatched += seconds;
        self.seconds_since_plan += seconds;
        if let Some(fix) = &mut self.last_fix {
            fix.age_seconds += seconds;
        }
    }

    /// Passes over a fix that is stale, vague, repeated, out of order or an impossible jump.
    pub(super) fn admit(&mut self, fix: GpsFix, mode: Mode) -> Option<Movement> {
        if fix.age_seconds > STALE_SECONDS || fix.error() > USELESS_METRES {
            return None;
        }
        let mut seconds = 0.0;
        if let Some(last) = self.last_fix {
            // The clock counts whole seconds, so this may be out by one.
            seconds = last.age_seconds - fix.age_seconds;
            if seconds <= -1.0 || (seconds < 1.0 && fix.position == last.position) {
                return None;
            }
            let possible = fix.top_speed(mode) * seconds.max(1.0) + 2.0 * (fix.error() + last.error());
            if last.position.metres_to(fix.position) > possible && self.jumps < MAX_JUMPS {
                self.jumps += 1;
                return None;
            }
        }
        self.take_heading(&fix);
        (self.last_fix, self.seconds_without_fix, self.jumps) = (Some(fix), fix.age_seconds, 0);
        Some(Movement { fix, seconds: seconds.max(0.0) })
    }

    /// The phone's bearing, or else that of the last move that was too long to be noise.
    fn take_heading(&mut self, fix: &GpsFix) {
        let from = *self.heading_from.get_or_insert(fix.position);
        let moved = from.metres_to(fix.position) > (3.0 * fix.error()).max(15.0);
        if let Some(heading) = fix.bearing.or_else(|| moved.then(|| from.bearing_to(fix.position))) {
            (self.heading, self.heading_from) = (Some(heading), Some(fix.position));
        }
    }

    pub(super) fn signal(&self, offered: Option<GpsFix>) -> GpsSignal {
        let is_vague = offered.or(self.last_fix).is_none_or(|fix| fix.error() > WEAK_METRES);
        if self.seconds_without_fix >= LOST_SECONDS {
            GpsSignal::Lost
        } else if is_vague || self.last_fix.is_none() || self.jumps > 0 || self.seconds_without_fix > STALE_SECONDS {
            GpsSignal::Weak
        } else {
            GpsSignal::Good
        }
    }
}
