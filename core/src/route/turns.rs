//! Which turns a vehicle may make, and how long they take.

use std::collections::{BTreeSet, HashMap};

use super::Mode;
use super::profile::{allows, gate_seconds, turn_seconds, u_turn_seconds};
use crate::map::streets::Streets;
use crate::map::way::Restriction;

pub(super) struct Turns<'a> {
    streets: &'a Streets,
    mode: Mode,
    /// By the arcs that lead up to the restricted turn.
    restrictions: HashMap<&'a [u32], Vec<&'a Restriction>>,
    /// For each arc, whether a restricted turn or a history ends with it.
    watched: Vec<bool>,
    /// The runs of two or more arcs that a restriction begins with: a vehicle must remember having driven them.
    pub histories: BTreeSet<&'a [u32]>,
}

impl<'a> Turns<'a> {
    pub fn new(streets: &'a Streets, mode: Mode) -> Self {
        let watched = vec![false; 2 * streets.edge_count() as usize];
        let mut turns = Self { streets, mode, restrictions: HashMap::new(), watched, histories: BTreeSet::new() };
        for restriction in streets.restrictions.iter().filter(|restriction| restriction.modes.has(mode)) {
            let approach = &restriction.arcs[..restriction.arcs.len() - 1];
            turns.restrictions.entry(approach).or_default().push(restriction);
            turns.histories.extend((2..=approach.len()).map(|length| &approach[..length]));
            approach.iter().for_each(|&arc| turns.watched[arc as usize] = true);
        }
        turns
    }

    /// The longest history that driving on along `next` amounts to.
    pub fn remembered(&self, driven: &[u32], next: u32) -> Option<&'a [u32]> {
        let whole = self.watched[next as usize].then(|| [driven, &[next]].concat())?;
        (0..driven.len()).find_map(|start| self.histories.get(&whole[start..]).copied())
    }

    /// The time to turn into `next`, or `None` if that is forbidden.
    pub fn seconds(&self, driven: &[u32], next: u32) -> Option<f64> {
        let (streets, mode, last) = (self.streets, self.mode, *driven.last()?);
        let (node, from, onto) = (streets.head(last), streets.way(last / 2), streets.way(next / 2));
        if !allows(onto, next, mode) || self.watched[last as usize] && self.is_restricted(driven, next) {
            return None;
        }
        let barrier = streets.barrier(node);
        let roads = streets.leaving(node).iter().map(|arc| streets.way(arc / 2)).filter(|way| way.admits(mode));
        let (count, greatest) = roads.fold((0, u8::MAX), |(count, class), way| (count + 1, class.min(way.class as u8)));
        if next == last ^ 1 {
            return Some(u_turn_seconds(mode, count == 1 || barrier.stops.has(mode)));
        }
        if barrier.stops.has(mode) {
            return None;
        }
        let asks_leave = barrier.delays.has(mode) || onto.private.has(mode) && !from.private.has(mode);
        let gate = if asks_leave { gate_seconds(mode) } else { 0.0 };
        if count <= 2 {
            return Some(gate);
        }

        let gives_way = !from.roundabout && (greatest < from.class as u8 || onto.roundabout);
        Some(gate + turn_seconds(mode, streets.turn_degrees(last, next), gives_way))
    }

    fn is_restricted(&self, driven: &[u32], next: u32) -> bool {
        (0..driven.len()).filter_map(|start| self.restrictions.get(&driven[start..])).any(|rules| {
            let names_next = |only| rules.iter().any(|rule| rule.only == only && rule.arcs.last() == Some(&next));
            names_next(false) || rules.iter().any(|rule| rule.only) && !names_next(true)
        })
    }
}
