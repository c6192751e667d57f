//! Travel away from the streets: from a door to its street, and the whole way where no map helps.

use super::conditions::{CRAWLING_KMH, Conditions, Patch, tiled};
use super::profile::HAULING_KMH;
use super::rules::pace_at;
use super::{Basis, Hazard, HazardAhead, Mode, TravelRules};
use crate::geo::Position;
use crate::map::Map;
use crate::map::plane::between;
use crate::map::way::Level;

/// A door further than this from any street is off the map.
pub(super) const MAX_METRES: f64 = 2_000.0;
/// How far a boat's crew leaves it to walk to a door.
pub(super) const MAX_METRES_FROM_BOAT: f64 = 300.0;
/// Unknown streets are taken to be this much longer than the straight line. It shows in the time, not the distance.
const WINDING: f64 = 1.3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// From the origin to a street. A vehicle's crew walks.
    Leave,
    /// From a street, or an origin close by, to the destination. A vehicle's crew walks.
    Arrive,
    /// From the origin to the destination in the mode itself, where the map cannot help.
    WholeWay,
}

#[derive(Debug, Clone)]
pub(super) struct Leg {
    pub metres: f64,
    pub seconds: f64,
    /// `StraightLine` or `Terrain`. A route on the streets is labelled `Terrain` if one of its legs is.
    pub basis: Basis,
    /// The points between its ends.
    pub via: Vec<Position>,
    /// Measured from the start of the leg.
    pub hazards: Vec<HazardAhead>,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Obstacle<'a> {
    Hazard(&'a Hazard),
    /// Too much of it for a boat.
    DryLand,
}

pub(super) struct OffRoad;

impl OffRoad {
    pub fn new(_map: Option<&Map>) -> Self {
        Self
    }

    /// Metres a second that no leg exceeds, measured on the straight line between its ends.
    pub fn top_speed(&self, rules: &TravelRules, mode: Mode) -> f64 {
        let afloat = if mode == Mode::Boat { rules.boat_kmh.max(HAULING_KMH) } else { 0.0 };
        (1.0 / whole_way_pace(rules, mode)).max(rules.foot_kmh.max(afloat) / 3.6)
    }

    /// Ranking calls this for every request that it looks at, so the usual case must stay well under a microsecond.
    pub fn leg<'a>(
        &self,
        conditions: &'a Conditions,
        [from, to]: [Position; 2],
        mode: Mode,
        purpose: Purpose,
    ) -> Result<Leg, Obstacle<'a>> {
        let line = |via: Vec<Position>| follow(conditions, from, via, to, mode, purpose);
        line(Vec::new()).or_else(|obstacle| match (purpose, obstacle) {
            (Purpose::WholeWay, Obstacle::Hazard(_)) => {
                detours(from, to).find_map(|via| line(via).ok()).ok_or(obstacle)
            }
            _ => Err(obstacle),
        })
    }
}

pub(super) fn reports_along(conditions: &Conditions, [from, to]: [Position; 2], mode: Mode) -> Vec<HazardAhead> {
    let mut reports = Vec::new();
    for patch in conditions.along(from, to, from.metres_to(to)) {
        reports.extend(conditions.zones_in(&patch, mode).map(|zone| {
            let Hazard { id, kind, value, reported_at, .. } = zone.hazard;
            HazardAhead { id, kind, value, reported_at, from_metres: patch.from, to_metres: patch.to }
        }));
    }
    reports
}

fn whole_way_pace(rules: &TravelRules, mode: Mode) -> f64 {
    match mode {
        Mode::Foot => pace_at(rules.foot_kmh) * WINDING,
        Mode::Car => pace_at(30.0) * WINDING,
        Mode::Truck => pace_at(25.0) * WINDING,
        Mode::Boat => pace_at(rules.boat_kmh) * WINDING,
    }
}

/// Ever wider swings to either side of the straight line.
fn detours(from: Position, to: Position) -> impl Iterator<Item = Vec<Position>> {
    let (bearing, widest) = (from.bearing_to(to), 2.0 * from.metres_to(to) + 500.0);
    let widths = std::iter::successors(Some(20.0), |width| Some(width * 1.5)).take_while(move |&width| width < widest);
    widths.flat_map(|width| [(width, 90.0), (width, -90.0)]).flat_map(move |(width, side)| {
        let aside = |share: f64| between(from, to, share).moved(bearing + side, width);
        [vec![aside(0.5)], vec![aside(0.0), aside(1.0)]]
    })
}

/// Costs straight lines through the given points.
fn follow<'a>(
    conditions: &'a Conditions,
    from: Position,
    via: Vec<Position>,
    to: Position,
    mode: Mode,
    purpose: Purpose,
) -> Result<Leg, Obstacle<'a>> {
    let rules = &conditions.rules;
    let (mut metres, mut seconds, mut dry_metres, mut hazards) = (0.0, 0.0, 0.0, Vec::new());
    // Whoever starts in a closed place may get out of it, but enter no other.
    let mut escaping = purpose != Purpose::Arrive;
    let mut start = from;
    for &end in via.iter().chain([&to]) {
        let length = start.metres_to(end);
        for patch in tiled(&conditions.along(start, end, length), 0.0, length) {
            let (going, clear) = match (mode, purpose) {
                (Mode::Boat, _) if conditions.floats(&patch) => (mode, 2.0 * whole_way_pace(rules, mode)),
                (Mode::Boat, Purpose::Leave) => (Mode::Foot, pace_at(HAULING_KMH)),
                (Mode::Boat, Purpose::WholeWay) if conditions.is_flooded(&patch) => (Mode::Foot, pace_at(HAULING_KMH)),
                (_, Purpose::WholeWay) => (mode, whole_way_pace(rules, mode)),
                _ => (Mode::Foot, pace_at(rules.foot_kmh)),
            };
            let obstacle = conditions.obstacle(&patch, going, Level::Ground);
            escaping &= obstacle.is_some();
            let pace = match obstacle {
                None if going == Mode::Boat => clear,
                None => conditions.pace(&patch, going, Level::Ground, clear),
                Some(_) if escaping && (purpose == Purpose::Leave || !lies_ahead(conditions, &patch, going, to)) => {
                    pace_at(CRAWLING_KMH)
                }
                Some(hazard) => {
                    let on_foot = conditions.pace_to_door(&patch, Level::Ground, pace_at(rules.foot_kmh));
                    if on_foot.is_infinite() || !lies_ahead(conditions, &patch, going, to) {
                        return Err(Obstacle::Hazard(hazard));
                    }
                    on_foot
                }
            };
            seconds += pace * (patch.to - patch.from);
            dry_metres += if going == mode { 0.0 } else { patch.to - patch.from };
            hazards.extend(conditions.warnings(&patch, going, metres + patch.from, metres + patch.to));
        }
        (metres, start) = (metres + length, end);
    }
    let most_dry = if purpose == Purpose::Arrive { MAX_METRES_FROM_BOAT } else { MAX_METRES };
    if mode == Mode::Boat && purpose != Purpose::WholeWay && dry_metres > most_dry {
        return Err(Obstacle::DryLand);
    }
    Ok(Leg { metres, seconds, basis: Basis::StraightLine, via, hazards })
}

/// Whether what closes a patch also covers the end of the leg, so that there is no going round it.
fn lies_ahead(conditions: &Conditions, patch: &Patch, mode: Mode, end: Position) -> bool {
    let obstacle = |patch: &Patch| conditions.obstacle(patch, mode, Level::Ground).map(|hazard| hazard.id);
    obstacle(patch) == obstacle(&conditions.at(end))
}
