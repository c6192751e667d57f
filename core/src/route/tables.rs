//! What is worked out for one mode, each part when it is first needed.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::cost::Cost;
use super::hierarchy::Hierarchy;
use super::network::Network;

/// Building a hierarchy takes about as long as searching the whole network this many times.
const SEARCHES_FOR_A_HIERARCHY: usize = 100;

#[derive(Default)]
pub(super) struct Tables {
    pub network: OnceLock<Arc<Network>>,
    /// Of every edge under the current hazards.
    pub costs: OnceLock<Vec<Cost>>,
    hierarchy: Arc<OnceLock<Option<Hierarchy>>>,
    /// The vertices that routes have reached so far.
    effort: AtomicUsize,
}

impl Tables {
    pub fn hierarchy(&self) -> Option<&Hierarchy> {
        self.hierarchy.get()?.as_ref()
    }

    pub fn build_hierarchy(&self, network: &Network) {
        self.hierarchy.get_or_init(|| Hierarchy::new(network, &|| true));
    }

    /// Once routes have cost as much as a hierarchy would, one is built on another thread, so that no route waits.
    pub fn count_effort(&self, vertices: usize) {
        let Some(network) = self.network.get().filter(|_| self.hierarchy.get().is_none()) else { return };
        let enough = (network.graph.vertex_count() as usize).saturating_mul(SEARCHES_FOR_A_HIERARCHY);
        let before = self.effort.fetch_add(vertices, Ordering::Relaxed);
        if before < enough && before.saturating_add(vertices) >= enough {
            let (network, hierarchy) = (network.clone(), self.hierarchy.clone());
            let build = move || {
                hierarchy.get_or_init(|| Hierarchy::new(&network, &|| Arc::strong_count(&hierarchy) > 1));
            };
            // With no thread to be had, routes are only slower.
            std::thread::Builder::new().name("aqala-hierarchy".into()).spawn(build).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geo::Position;
    use crate::map::{Map, generate_town};
    use crate::route::{Mode, TravelRules};

    #[test]
    fn a_hierarchy_is_built_once_it_would_have_paid_and_only_while_it_is_wanted() {
        let town = generate_town(Position { lat: 37.01, lon: 54.46 }, 720.0, 1);
        let map = Map::open(&Map::pack_from_osm(town.as_bytes()).unwrap()).unwrap();
        let tables = Tables::default();
        let network =
            tables.network.get_or_init(|| Network::new(&map.streets, Mode::Car, &TravelRules::default()).into());
        tables.count_effort(SEARCHES_FOR_A_HIERARCHY * network.graph.vertex_count() as usize - 1);
        assert!(Arc::strong_count(network) == 1 && tables.hierarchy().is_none());
        tables.count_effort(1);
        assert!(tables.hierarchy.wait().is_some());
        assert!(Hierarchy::new(network, &|| false).is_none());
    }
}
