//! Lower bounds on travel time from the times to and from a few landmarks (Goldberg and Harrelson's ALT).
//!
//! On land a hazard only ever slows travel, so bounds from the clear streets stay true and a report needs no new tables.

use super::cost::Cost;
use super::network::{Graph, Network};
use super::search::{Search, Spares, Terminal};

pub(super) const COUNT: usize = 16;

/// The times from each landmark, then the negated times to each, in `unit`s. It fills one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([i16; 2 * COUNT]);

pub(super) struct Landmarks {
    rows: Vec<Row>,
    /// In milliseconds.
    unit: u32,
}

impl Landmarks {
    /// Each landmark is the vertex furthest from those before it.
    pub fn new(network: &Network, spares: &Spares) -> Self {
        let (graph, reversed) = (&network.graph, network.graph.reversed());
        let times = |graph: &Graph, vertex| -> Vec<u32> {
            let start = std::iter::once(Terminal { vertex, cost: Cost::ZERO });
            let mut search = Search::new(graph, &network.costs, spares, start);
            search.exhaust();
            (0..graph.vertex_count()).map(|vertex| search.cost(vertex).millis()).collect()
        };
        let mut rows = vec![Row([0; 2 * COUNT]); graph.vertex_count() as usize];
        let mut candidates: Vec<u32> =
            graph.all_links().filter(|(_, link)| network.connected[link.arc as usize / 2]).map(|link| link.0).collect();
        candidates.dedup();
        let Some(&middle) = candidates.get(candidates.len() / 2) else { return Self { rows, unit: 1 } };

        let mut remoteness = times(graph, middle);
        let radius = remoteness.iter().copied().filter(|&time| time < u32::MAX).max().unwrap_or(0);
        let unit = radius / (i16::MAX as u32 / 2) + 1;
        // A time that is cut off at the top still gives a true bound.
        let rounded = |time: u32| (time / unit).min(i16::MAX as u32) as i16;
        candidates.retain(|&vertex| remoteness[vertex as usize] < u32::MAX);
        for column in 0..COUNT {
            let landmark =
                candidates.iter().copied().max_by_key(|&vertex| remoteness[vertex as usize]).unwrap_or(middle);
            let (from, to) = (times(graph, landmark), times(&reversed, landmark));
            for (vertex, row) in rows.iter_mut().enumerate() {
                (row.0[column], row.0[COUNT + column]) = (rounded(from[vertex]), -rounded(to[vertex]));
                let apart = from[vertex].min(to[vertex]);
                remoteness[vertex] = if column == 0 { apart } else { remoteness[vertex].min(apart) };
            }
        }
        Self { rows, unit }
    }

    /// An estimate for `Search::best`.
    pub fn towards(&self, goals: &[Terminal]) -> impl Fn(u32) -> u32 + use<'_> {
        let least = goals.iter().map(|goal| goal.cost.millis()).min().unwrap_or(0);
        let mut aim = [i16::MAX; 2 * COUNT];
        for goal in goals {
            let beyond = ((goal.cost.millis() - least) / self.unit).min(i16::MAX as u32) as i16;
            for (aim, time) in aim.iter_mut().zip(self.rows[goal.vertex as usize].0) {
                *aim = time.saturating_add(beyond).min(*aim);
            }
        }
        move |vertex| {
            let gaps = aim.iter().zip(&self.rows[vertex as usize].0).map(|(aim, time)| aim.saturating_sub(*time));
            // One unit less, for the rounding.
            ((gaps.fold(1, i16::max) - 1) as u32).saturating_mul(self.unit)
        }
    }
}
