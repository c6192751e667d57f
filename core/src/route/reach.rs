//! Trips from one origin. A single route and a ranking of many destinations take the same path through this code.

use super::conditions::Conditions;
use super::cost::{Cost, Stretch};
use super::hierarchy::Hierarchy;
use super::off_road::{self, Leg, OffRoad, Purpose};
use super::roads::Roads;
use super::search::{Search, Spares, Terminal};
use super::snap::{Anchor, Door, Doorstep};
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

/// The origin's place on the streets, and the search from there.
pub(super) struct Origin<'a> {
    pub roads: Roads<'a>,
    pub search: Search<'a>,
    doorstep: Doorstep,
    starts: Vec<Joint>,
}

/// The part of an edge between an anchor and a vertex.
#[derive(Clone, Copy)]
struct Joint {
    terminal: Terminal,
    anchor: usize,
    stretch: Option<Stretch>,
}

pub(super) enum Trip {
    OffRoad(Leg),
    Streets { cost: Cost, start: usize, end: Anchor, last_vertex: Option<u32>, last: Option<Stretch> },
}

/// A trip on the streets, written out.
pub(super) struct Path<'a> {
    pub first_leg: &'a Leg,
    /// Where the first leg meets a street.
    pub kerb: Position,
    pub stretches: Vec<Stretch>,
    /// The index of the first stretch that is walked because the mode can get no closer.
    pub walked_from: usize,
    pub last_leg: &'a Leg,
}

impl Reach<'_> {
    /// Exactly what `Router::route` would give; `None` if there is no way, or none within the limit.
    pub fn travel_to(&mut self, to: Position, within_seconds: f64) -> Option<Travel> {
        let limit = (within_seconds * 1e3 + 1.0) as u32;
        let trip = self.trip(to.checked().ok()?, limit, None)?;
        Some(self.travel(&trip)).filter(|travel| travel.seconds <= within_seconds)
    }

    /// A lower bound on the time to anything that is at least this far away in a straight line.
    pub fn at_least_seconds(&self, straight_metres: f64) -> f64 {
        let on_streets = self.origin.as_ref().map_or(0.0, |origin| origin.roads.network.top_speed);
        // The margin is for the gaps that count as being at a junction, and for flat measures of a round Earth.
        (straight_metres * 0.999 - 1.0).max(0.0)
            / on_streets.max(self.off_road.top_speed(&self.conditions.rules, self.mode))
    }

    pub(super) fn travel(&self, trip: &Trip) -> Travel {
        let (cost, basis) = match trip {
            Trip::OffRoad(leg) => (Cost::new(leg.seconds, leg.metres), leg.basis),
            Trip::Streets { cost, start, end, .. } => {
                let first = self.origin.iter().map(|origin| &origin.doorstep.anchors[*start]);
                let crosses_terrain = first.chain([end]).any(|anchor| anchor.leg.basis == Basis::Terrain);
                (*cost, if crosses_terrain { Basis::Terrain } else { Basis::Streets })
            }
        };
        Travel { metres: cost.metres(), seconds: cost.seconds(), basis }
    }

    /// `limit`, in milliseconds, only saves work: a trip that takes longer may still be returned.
    pub(super) fn trip(&mut self, to: Position, limit: u32, hierarchy: Option<&Hierarchy>) -> Option<Trip> {
        let Self { from, mode, conditions, off_road, .. } = *self;
        let direct = |purpose| off_road.leg(conditions, [from, to], mode, purpose).ok().map(Trip::OffRoad);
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
        let is_afloat = mode == Mode::Boat && conditions.floats(&conditions.at(to));
        let is_on_map = origin.doorstep.on_map && end.on_map;
        if is_on_map && !is_afloat {
            return origin.trip(end.anchors, limit, hierarchy);
        }
        let last_resort = if is_on_map { Purpose::Leave } else { Purpose::WholeWay };
        origin.trip(end.anchors, u32::MAX, hierarchy).or_else(|| direct(last_resort))
    }
}

impl<'a> Origin<'a> {
    pub fn new(door: Door<'a>, costs: &'a [Cost], spares: &'a Spares) -> Self {
        let (roads, doorstep) = (door.roads, door.snap());
        let starts = joints(roads, &doorstep.anchors, |anchor, arc, join| {
            let stretch = roads.stretch(anchor.edge, anchor.offset, roads.streets.ends(arc).1);
            join(roads.network.vertex_after(arc), stretch);
        });
        let search = Search::new(&roads.network.graph, costs, spares, starts.iter().map(|start| start.terminal));
        Self { roads, search, doorstep, starts }
    }

    fn trip(&mut self, mut ends: Vec<Anchor>, limit: u32, hierarchy: Option<&Hierarchy>) -> Option<Trip> {
        let roads = self.roads;
        let goals = joints(roads, &ends, |anchor, arc, join| {
            let stretch = roads.stretch(anchor.edge, roads.streets.ends(arc).0, anchor.offset);
            for vertex in roads.network.vertices_at(roads.streets.tail(arc)) {
                if let Some(link) = roads.network.graph.links(vertex).iter().find(|link| link.arc == arc) {
                    join(vertex, Stretch { cost: Cost::wait(link.turn_millis) + stretch.cost, ..stretch });
                }
            }
        });
        let terminals: Vec<Terminal> = goals.iter().map(|goal| goal.terminal).collect();
        let along = self.along_one_edge(&ends);
        let limit = along.map_or(limit, |(cost, ..)| limit.min(cost.millis()));
        let found = match hierarchy.map(|hierarchy| hierarchy.towards(&terminals)) {
            Some(mut estimates) => self.search.best(&terminals, limit, |vertex| estimates.millis_from(vertex)),
            None => self.search.best(&terminals, limit, |_| 0),
        };
        if let Some((goal, cost)) = found.filter(|found| along.is_none_or(|(cost, ..)| found.1 < cost)) {
            let Joint { terminal, anchor, stretch: last } = goals[goal];
            let start = if self.doorstep.anchors.len() == 1 {
                0
            } else {
                self.start_of(self.search.path(terminal.vertex).0).anchor
            };
            return Some(Trip::Streets {
                cost,
                start,
                end: ends.swap_remove(anchor),
                last_vertex: Some(terminal.vertex),
                last,
            });
        }
        let (cost, start, end, stretch) = along?;
        Some(Trip::Streets { cost, start, end: ends.swap_remove(end), last_vertex: None, last: Some(stretch) })
    }

    /// The best trip that passes no node: its cost, its anchors and what lies between them.
    fn along_one_edge(&self, ends: &[Anchor]) -> Option<(Cost, usize, usize, Stretch)> {
        let pairs = (0..self.doorstep.anchors.len()).flat_map(|start| (0..ends.len()).map(move |end| (start, end)));
        let trips = pairs.filter_map(|(start, end)| {
            let (first, last) = (&self.doorstep.anchors[start], &ends[end]);
            let stretch =
                (first.edge == last.edge).then(|| self.roads.stretch(first.edge, first.offset, last.offset))?;
            // Nobody drives round the block for a door that is a few steps behind.
            let is_allowed = self.roads.allows(stretch.arc()) || (first.offset - last.offset).abs() < 5.0;
            is_allowed.then_some((first.cost + stretch.cost + last.cost, start, end, stretch))
        });
        trips.filter(|trip| trip.0.is_open()).min_by_key(|trip| trip.0)
    }

    fn start_of(&self, first: Terminal) -> &Joint {
        let starts = self.starts.iter().filter(|start| start.terminal.vertex == first.vertex);
        starts.min_by_key(|start| start.terminal.cost).expect("every path begins at a start")
    }

    /// `None` for a trip that uses no street.
    pub fn path<'t>(&'t self, trip: &'t Trip) -> Option<Path<'t>> {
        let Trip::Streets { start, end, last_vertex, last, .. } = trip else { return None };
        let start = &self.doorstep.anchors[*start];
        let mut stretches = start.approach.clone();
        if let Some((first, links)) = last_vertex.map(|vertex| self.search.path(vertex)) {
            stretches.extend(self.start_of(first).stretch);
            stretches.extend(links.iter().map(|link| {
                let (from, to) = self.roads.streets.ends(link.arc);
                Stretch { edge: link.arc / 2, from, to, cost: self.search.link_cost(link) }
            }));
        }
        stretches.extend(last);
        let walked_from = stretches.len();
        stretches.extend(end.approach.iter().rev().map(Stretch::reversed));
        let (edge, offset) =
            start.approach.first().map_or((start.edge, start.offset), |first| (first.edge, first.from));
        let kerb = self.roads.streets.position(edge, offset);
        Some(Path { first_leg: &start.leg, kerb, stretches, walked_from, last_leg: &end.leg })
    }
}

/// Joins anchors to vertices: `along` does so for each allowed arc, and an anchor at a junction needs no arc.
fn joints(roads: Roads, anchors: &[Anchor], along: impl Fn(&Anchor, u32, &mut dyn FnMut(u32, Stretch))) -> Vec<Joint> {
    let mut joints = Vec::with_capacity(8);
    for (index, anchor) in anchors.iter().enumerate() {
        let mut join = |vertex, stretch: Option<Stretch>| {
            let cost = anchor.cost + stretch.map_or(Cost::ZERO, |stretch| stretch.cost);
            if cost.is_open() {
                joints.push(Joint { terminal: Terminal { vertex, cost }, anchor: index, stretch });
            }
        };
        for arc in [2 * anchor.edge, 2 * anchor.edge + 1].into_iter().filter(|&arc| roads.allows(arc)) {
            along(anchor, arc, &mut |vertex, stretch| join(vertex, Some(stretch)));
        }
        if let Some(node) = roads.node_at(anchor.edge, anchor.offset) {
            roads.network.vertices_at(node).for_each(|vertex| join(vertex, None));
        }
    }
    joints
}
