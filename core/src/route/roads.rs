//! The streets as one mode of travel finds them now, with the hazards on them.

use std::ops::Range;

use super::conditions::{Conditions, Patch, tiled};
use super::cost::{Cost, Stretch};
use super::network::Network;
use super::{Mode, profile};
use crate::map::streets::Streets;

/// How far from a closed stretch a route starts or ends.
pub(super) const MARGIN_METRES: f64 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct Roads<'a> {
    pub streets: &'a Streets,
    pub network: &'a Network,
    pub conditions: &'a Conditions,
    pub mode: Mode,
}

impl Roads<'_> {
    /// The cost of every edge, from end to end.
    pub fn edge_costs(&self) -> Vec<Cost> {
        let mut costs = self.network.costs.clone();
        for (edge, cost) in (0..).zip(&mut costs) {
            if !self.conditions.on_edge(edge).is_empty() && self.streets.way(edge).admits(self.mode) {
                let now = self.stretch(edge, 0.0, self.streets.length(edge)).cost;
                // Not even rounding may make an edge quicker than the hierarchy believes.
                *cost = if self.mode == Mode::Boat { now } else { now.max(*cost) };
            }
        }
        costs
    }

    pub fn allows(&self, arc: u32) -> bool {
        profile::allows(self.streets.way(arc / 2), arc, self.mode)
    }

    /// The patches and the gaps between two offsets, from the lower to the higher.
    pub fn patches(&self, edge: u32, from: f64, to: f64) -> impl Iterator<Item = Patch> {
        tiled(self.conditions.on_edge(edge), from.min(to), from.max(to))
    }

    pub fn pace(&self, edge: u32, patch: &Patch) -> f64 {
        let way = self.streets.way(edge);
        self.conditions.pace(patch, self.mode, way.level, profile::pace(way, self.mode, &self.conditions.rules))
    }

    /// Travel between two offsets, whichever way the street runs.
    pub fn stretch(&self, edge: u32, from: f64, to: f64) -> Stretch {
        self.stretch_at(edge, from, to, |patch| self.pace(edge, patch))
    }

    pub fn stretch_at(&self, edge: u32, from: f64, to: f64, pace: impl Fn(&Patch) -> f64) -> Stretch {
        let seconds = self.patches(edge, from, to).map(|patch| pace(&patch) * (patch.to - patch.from)).sum();
        Stretch { edge, from, to, cost: Cost::new(seconds, (to - from).abs()) }
    }

    pub fn is_open_at(&self, edge: u32, offset: f64) -> bool {
        let mut here = self.conditions.on_edge(edge).iter().filter(|patch| (patch.from..=patch.to).contains(&offset));
        here.all(|patch| self.pace(edge, patch).is_finite())
    }

    /// The parts of an edge that the mode can use, kept clear of the parts that it cannot.
    pub fn open_parts(&self, edge: u32) -> Vec<Range<f64>> {
        let length = self.streets.length(edge);
        let (mut parts, mut start) = (Vec::new(), 0.0);
        for closed in self.patches(edge, 0.0, length).filter(|patch| self.pace(edge, patch).is_infinite()) {
            parts.push(start..closed.from - MARGIN_METRES);
            start = closed.to + MARGIN_METRES;
        }
        parts.push(start..length);
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// The node at an offset, if it is at an end of the edge.
    pub fn node_at(&self, edge: u32, offset: f64) -> Option<u32> {
        let is_here = |arc: &u32| (self.streets.ends(*arc).0 - offset).abs() < 0.2;
        [2 * edge, 2 * edge + 1].into_iter().find(is_here).map(|arc| self.streets.tail(arc))
    }
}
