//! Exact times on the clear streets, as estimates for A* (Strasser and Zeitz's CH-Potentials).
//!
//! On land a hazard only ever slows travel, so these times remain lower bounds and a report needs no new tables.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use parking_lot::Mutex;

use super::contraction::{Around, Hop, contract};
use super::network::{Graph, Network};
use super::search::Terminal;
use crate::map::streets::grouped;

/// Vertices are renumbered by level, so that the top, which every query visits, lies together in memory.
pub(super) struct Hierarchy {
    /// The network with every link turned round, which is what the hierarchy is of. Searches run from a destination
    /// back to the origin, so that one set of estimates serves all of an origin's destinations.
    pub reversed: Graph,
    /// The new number of each vertex.
    places: Vec<u32>,
    /// From each place to higher ones, and to it from higher ones.
    upwards: Hops,
    downwards: Hops,
    spare: Mutex<Option<Memory>>,
}

struct Hops {
    first: Vec<u32>,
    hops: Vec<Hop>,
}

impl Hops {
    fn new(by_vertex: Vec<Around>, places: &[u32]) -> Self {
        let renumbered = |hop: &Hop| Hop { other: places[hop.other as usize], ..*hop };
        let all = places
            .iter()
            .zip(&by_vertex)
            .flat_map(|(&place, hops)| hops.iter().map(move |hop| (place, renumbered(hop))));
        let (first, hops) = grouped(places.len(), all);
        Self { first, hops }
    }

    fn at(&self, place: u32) -> &[Hop] {
        &self.hops[self.first[place as usize] as usize..self.first[place as usize + 1] as usize]
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Time {
    /// By the best way down the hierarchy, or once `is_final` by any way.
    millis: u32,
    is_final: bool,
}

const UNKNOWN: Time = Time { millis: u32::MAX, is_final: false };

#[derive(Default)]
struct Memory {
    times: Vec<Time>,
    touched: Vec<u32>,
}

impl Hierarchy {
    /// `None` for a graph that is nothing like streets, or once it is no longer wanted.
    pub fn new(network: &Network, is_wanted: &dyn Fn() -> bool) -> Option<Self> {
        let reversed = network.graph.reversed();
        let contracted = contract(&reversed, &network.costs, is_wanted)?;
        let mut order: Vec<u32> = (0..network.graph.vertex_count()).collect();
        order.sort_by_key(|&vertex| contracted.levels[vertex as usize]);
        let mut places = vec![0; order.len()];
        (0..).zip(order).for_each(|(place, vertex)| places[vertex as usize] = place);
        let (upwards, downwards) = (Hops::new(contracted.outgoing, &places), Hops::new(contracted.incoming, &places));
        Some(Self { reversed, places, upwards, downwards, spare: Mutex::default() })
    }

    /// The estimates that `Search::best` wants for these goals in the reversed network.
    pub fn towards(&self, goals: &[Terminal]) -> Estimates<'_> {
        let mut memory = self.spare.lock().take().unwrap_or_default();
        memory.times.resize(self.places.len(), UNKNOWN);
        let least = goals.iter().map(|goal| goal.cost.millis()).min().unwrap_or(0);
        let mut queue = BinaryHeap::new();
        let offer = |memory: &mut Memory, place: u32, millis: u32| {
            let time = &mut memory.times[place as usize];
            let is_new = millis < time.millis && *time == UNKNOWN;
            time.millis = time.millis.min(millis);
            memory.touched.extend(is_new.then_some(place));
            is_new.then_some(Reverse(place))
        };
        queue.extend(
            goals
                .iter()
                .filter_map(|goal| offer(&mut memory, self.places[goal.vertex as usize], goal.cost.millis() - least)),
        );
        // Hops only lead to higher places, so in this order each time is settled before it is used.
        while let Some(Reverse(place)) = queue.pop() {
            let millis = memory.times[place as usize].millis;
            let is_bettered = |hop: &Hop| memory.times[hop.other as usize].millis.saturating_add(hop.millis) < millis;
            if !self.upwards.at(place).iter().any(is_bettered) {
                for hop in self.downwards.at(place) {
                    if let Some(new) = offer(&mut memory, hop.other, millis.saturating_add(hop.millis)) {
                        queue.push(new);
                    }
                }
            }
        }
        Estimates { hierarchy: self, memory }
    }
}

pub(super) struct Estimates<'a> {
    hierarchy: &'a Hierarchy,
    memory: Memory,
}

impl Estimates<'_> {
    /// `u32::MAX` if the vertex leads to no goal.
    pub fn millis_at(&mut self, vertex: u32) -> u32 {
        self.at(self.hierarchy.places[vertex as usize])
    }

    #[inline]
    fn at(&mut self, place: u32) -> u32 {
        match self.memory.times[place as usize] {
            Time { millis, is_final: true } => millis,
            Time { millis, .. } => self.work_out(place, millis),
        }
    }

    /// Every quickest path goes up the hierarchy and then down.
    fn work_out(&mut self, place: u32, downwards: u32) -> u32 {
        let hops = self.hierarchy.upwards.at(place);
        let millis = hops.iter().fold(downwards, |least, hop| least.min(self.at(hop.other).saturating_add(hop.millis)));
        self.memory.times[place as usize] = Time { millis, is_final: true };
        self.memory.touched.push(place);
        millis
    }
}

impl Drop for Estimates<'_> {
    fn drop(&mut self) {
        let mut memory = std::mem::take(&mut self.memory);
        memory.touched.drain(..).for_each(|place| memory.times[place as usize] = UNKNOWN);
        *self.hierarchy.spare.lock() = Some(memory);
    }
}
