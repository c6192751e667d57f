//! What an app holds between steps, and draws.

use serde::{Deserialize, Serialize};

use super::course::Course;
use super::{GpsFix, GpsSignal, RouteMatch};
use crate::geo::Position;
use crate::route::{HazardAhead, Manoeuvre, Route};
use crate::{CaseId, Language, Result, Timestamp};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct Guidance {
    pub status: GuidanceStatus,
    pub signal: GpsSignal,
    pub language: Language,
    pub destination: Position,
    /// With `NoRoute`, the last route that there was; it must not be followed.
    pub route: Route,
    /// How often the way has changed, so that an app knows when to draw it again.
    pub reroutes: i32,
    /// Where to draw the traveller: on the route while they follow it.
    pub position: Position,
    /// Measured along `route`.
    pub metres_done: f64,
    pub metres_left: f64,
    pub seconds_left: f64,
    /// The street that the traveller is on.
    pub street: Option<String>,
    pub banner: Banner,
    /// The hazards that the rest of the route passes through, nearest first.
    pub warnings: Vec<HazardWarning>,
    /// What to say now. It is set for one step only.
    pub speech: Option<String>,
    /// With `NoRoute`, the router's account of what blocks the way, in English.
    pub obstacle: Option<String>,
    pub memory: GuidanceMemory,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum GuidanceStatus {
    OnRoute,
    /// No way through is known from here. Guidance resumes by itself when there is one.
    NoRoute,
    /// Final: further steps change nothing.
    Arrived,
}

/// What to do next.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct Banner {
    /// Absent when there is no route.
    pub manoeuvre: Option<Manoeuvre>,
    pub text: String,
    /// How far off the manoeuvre is; 0 while it is being made.
    pub metres: f64,
    /// The same, rounded and in words; empty at 0.
    pub distance: String,
    /// The instruction after this one, if it follows closely.
    pub then: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct HazardWarning {
    pub hazard: HazardAhead,
    /// 0 inside the hazard.
    pub metres_ahead: f64,
    /// Absent when the report is dated in the future, which means that a clock is wrong.
    pub age_seconds: Option<i64>,
    pub text: String,
}

/// The machine's own notes. Apps hand them back unread; their meaning may change between releases.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct GuidanceMemory {
    pub now: Timestamp,
    /// The last fix that was believed. Its age is kept up to date.
    pub last_fix: Option<GpsFix>,
    pub seconds_without_fix: f64,
    /// Fixes in a row that were too far from `last_fix` to be believed.
    pub jumps: i32,
    pub heading: Option<f64>,
    /// Where the heading was last taken.
    pub heading_from: Option<Position>,
    /// The places on the route where the traveller may be, likeliest first.
    pub matches: Vec<RouteMatch>,
    /// The fix that they rest on, and the time since.
    pub matched_at: Option<Position>,
    pub seconds_unmatched: f64,
    pub furthest_metres: f64,
    /// Fixes in a row that were off the route, and the time from the first to the last.
    pub stray_fixes: i32,
    pub stray_seconds: f64,
    /// The route starts against the direction of travel.
    pub turns_back: bool,
    /// Cues are numbered along the route; those below this have been spoken or missed.
    pub next_cue: i32,
    pub warned_of: Vec<CaseId>,
    /// Every report that touched the route when it was last planned, whatever it did to it.
    pub reports: Vec<HazardAhead>,
    pub seconds_since_plan: f64,
}

impl Guidance {
    pub(super) fn at_start_of(route: Route, language: Language, now: Timestamp) -> Result<Self> {
        let course = Course::of(&route)?;
        let (position, destination) = (course.position(0.0), course.position(course.metres()));
        Ok(Self {
            status: GuidanceStatus::OnRoute,
            signal: GpsSignal::Weak,
            language,
            destination,
            reroutes: 0,
            position,
            metres_done: 0.0,
            metres_left: route.metres,
            seconds_left: route.seconds,
            street: None,
            banner: Banner::default(),
            warnings: Vec::new(),
            speech: None,
            obstacle: None,
            memory: GuidanceMemory {
                now,
                matches: vec![RouteMatch::START],
                matched_at: Some(position),
                ..GuidanceMemory::default()
            },
            route,
        })
    }
}
