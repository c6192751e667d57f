//! Getting to a job with what it takes: straight there, or by way of a depot.

use super::backlog::{Spot, Task};
use super::{Rescuer, Scene};
use crate::geo::Position;
use crate::route::{Basis, Reach, Travel};
use crate::{CaseId, Result};

const LOADING_SECONDS: f64 = 600.0;

/// A count of one resource at one place.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Depot {
    /// The report that it comes from.
    pub id: CaseId,
    pub position: Position,
    pub resource: i32,
    pub count: i32,
}

impl Depot {
    pub fn new(id: CaseId, position: Position, resource: i32, count: i32) -> Self {
        Self { id, position, resource, count }
    }
}

pub(super) struct Approach<'a> {
    /// The depot, and the travel to it with the time to load.
    detour: Option<(Depot, Travel)>,
    /// Where the last leg starts.
    spot: Spot,
    reach: Reach<'a>,
    /// Seconds a metre at top speed. Asking the router for every job would take longer than the rest of a glance.
    pace: f64,
}

impl<'a> Approach<'a> {
    /// The direct way first, then one through the nearest depot of each resource that has run out.
    pub fn all(scene: &Scene<'a>, rescuer: &Rescuer) -> Result<Vec<Self>> {
        let from = |at, detour| -> Result<Self> {
            let reach = scene.router.reach(at, rescuer.mode)?;
            Ok(Self { detour, spot: Spot::of(at), pace: reach.at_least_seconds(1e6) / 1e6, reach })
        };
        let mut approaches: Vec<Self> = vec![from(rescuer.position, None)?];
        let mut useful: Vec<&Depot> =
            scene.depots.iter().filter(|depot| depot.count > 0 && rescuer.is_out_of(depot.resource)).collect();
        useful.sort_by_cached_key(|depot| {
            (depot.resource, rescuer.position.metres_to(depot.position).to_bits(), depot.id)
        });
        for depots in useful.chunk_by(|one, other| one.resource == other.resource) {
            let mut nearest: Option<(Depot, Travel)> = None;
            for &depot in depots {
                let to_beat = nearest.map_or(f64::INFINITY, |(_, travel)| travel.seconds);
                let travel = approaches[0].reach.travel_to(depot.position, to_beat);
                nearest = travel.filter(|travel| travel.seconds < to_beat).map(|travel| (*depot, travel)).or(nearest);
            }
            if let Some((depot, mut travel)) = nearest {
                travel.seconds += LOADING_SECONDS;
                approaches.push(from(depot.position, Some((depot, travel)))?);
            }
        }
        Ok(approaches)
    }

    pub fn depot(&self) -> Option<CaseId> {
        self.detour.map(|(depot, _)| depot.id)
    }

    /// Whether the rescuer would arrive with what the task uses.
    pub fn equips(&self, rescuer: &Rescuer, task: &Task) -> bool {
        task.supply.is_none_or(|resource| !rescuer.is_out_of(resource) || self.fetches(task))
    }

    pub fn fetches(&self, task: &Task) -> bool {
        self.detour.is_some_and(|(depot, _)| Some(depot.resource) == task.supply)
    }

    fn detour_seconds(&self) -> f64 {
        self.detour.map_or(0.0, |(_, travel)| travel.seconds)
    }

    #[inline]
    pub fn at_least_seconds(&self, to: Spot) -> f64 {
        self.detour_seconds() + self.pace * self.spot.at_least_metres(to)
    }

    pub fn travel_to(&mut self, to: Position, within_seconds: f64) -> Option<Travel> {
        let left = within_seconds - self.detour_seconds();
        let mut travel = (left >= 0.0).then(|| self.reach.travel_to(to, left))??;
        if let Some((_, first)) = self.detour {
            travel.metres += first.metres;
            travel.seconds += first.seconds;
            if travel.basis == Basis::Streets || first.basis == Basis::StraightLine {
                travel.basis = first.basis;
            }
        }
        Some(travel)
    }
}
