//! Builds a contraction hierarchy (Geisberger et al. 2008): vertices are taken out one by one, least important first,
//! and shortcuts keep the times between those that remain.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::cost::Cost;
use super::network::Graph;

/// A search for a path that makes a shortcut needless gives up after this many vertices. That costs only a shortcut.
const WITNESS_VERTICES: usize = 600;
/// Limits for each vertex of the network, many times what real streets need. A graph that exceeds them has no
/// hierarchy worth its time and memory.
const MAX_SHORTCUTS: usize = 24;
const MAX_WORK: u64 = 40_000;
/// Bounds the depth of recursion in a query.
const MAX_LEVEL: u32 = 1_000;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Hop {
    pub other: u32,
    pub millis: u32,
}

/// Most vertices have few hops, and a heap block for each would double the memory that building takes.
pub(super) type Around = SmallVec<[Hop; 3]>;

/// What was left around each vertex when it was taken out. Its hops all join it to higher levels.
pub(super) struct Contracted {
    pub levels: Vec<u32>,
    pub outgoing: Vec<Around>,
    pub incoming: Vec<Around>,
}

pub(super) fn contract(whole: &Graph, costs: &[Cost], is_wanted: &dyn Fn() -> bool) -> Option<Contracted> {
    let count = whole.vertex_count() as usize;
    let mut graph = Contracted {
        levels: vec![0; count],
        outgoing: vec![Around::new(); count],
        incoming: vec![Around::new(); count],
    };
    for (from, link) in whole.all_links().filter(|(from, link)| *from != link.to) {
        let millis = (Cost::wait(link.turn_millis) + costs[link.arc as usize / 2]).millis();
        graph.join(from, Hop { other: link.to, millis });
    }
    let mut trial = Trial { times: vec![u32::MAX; count], ..Trial::default() };
    let mut queue: BinaryHeap<_> = (0..count as u32).map(|vertex| Reverse((0, vertex))).collect();
    let mut shortcuts = 0;
    while let Some(Reverse((_, vertex))) = queue.pop() {
        // Importance only goes stale upwards, near enough, so it is worked out afresh when a vertex comes up.
        let importance = trial.run(&graph, vertex);
        if queue.peek().is_some_and(|next| next.0.0 < importance) {
            queue.push(Reverse((importance, vertex)));
        } else {
            graph.take_out(vertex);
            shortcuts += trial.shortcuts.len();
            trial.shortcuts.iter().for_each(|&(from, hop)| graph.join(from, hop));
        }
        if shortcuts / MAX_SHORTCUTS > count
            || trial.work / MAX_WORK > count as u64
            || graph.levels[vertex as usize] > MAX_LEVEL
            || !is_wanted()
        {
            return None;
        }
    }
    Some(graph)
}

impl Contracted {
    fn join(&mut self, from: u32, hop: Hop) {
        let back = Hop { other: from, ..hop };
        for (hops, hop) in [(&mut self.outgoing[from as usize], hop), (&mut self.incoming[hop.other as usize], back)] {
            match hops.iter_mut().find(|known| known.other == hop.other) {
                Some(known) => known.millis = known.millis.min(hop.millis),
                None => hops.push(hop),
            }
        }
    }

    fn take_out(&mut self, vertex: u32) {
        let above = self.levels[vertex as usize] + 1;
        let mut detach = |hops: &[Hop], their_hops: &mut [Around]| {
            for neighbour in hops.iter().map(|hop| hop.other as usize) {
                their_hops[neighbour].retain(|hop| hop.other != vertex);
                self.levels[neighbour] = self.levels[neighbour].max(above);
            }
        };
        detach(&self.outgoing[vertex as usize], &mut self.incoming);
        detach(&self.incoming[vertex as usize], &mut self.outgoing);
    }
}

/// Works out what taking out a vertex would need.
#[derive(Default)]
struct Trial {
    shortcuts: Vec<(u32, Hop)>,
    work: u64,
    /// The shortcuts from one entry that another path might make needless, shortest first.
    contested: Vec<Hop>,
    times: Vec<u32>,
    touched: Vec<u32>,
    queue: BinaryHeap<Reverse<u64>>,
}

impl Trial {
    /// Fills `shortcuts` and returns the vertex's importance: its level, and the hops added for each one removed.
    fn run(&mut self, graph: &Contracted, vertex: u32) -> u32 {
        let (incoming, outgoing) = (&graph.incoming[vertex as usize], &graph.outgoing[vertex as usize]);
        self.shortcuts.clear();
        for entry in incoming {
            let through = |exit: &Hop| Hop { millis: entry.millis.saturating_add(exit.millis), ..*exit };
            // An exit that can be entered from here alone has no other way to it.
            let contested = outgoing.iter().filter(|exit| graph.incoming[exit.other as usize].len() > 1).map(through);
            self.contested.clear();
            self.contested.extend(contested);
            self.contested.sort_unstable_by_key(|hop| hop.millis);
            self.search(graph, entry.other, vertex);
            let needed = outgoing.iter().map(through).filter(|hop| hop.millis < self.times[hop.other as usize]);
            self.shortcuts.extend(needed.map(|hop| (entry.other, hop)));
            self.touched.drain(..).for_each(|touched| self.times[touched as usize] = u32::MAX);
        }
        self.work += (incoming.len() * outgoing.len()) as u64;
        let growth = 32 * self.shortcuts.len() / (incoming.len() + outgoing.len()).max(1);
        4 * graph.levels[vertex as usize] + growth as u32
    }

    /// Looks for ways from `start` that pass `avoided` by, for as long as one could still match a contested shortcut.
    fn search(&mut self, graph: &Contracted, start: u32, avoided: u32) {
        self.queue.clear();
        self.reach(start, 0);
        for _ in 0..WITNESS_VERTICES {
            while self.contested.pop_if(|hop| self.times[hop.other as usize] <= hop.millis).is_some() {}
            let (Some(Reverse(entry)), Some(longest)) = (self.queue.pop(), self.contested.last()) else { return };
            let (time, vertex, horizon) = ((entry >> 32) as u32, entry as u32, longest.millis);
            if time > horizon {
                return;
            }
            if time == self.times[vertex as usize] {
                self.work += graph.outgoing[vertex as usize].len() as u64;
                for hop in &graph.outgoing[vertex as usize] {
                    let time = time.saturating_add(hop.millis);
                    if time <= horizon && time < self.times[hop.other as usize] && hop.other != avoided {
                        self.reach(hop.other, time);
                    }
                }
            }
        }
    }

    fn reach(&mut self, vertex: u32, time: u32) {
        self.times[vertex as usize] = time;
        self.touched.push(vertex);
        self.queue.push(Reverse(u64::from(time) << 32 | u64::from(vertex)));
    }
}
