//! A request as ranking sees it: the work that is left, and the work that was done.

use std::collections::BTreeMap;

use super::Ledger;
use crate::case::{Act, Mission, MissionEvent, MissionState, Outcome, Request};
use crate::codebook::Codebook;
use crate::rank::{Attempt, Job, JobNeed, Underway};
use crate::{DeviceId, Timestamp};

/// One rescuer's part in one request.
#[derive(Default, PartialEq)]
pub(super) struct Work {
    pub ended: Vec<Attempt>,
    pub underway: Vec<Underway>,
}

impl Work {
    pub fn of(rescuer: DeviceId, request: &Request, attempts: &[(DeviceId, Attempt)]) -> Self {
        let held = request.missions.iter().filter(|mission| mission.holder == Some(rescuer));
        let underway = held.filter_map(|mission| {
            let accept = mission.history.iter().rfind(|event| event.by == rescuer && event.act == Act::Accept)?;
            Some(Underway::new(request.position()?, mission.need, accept.at))
        });
        let ended = attempts.iter().filter(|(by, _)| *by == rescuer).map(|&(_, attempt)| attempt);
        Self { ended: ended.collect(), underway: underway.collect() }
    }
}

/// Another team accepted it and has not been heard from.
pub(super) fn is_abandoned(mission: &Mission, ledger: &Ledger) -> bool {
    mission.holder != Some(ledger.device.id()) && mission.is_overdue(ledger.now, ledger.settings().sync_hours)
}

/// None for a request with no position.
pub(super) fn job(request: &Request, ledger: &Ledger) -> Option<Job> {
    let mut job = Job::new(request.id, request.position()?, request.people, request.asked_at, Vec::new());
    for mission in &request.missions {
        let waiting = mission.state == MissionState::Waiting;
        if waiting || mission.state == MissionState::Open || is_abandoned(mission, ledger) {
            job.needs.push(JobNeed { code: mission.need, severity: mission.severity, waiting });
        }
    }
    let open = request.missions.iter().filter(|mission| !mission.is_finished()).flat_map(spells);
    let gave_up =
        |end: &MissionEvent| matches!(end.act, Act::Suspend { .. } | Act::Finish { outcome: Outcome::Unreachable });
    let mut setbacks: Vec<(DeviceId, Timestamp)> =
        open.filter(|(_, end)| gave_up(end)).map(|(accept, end)| (accept.by, end.at)).collect();
    // Several needs that were suspended together are one setback.
    setbacks.sort_unstable();
    setbacks.dedup();
    job.suspended_by = setbacks.into_iter().map(|(by, _)| by).collect();
    Some(job)
}

/// Each accept with the event that ended it: its author's own, or a coordinator's suspension.
fn spells(mission: &Mission) -> Vec<(&MissionEvent, &MissionEvent)> {
    let (mut accepts, mut spells) = (BTreeMap::new(), Vec::new());
    for event in &mission.history {
        match (event.act, accepts.remove(&event.by)) {
            (Act::Accept, _) => accepts.extend([(event.by, event)]),
            (_, Some(accept)) => spells.push((accept, event)),
            (Act::Suspend { .. }, None) => {
                spells.extend(std::mem::take(&mut accepts).into_values().map(|accept| (accept, event)));
            }
            _ => {}
        }
    }
    spells
}

/// Needs that were met in one visit share its time, in the codebook's proportions.
pub(super) fn attempts(request: &Request, codebook: &Codebook) -> Vec<(DeviceId, Attempt)> {
    let mut visits: BTreeMap<_, Vec<(i32, bool)>> = BTreeMap::new();
    for mission in &request.missions {
        for (accept, end) in spells(mission).into_iter().filter(|(accept, end)| accept.by == end.by) {
            let finished = end.act == Act::Finish { outcome: Outcome::Done };
            let visit = (accept.by, accept.at, end.at, accept.travel_seconds.unwrap_or(0));
            visits.entry(visit).or_default().push((mission.need, finished));
        }
    }
    let mut attempts = Vec::new();
    for ((by, mut started_at, end, travel), needs) in visits {
        let span = end.saturating_sub(started_at).max(0);
        let mut travel_seconds = i64::from(travel).min(span);
        let minutes: f64 = needs.iter().map(|&(code, _)| codebook.service(code).minutes).sum();
        let pace = (span - travel_seconds) as f64 / minutes;
        for (code, finished) in needs {
            let work = (pace * codebook.service(code).minutes).round() as i64;
            let ended_at = started_at.saturating_add(travel_seconds).saturating_add(work);
            attempts.push((by, Attempt { code, started_at, ended_at, travel_seconds, finished }));
            (started_at, travel_seconds) = (ended_at, 0);
        }
    }
    attempts
}
