//! Where on the route the traveller is.
//!
//! The nearest point is the wrong answer where a route doubles back or crosses itself. So several places are kept, each
//! with the cost of the best story that ends there, as in a hidden Markov model: a place is likely if it is near the
//! fix, and if the distance along the route from an earlier place is the distance between the two fixes.

use serde::{Deserialize, Serialize};

use super::course::{Course, Foothold, agreement};
use super::fix::Movement;
use super::{GpsFix, Guidance, GuidanceStatus};
use crate::route::{Basis, Manoeuvre, Mode};

const MATCHES_KEPT: usize = 8;

/// A place on the route where the traveller may be.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct RouteMatch {
    pub along: f64,
    /// How much less likely it is than the best, as a logarithm.
    pub cost: f64,
}

impl RouteMatch {
    pub(super) const START: Self = Self { along: 0.0, cost: 0.0 };
}

impl Guidance {
    /// Moves the traveller along the route, or counts the fix as astray.
    pub(super) fn follow(&mut self, course: &Course, Movement { fix, seconds }: &Movement) {
        if self.status == GuidanceStatus::NoRoute {
            self.position = fix.position;
            return;
        }
        let tolerance = leeway(course, self.metres_done) + 1.5 * fix.error();
        let matches = self.likely_places(course, fix, tolerance);
        let best = matches.first().map(|best| best.along);
        let memory = &mut self.memory;
        let before = memory.matches.first().map_or(0.0, |best| best.along).max(self.metres_done);
        let credible = before + fix.top_speed(self.route.mode) * memory.seconds_unmatched.max(1.0) + fix.error();
        if best.is_some() {
            (memory.matches, memory.matched_at, memory.seconds_unmatched) = (matches, Some(fix.position), 0.0);
        }
        // Going the wrong way along the route is leaving it too.
        let Some(along) = best.filter(|along| *along >= memory.furthest_metres - tolerance - 3.0 * fix.error()) else {
            memory.stray_seconds = if memory.stray_fixes == 0 { 0.0 } else { memory.stray_seconds + seconds };
            memory.stray_fixes = memory.stray_fixes.saturating_add(1);
            if memory.stray_fixes > 1 {
                self.position = fix.position;
            }
            return;
        };
        (memory.stray_fixes, memory.stray_seconds) = (0, 0.0);
        // One fix that is thrown ahead must not carry the traveller past a turn, or make all later ones look backward.
        let along = along.min(credible);
        memory.furthest_metres = memory.furthest_metres.max(along.min(before));
        // The slack keeps the figures steady while the fix wanders.
        self.metres_done = self.metres_done.max(along - fix.error() / 2.0).min(along + 3.0 * fix.error());
        self.position = course.position(self.metres_done);
        if course.metres() - along <= arrival_metres(course, fix) {
            (self.status, self.metres_done) = (GuidanceStatus::Arrived, course.metres());
        }
    }

    /// One fix off the route is noise, and so are several within a moment.
    pub(super) fn has_left_route(&self) -> bool {
        let patience = if self.route.mode == Mode::Foot { 8.0 } else { 4.0 };
        self.memory.stray_fixes >= 3 && self.memory.stray_seconds >= patience
    }

    /// None if the likeliest is too far from the fix.
    fn likely_places(&self, course: &Course, fix: &GpsFix, tolerance: f64) -> Vec<RouteMatch> {
        let memory = &self.memory;
        let moved = memory.matched_at.map_or(0.0, |from| from.metres_to(fix.position));
        let reach = moved.max(fix.top_speed(self.route.mode) * memory.seconds_unmatched) + 2.0 * tolerance;
        // The longer the gap, the more the route may have wound between the two fixes.
        let scale = fix.error() + memory.seconds_unmatched;
        // A phone's error drifts slowly, so fixes in quick succession are not separate evidence of where the line is.
        let weight = (memory.seconds_unmatched / 4.0).clamp(0.25, 1.0);
        let judge = |foothold: Foothold| {
            let stories = memory.matches.iter().filter(|earlier| (foothold.along - earlier.along).abs() <= reach);
            let story = stories.map(|earlier| earlier.cost + (foothold.along - earlier.along - moved).abs() / scale);
            let astray = weight * (foothold.metres_away / fix.error()).powi(2) / 2.0;
            let askew = fix.bearing.map_or(0.0, |bearing| 1.0 - agreement(bearing, foothold.bearing));
            Some(story.min_by(f64::total_cmp)? + astray + askew)
        };
        // Places beyond the tolerance stay in the running, or one bad fix would strike out the right one for good.
        let mut near: Vec<_> = course.footholds(fix.position).filter(|at| at.metres_away <= 3.0 * tolerance).collect();
        if course.metres() == 0.0 {
            near.push(Foothold { along: 0.0, metres_away: fix.position.metres_to(self.destination), bearing: 0.0 });
        }
        let mut judged: Vec<_> = near.into_iter().filter_map(|near| Some((judge(near)?, near))).collect();
        judged.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(&(least, _)) = judged.first().filter(|(_, best)| best.metres_away <= tolerance) else {
            return Vec::new();
        };

        // Neighbouring segments of one bend tell the same story, and must not crowd out the others.
        let mut places: Vec<RouteMatch> = Vec::new();
        for (cost, place) in judged {
            let is_new = places.iter().all(|kept| (kept.along - place.along).abs() > fix.error());
            if is_new && places.len() < MATCHES_KEPT {
                places.push(RouteMatch { along: place.along, cost: cost - least });
            }
        }
        places
    }
}

/// How far from the line a traveller may be and still be following it. Water and open ground have no kerbs.
fn leeway(course: &Course, along: f64) -> f64 {
    let step = &course.route.steps[course.step_at(along)];
    let is_open_ground = matches!(step.manoeuvre, Manoeuvre::LeaveRoad { .. })
        || (course.route.basis != Basis::Streets && step.street.is_none());
    if is_open_ground || course.route.mode == Mode::Boat { 45.0 } else { 20.0 }
}

/// A vehicle stops in the street, so a last stretch that is too short for an instruction is not waited for.
fn arrival_metres(course: &Course, fix: &GpsFix) -> f64 {
    let route = course.route;
    let near = if route.mode == Mode::Foot { 8.0 } else { (15.0 + route.off_road_metres).min(35.0) };
    near + fix.error().min(30.0) / 2.0
}
