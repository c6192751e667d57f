//! Doors that hazards cut off from the open streets. From an origin one crawls or reverses out; to a destination one
//! leaves the vehicle and walks. Both are found by working outwards from the door.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::Mode;
use super::conditions::{CRAWLING_KMH, Patch};
use super::cost::{Cost, Stretch};
use super::off_road::Purpose;
use super::profile::{self, is_vehicle};
use super::roads::Roads;
use super::rules::pace_at;
use super::snap::{Anchor, Door};

/// A door that reaches fewer nodes than this before closures stop it is in a pocket.
const POCKET_NODES: usize = 48;
/// Pockets are looked for only this close to a hazard.
const POCKET_METRES: f64 = 500.0;
const MAX_EXITS: usize = 24;

/// The places where the closed streets around an anchor end.
pub(super) fn through_closure(door: &Door, inside: &Anchor) -> Vec<Anchor> {
    let roads = door.roads;
    let as_far_as_closed = |edge, from: f64, to: f64| {
        let parts = roads.open_parts(edge);
        let exit = match from < to {
            true => parts.iter().find(|part| part.end > from).map(|part| part.start.max(from)),
            false => parts.iter().rfind(|part| part.start < from).map(|part| part.end.min(from)),
        };
        (unusual_stretch(door, edge, from, exit.unwrap_or(to)), exit.is_some())
    };
    let (mut exits, mut limit) = (Vec::new(), door.within_seconds / pace_at(roads.conditions.rules.foot_kmh) + 1.0);
    let mut outwards = Outwards::new(roads, inside, as_far_as_closed);
    while let Some((step, is_exit)) = outwards.next_within(limit).filter(|_| exits.len() < MAX_EXITS) {
        if !is_exit {
            outwards.go_on(step);
            continue;
        }
        let found = out_of_pocket(door, outwards.anchor(step));
        if found.len() > 1 || !is_in_pocket(door, &found[0]) {
            // Leaving must not become a licence to cross, so only the nearest ways out count.
            let metres = outwards.metres(step);
            limit = limit.min(if door.purpose == Purpose::Leave { 1.25 * metres + 10.0 } else { 2.0 * metres + 200.0 });
        }
        exits.extend(found);
    }
    // It joins no street, but a neighbour may still walk over.
    exits.push(Anchor { cost: Cost::CLOSED, ..inside.clone() });
    exits
}

/// The anchor, and if closures and one-way streets together shut it in, the nearest junction that is free.
pub(super) fn out_of_pocket(door: &Door, anchor: Anchor) -> Vec<Anchor> {
    let roads = door.roads;
    let mut free = None;
    if is_vehicle(roads.mode) && is_in_pocket(door, &anchor) {
        let if_open = |edge, from, to| match roads.stretch(edge, from, to) {
            open if open.cost.is_open() => (unusual_stretch(door, edge, from, to), false),
            closed => (closed, false),
        };
        let mut outwards = Outwards::new(roads, &anchor, if_open);
        while let Some((step, _)) = outwards.next_within(POCKET_METRES).filter(|_| free.is_none()) {
            free = Some(outwards.anchor(step)).filter(|junction| !is_in_pocket(door, junction));
            outwards.go_on(step);
        }
    }
    std::iter::once(anchor).chain(free).collect()
}

fn unusual_stretch(door: &Door, edge: u32, from: f64, to: f64) -> Stretch {
    let Roads { streets, conditions, .. } = door.roads;
    let way = streets.way(edge);
    let walking = profile::pace(way, Mode::Foot, &conditions.rules);
    door.roads.stretch_at(edge, from, to, |patch: &Patch| match (door.purpose, door.roads.pace(edge, patch)) {
        (Purpose::Arrive, _) => conditions.pace_to_door(patch, way.level, walking),
        (_, f64::INFINITY) => pace_at(CRAWLING_KMH),
        (_, pace) => pace.max(walking),
    })
}

/// Whether closures leave the anchor only a few streets to go to or, for a destination, to come from.
pub(super) fn is_in_pocket(door: &Door, anchor: &Anchor) -> bool {
    let (roads, streets) = (door.roads, door.roads.streets);
    if !roads.conditions.any_near(door.at, POCKET_METRES + anchor.cost.metres()) {
        return false;
    }
    let enough = POCKET_NODES.min(streets.node_count() as usize / 4);
    let mut nodes: Vec<u32> = roads.node_at(anchor.edge, anchor.offset).into_iter().collect();
    let mut met_closure = false;
    let mut follow = |arc: u32, from: f64, nodes: &mut Vec<u32>| {
        if roads.allows(arc ^ u32::from(door.purpose == Purpose::Arrive)) && !nodes.contains(&streets.head(arc)) {
            let is_clear = roads.conditions.on_edge(arc / 2).is_empty();
            match is_clear || roads.stretch(arc / 2, from, streets.ends(arc).1).cost.is_open() {
                true => nodes.push(streets.head(arc)),
                false => met_closure = true,
            }
        }
    };
    [0, 1].into_iter().for_each(|side| follow(2 * anchor.edge + side, anchor.offset, &mut nodes));
    let mut done = 0;
    while let Some(&node) = nodes.get(done).filter(|_| nodes.len() < enough) {
        if !streets.barrier(node).stops.has(roads.mode) {
            streets.leaving(node).iter().for_each(|&arc| follow(arc, streets.ends(arc).0, &mut nodes));
        }
        done += 1;
    }
    met_closure && nodes.len() < enough
}

struct Step {
    stretch: Stretch,
    is_exit: bool,
    before: Option<usize>,
    total: Cost,
}

/// A small search by distance from an anchor, in both directions of every street. `travel` says how far one gets from
/// one offset of an edge towards another, and whether that is an exit.
struct Outwards<'a, F> {
    roads: Roads<'a>,
    start: &'a Anchor,
    travel: F,
    steps: Vec<Step>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    passed: HashSet<u32>,
}

impl<'a, F: Fn(u32, f64, f64) -> (Stretch, bool)> Outwards<'a, F> {
    fn new(roads: Roads<'a>, start: &'a Anchor, travel: F) -> Self {
        let mut outwards =
            Self { roads, start, travel, steps: Vec::new(), queue: BinaryHeap::new(), passed: HashSet::new() };
        [0, 1].into_iter().for_each(|side| outwards.push(2 * start.edge + side, start.offset, None));
        outwards
    }

    fn push(&mut self, arc: u32, from: f64, before: Option<usize>) {
        let (stretch, is_exit) = (self.travel)(arc / 2, from, self.roads.streets.ends(arc).1);
        let total = before.map_or(Cost::ZERO, |step| self.steps[step].total) + stretch.cost;
        if total.is_open() {
            self.queue.push(Reverse(((total.metres() * 100.0) as u64, self.steps.len())));
            self.steps.push(Step { stretch, is_exit, before, total });
        }
    }

    fn next_within(&mut self, metres: f64) -> Option<(usize, bool)> {
        let Reverse((_, step)) = self.queue.pop()?;
        (self.metres(step) <= metres).then_some((step, self.steps[step].is_exit))
    }

    fn metres(&self, step: usize) -> f64 {
        self.steps[step].total.metres()
    }

    fn go_on(&mut self, step: usize) {
        let (Roads { streets, network, mode, .. }, Stretch { edge, to, .. }) = (self.roads, self.steps[step].stretch);
        let node = streets.head(2 * edge + u32::from(to == 0.0));
        if self.passed.insert(node) && !streets.barrier(node).stops.has(mode) {
            for &arc in streets.leaving(node).iter().filter(|arc| streets.way(**arc / 2).admits(mode)) {
                if network.connected[arc as usize / 2] || !network.connected[self.start.edge as usize] {
                    self.push(arc, streets.ends(arc).0, Some(step));
                }
            }
        }
    }

    fn anchor(&self, step: usize) -> Anchor {
        let Step { stretch, total, .. } = self.steps[step];
        let mut anchor =
            Anchor { edge: stretch.edge, offset: stretch.to, cost: self.start.cost + total, ..self.start.clone() };
        let back = std::iter::successors(Some(step), |&step| self.steps[step].before);
        anchor.approach.extend(back.map(|step| self.steps[step].stretch));
        anchor.approach[self.start.approach.len()..].reverse();
        anchor
    }
}
