//! Joins a door that is far from the streets to the one that is quickest to reach over the ground, beside the nearest.

use super::Mode;
use super::cost::Cost;
use super::off_road::{Purpose, SHORT_METRES};
use super::roads::Roads;
use super::snap::{Anchor, Door};
use crate::geo::Position;
use crate::map::streets::Spot;
use crate::map::way::Level;

impl Door<'_> {
    /// `None` if the straight line to the nearest spot is as good, or if there is no other way either.
    pub fn across_country(&self, nearest: &Spot) -> Option<Anchor> {
        let Roads { streets, network, conditions, mode } = self.roads;
        // From a closed place the way out is the shortest one, which needs no search.
        let is_shut_in = || conditions.obstacle(&conditions.at(self.at), Mode::Foot, Level::Ground).is_some();
        if nearest.metres_away < SHORT_METRES || (self.purpose == Purpose::Leave && is_shut_in()) {
            return None;
        }
        let is_wanted = |edge: u32| {
            network.connected[edge as usize] == network.connected[nearest.edge as usize]
                && streets.way(edge).admits(mode)
        };
        // The traveller comes from afar, so cannot be on a bridge or a motorway already.
        let is_usable = |spot: &Spot| {
            self.can_board(&Spot { metres_away: f64::INFINITY, ..*spot })
                && self.roads.is_open_at(spot.edge, spot.offset)
        };
        let furthest = 4.0 * nearest.metres_away + 500.0;
        let spot_near = |at: Position| streets.nearest(&streets.probe(at), furthest, is_wanted, is_usable);
        let kerb_of = |spot: &Spot| streets.position(spot.edge, spot.offset);
        let kerb_near = |at| spot_near(at).as_ref().map(kerb_of);
        let ends = [self.at, kerb_of(nearest)];
        let (leg, kerb) = self.off_road.leg_to_any_street(conditions, ends, mode, self.purpose, &kerb_near)?;
        let (Spot { edge, offset, .. }, cost) = (spot_near(kerb)?, Cost::new(leg.seconds, leg.metres));
        Some(Anchor { edge, offset, leg, approach: Vec::new(), cost })
    }
}
