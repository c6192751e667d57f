//! Trips from one origin. A single route and a ranking of many destinations take the same path through this code.

use super::conditions::Conditions;
use super::cost::Cost;
use super::off_road::{self, Leg, OffRoad, Purpose};
use super::origin::{Origin, Passage, Path, Wanted};
use super::snap::{Door, Doorstep};
use super::{Basis, Mode, Travel};
use crate::geo::Position;

/// Travel from one place to many. It searches only as far as the questions so far have needed.
pub struct Reach<'a> {
    pub(super) from: Position,
    pub(super) mode: Mode,
    pub(super) conditions: &'a Conditions,
    pub(super) off_road: &'a OffRoad,
    pub(super) origin: Option<Origin<'a>>,
}

pub(super) enum Trip {
    OffRoad(Leg),
    Streets(Passage),
}

impl Reach<'_> {
    /// Exactly what `Router::route` would give; `None` if there is no way, or none within the limit.
    pub fn travel_to(&mut self, to: Position, within_seconds: f64) -> Option<Travel> {
        let limit = (within_seconds * 1e3 + 1.0) as u32;
        let trip = self.trip(to.checked().ok()?, limit, Wanted::Cost)?;
        Some(self.travel(&trip)).filter(|travel| travel.seconds <= within_seconds)
    }

    /// A lower bound on the time to anything that is at least this far away in a straight line.
    pub fn at_least_seconds(&self, straight_metres: f64) -> f64 {
        let on_streets = self.origin.as_ref().map_or(0.0, |origin| origin.roads.network.top_speed);
        // The margin is for the gaps that count as being at a junction, and for flat measures of a round Earth.
        (straight_metres * 0.999 - 1.0).max(0.0)
            / on_streets.max(self.off_road.top_speed(&self.conditions.rules, self.mode))
    }

    /// `None` for a trip that uses no street.
    pub(super) fn path<'t>(&'t self, trip: &'t Trip) -> Option<Path<'t>> {
        let Trip::Streets(passage) = trip else { return None };
        Some(self.origin.as_ref()?.path(passage))
    }

    pub(super) fn travel(&self, trip: &Trip) -> Travel {
        let (cost, basis) = match trip {
            Trip::OffRoad(leg) => (Cost::new(leg.seconds, leg.metres), leg.basis),
            Trip::Streets(Passage { cost, start, end, .. }) => {
                let first = self.origin.iter().map(|origin| &origin.doorstep.anchors[*start]);
                let crosses_terrain = first.chain([end]).any(|anchor| anchor.leg.basis == Basis::Terrain);
                (*cost, if crosses_terrain { Basis::Terrain } else { Basis::Streets })
            }
        };
        Travel { metres: cost.metres(), seconds: cost.seconds(), basis }
    }

    /// `limit`, in milliseconds, only saves work: a trip that takes longer may still be returned.
    pub(super) fn trip(&mut self, to: Position, limit: u32, wanted: Wanted) -> Option<Trip> {
        let Self { from, mode, conditions, off_road, .. } = *self;
        let direct = |purpose| off_road.direct(conditions, [from, to], mode, purpose).map(Trip::OffRoad);
        let Some(origin) = &mut self.origin else { return direct(Purpose::WholeWay) };
        let within_seconds = if origin.doorstep.on_map { f64::from(limit) / 1e3 } else { f64::INFINITY };
        let end = Door { roads: origin.roads, off_road, at: to, purpose: Purpose::Arrive, within_seconds }.snap();

        // Neighbours are nearer to each other than to the street.
        let to_street = |door: &Doorstep| door.anchors.iter().map(|anchor| anchor.leg.metres).reduce(f64::min);
        if let Some(both) = to_street(&origin.doorstep).zip(to_street(&end)).map(|(first, last)| first + last)
            && (from.lat - to.lat).abs() * 110_000.0 <= both
            && from.metres_to(to) <= both.min(off_road::MAX_METRES)
            && (mode == Mode::Boat || !origin.roads.streets.is_waterway_between(&origin.roads.streets.probe(from), to))
            && let Some(trip) = direct(Purpose::Arrive)
        {
            return Some(trip);
        }
        // A boat needs no street to reach a house that stands in the water.
        let is_afloat = mode == Mode::Boat
            && (conditions.floats(&conditions.at(to)) || off_road.is_over_water(conditions, [from, to]));
        let is_on_map = origin.doorstep.on_map && end.on_map;
        if is_on_map && !is_afloat {
            return origin.passage(end.anchors, limit, wanted).map(Trip::Streets);
        }
        let last_resort = if is_on_map { Purpose::Leave } else { Purpose::WholeWay };
        origin.passage(end.anchors, u32::MAX, wanted).map(Trip::Streets).or_else(|| direct(last_resort))
    }
}
