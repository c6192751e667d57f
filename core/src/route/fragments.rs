//! Tells the street network proper from the fragments that clipping and mapping errors leave.

use super::Mode;
use super::network::Graph;
use crate::map::streets::Streets;

/// A part with this much street, counting each direction, is a town of its own whatever else the map holds.
const TOWN_METRES: f64 = 100_000.0;

/// For each edge, whether one can get to it from a large part of the network, and back.
pub(super) fn connected_edges(streets: &Streets, graph: &Graph, mode: Mode) -> Vec<bool> {
    let parts = strong_components(graph);
    let part = |vertex: u32| parts[vertex as usize] as usize;
    let (mut metres, mut counted) = (vec![0.0; parts.len()], vec![false; 2 * streets.edge_count() as usize]);
    for (from, link) in graph.all_links().filter(|(from, link)| part(*from) == part(link.to)) {
        if !std::mem::replace(&mut counted[link.arc as usize], true) {
            metres[part(from)] += streets.length(link.arc / 2);
        }
    }
    let large = (metres.iter().copied().fold(0.0, f64::max) / 2.0).min(TOWN_METRES);
    let mut connected = vec![false; streets.edge_count() as usize];
    for (from, link) in graph.all_links().filter(|(from, _)| metres[part(*from)] >= large) {
        let way = streets.way(link.arc / 2);
        connected[link.arc as usize / 2] |=
            part(from) == part(link.to) || way.forward.has(mode) && way.backward.has(mode);
    }
    connected
}

/// Kosaraju's algorithm. Each vertex gets one vertex of its component as a label.
fn strong_components(graph: &Graph) -> Vec<u32> {
    let count = graph.vertex_count() as usize;
    let (mut seen, mut finished, mut path) = (vec![false; count], Vec::with_capacity(count), Vec::new());
    for root in 0..graph.vertex_count() {
        if !std::mem::replace(&mut seen[root as usize], true) {
            path.push((root, 0u32));
        }
        while let Some((vertex, tried)) = path.pop() {
            let Some(link) = graph.links(vertex).get(tried as usize) else {
                finished.push(vertex);
                continue;
            };
            path.push((vertex, tried + 1));
            if !std::mem::replace(&mut seen[link.to as usize], true) {
                path.push((link.to, 0));
            }
        }
    }
    let (reversed, mut parts, mut pending) = (graph.reversed(), vec![u32::MAX; count], Vec::new());
    for root in finished.into_iter().rev() {
        pending.push(root);
        while let Some(vertex) = pending.pop() {
            if parts[vertex as usize] == u32::MAX {
                parts[vertex as usize] = root;
                pending.extend(reversed.links(vertex).iter().map(|link| link.to));
            }
        }
    }
    parts
}
