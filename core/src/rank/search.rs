//! The exact best few of many jobs, by branch and bound.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::Why;
use super::backlog::{Backlog, Listed, Sketch, Task};
use crate::CaseId;
use crate::route::Travel;

/// A job with its exact score, not yet put into words.
#[derive(Debug, Clone)]
pub(super) struct Pick<'a> {
    pub listed: &'a Listed,
    pub score: f64,
    /// What the job is worth wherever the rescuer is.
    pub worth: f64,
    pub travel: Travel,
    pub tasks: Vec<Task>,
    /// The depot on the way.
    pub depot: Option<CaseId>,
    /// The reason that only the method knows.
    pub why: Option<Why>,
}

/// Three looks at a job, each dearer than the last and never higher. Scores are not negative, and `None` is a job
/// that will not be offered.
pub(super) trait Scorer {
    /// Jobs for which `glance` may be too low.
    fn favoured(&self) -> Vec<CaseId> {
        Vec::new()
    }

    fn glance(&self, sketch: &Sketch) -> Option<f64>;

    /// The score if the way were a straight line at top speed.
    fn ceiling(&self, listed: &Listed, sketch: &Sketch) -> Option<f64>;

    /// The score by the network. It may give up on a job once that is sure to score below `floor`.
    fn pick<'a>(&mut self, listed: &'a Listed, floor: f64) -> Option<Pick<'a>>;
}

/// The bits of floats that are not negative sort as the floats do.
fn sortable(score: f64) -> u64 {
    score.to_bits()
}

/// Best first; equal scores in order of id, so that every device agrees.
pub(super) fn best<'a>(backlog: &'a Backlog, scorer: &mut impl Scorer, top: usize) -> Vec<Pick<'a>> {
    let (listed, sketches) = (backlog.listed(), backlog.sketches());
    let mut favoured: Vec<usize> = scorer.favoured().into_iter().filter_map(|id| backlog.slot(id)).collect();
    favoured.sort_unstable();
    favoured.dedup();
    let glanced = sketches.iter().enumerate().filter_map(|(slot, sketch)| {
        let bound = if favoured.binary_search(&slot).is_ok() { f64::INFINITY } else { scorer.glance(sketch)? };
        // The slack covers a sum that `ceiling` rounds in another order.
        Some((sortable(bound + 1e-9), slot as u32, false))
    });
    let mut queue: BinaryHeap<(u64, u32, bool)> = glanced.collect();

    let mut found: BTreeMap<(Reverse<u64>, CaseId), Pick> = BTreeMap::new();
    let mut floor = if top == 0 { f64::MAX } else { 0.0 };
    while let Some((bound, slot, is_ceiling)) = queue.pop() {
        if bound < sortable(floor) {
            break;
        }
        let (job, sketch) = (&listed[slot as usize], &sketches[slot as usize]);
        if !is_ceiling {
            queue.extend(scorer.ceiling(job, sketch).map(|ceiling| (sortable(ceiling), slot, true)));
        } else if let Some(pick) = scorer.pick(job, floor) {
            found.insert((Reverse(sortable(pick.score)), job.job.id), pick);
            if found.len() > top {
                found.pop_last();
            }
            if found.len() == top {
                floor = found.last_key_value().map_or(floor, |(_, last)| last.score);
            }
        }
    }
    found.into_values().collect()
}
