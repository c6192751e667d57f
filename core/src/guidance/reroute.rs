//! When to plan again, and whether to take the new plan.

use super::course::{Course, agreement};
use super::phrases::Notice;
use super::{Guidance, GuidanceMemory, GuidanceStatus, RouteMatch};
use crate::route::{HazardAhead, Manoeuvre, Route, Router};
use crate::{Error, Result};

/// How often to look for a way when there is none, and for a quicker one, since hazards elsewhere may have cleared.
const RETRY_SECONDS: f64 = 10.0;
const REVIEW_SECONDS: f64 = 60.0;
/// Two routes that never part by more than this are the same way.
const SAME_WAY_METRES: f64 = 5.0;

/// Every report that the line of a route touches, in whole metres so that it compares equal after being stored.
pub(super) fn reports_on(course: &Course, router: &Router) -> Vec<HazardAhead> {
    let segments = course.points().zip(course.points().skip(1));
    let reports = segments.flat_map(|((from, start), (to, _))| {
        router.hazards_between(from, to, course.route.mode).into_iter().map(move |report| HazardAhead {
            from_metres: (start + report.from_metres).floor(),
            to_metres: (start + report.to_metres).ceil(),
            ..report
        })
    });
    reports.collect()
}

impl Guidance {
    /// Returns what the traveller must be told, if anything.
    pub(super) fn reroute(&mut self, router: &Router, course: &Course) -> Result<Option<Notice>> {
        let reports = reports_on(course, router);
        let ahead = |reports: &[HazardAhead]| -> Vec<HazardAhead> {
            reports.iter().filter(|report| report.to_metres > self.metres_done).cloned().collect()
        };
        let (now, before) = (ahead(&reports), ahead(&self.memory.reports));
        let (is_stuck, is_astray) = (self.status == GuidanceStatus::NoRoute, self.has_left_route());
        // A report that is gone counts too: water that has fallen closes the way to a boat.
        let is_needed = is_stuck || is_astray || now != before;
        let is_due = match self.status {
            GuidanceStatus::Arrived => false,
            GuidanceStatus::NoRoute => now != before || self.memory.seconds_since_plan >= RETRY_SECONDS,
            _ => is_needed || (self.memory.seconds_since_plan >= REVIEW_SECONDS && self.memory.stray_fixes == 0),
        };
        if !is_due {
            return Ok(None);
        }
        let is_endangered = !is_stuck && now.iter().any(|report| before.iter().all(|known| known.id != report.id));
        (self.memory.reports, self.memory.seconds_since_plan) = (reports, 0.0);
        let fresh = match router.route(self.position, self.destination, self.route.mode, self.language) {
            Ok(fresh) => fresh,
            Err(Error::NoRoute { .. }) if !is_needed => return Ok(None),
            Err(Error::NoRoute { reason }) => {
                (self.status, self.obstacle) = (GuidanceStatus::NoRoute, Some(reason));
                return Ok((!is_stuck).then_some(Notice::NoRoute));
            }
            Err(error) => return Err(error),
        };
        let fresh_course = Course::of(&fresh)?;
        if !is_stuck && !is_astray && self.is_same_way(course, &fresh_course) {
            self.take_times(course, &fresh_course);
            return Ok(None);
        }
        // Nobody should be sent another way for a small gain.
        let left = course.seconds_after(self.metres_done);
        if !is_needed && left - fresh.seconds < (0.2 * left).max(120.0) {
            return Ok(None);
        }
        let reports = reports_on(&fresh_course, router);
        self.take_route(fresh, reports, course);
        Ok(Some(if is_endangered { Notice::HazardOnRoute } else { Notice::NewRoute }))
    }

    fn is_same_way(&self, old: &Course, fresh: &Course) -> bool {
        let is_near = |(point, along)| old.position(self.metres_done + along).metres_to(point) <= SAME_WAY_METRES;
        (self.metres_done + fresh.metres() - old.metres()).abs() <= SAME_WAY_METRES && fresh.points().all(is_near)
    }

    /// Keeps the route, so that no instruction is lost or said twice, with the times and hazards of the fresh one.
    fn take_times(&mut self, old: &Course, fresh: &Course) {
        let done = self.metres_done;
        for (index, step) in self.route.steps.iter_mut().enumerate() {
            let span = old.span(index);
            let metres = span.end - span.start.max(done);
            if metres > 1.0 {
                let seconds = fresh.seconds_after(span.start - done) - fresh.seconds_after(span.end - done);
                step.seconds = seconds.max(0.0) * (span.end - span.start) / metres;
            }
        }
        self.route.seconds = self.route.steps.iter().map(|step| step.seconds).sum();
        let shifted = fresh.route.hazards.iter().map(|hazard| HazardAhead {
            from_metres: done + hazard.from_metres,
            to_metres: done + hazard.to_metres,
            ..*hazard
        });
        self.route.hazards = shifted.collect();
    }

    fn take_route(&mut self, route: Route, reports: Vec<HazardAhead>, old: &Course) {
        // On the route, its direction is surer than a heading taken from fixes.
        let was_following = self.status == GuidanceStatus::OnRoute && self.memory.stray_fixes == 0;
        let heading = match was_following && self.metres_done > 10.0 {
            true => Some(old.position(self.metres_done - 10.0).bearing_to(self.position)),
            false => self.memory.heading,
        };
        let turns_back = match (route.steps[0].manoeuvre, heading) {
            (Manoeuvre::Depart { bearing }, Some(heading)) => agreement(bearing, heading) < -0.7,
            _ => false,
        };
        self.memory = GuidanceMemory {
            matches: vec![RouteMatch::START],
            matched_at: Some(self.position),
            furthest_metres: 0.0,
            stray_fixes: 0,
            stray_seconds: 0.0,
            turns_back,
            next_cue: 0,
            reports,
            ..std::mem::take(&mut self.memory)
        };
        (self.route, self.metres_done, self.reroutes) = (route, 0.0, self.reroutes.saturating_add(1));
        (self.status, self.obstacle) = (GuidanceStatus::OnRoute, None);
    }
}
