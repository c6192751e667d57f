//! What is remembered of a peer between contacts.

use serde::{Deserialize, Serialize};

use super::Peer;
use super::wire::Cursors;
use crate::device::local;
use crate::geo::Bounds;
use crate::store::{Db, Mark};
use crate::{Result, Role, random};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Bookmark {
    /// Marks what came from this peer. It changes when the peer loses data, so that all is offered again.
    pub origin: i64,
    pub mark: Mark,
    pub pulled: Cursors,
    pub pushed: Cursors,
    pub area: Option<Bounds>,
    /// Answers taken since the cursors were set; 0 until they are. It makes every write visible to an overlapping sync.
    pub answers: u64,
}

impl Bookmark {
    pub fn fresh(area: Option<Bounds>) -> Self {
        let (pulled, pushed, mark) = Default::default();
        Self { origin: random::tag(), mark, pulled, pushed, area, answers: 0 }
    }

    /// Starts again with a peer that has lost data. If it is a coordinator, nothing is known to be safe any more.
    pub fn reset(&mut self, db: &Db, peer: &Peer) -> Result<()> {
        *self = Self::fresh(self.area);
        if peer.role() == Role::Coordinator {
            db.forget_deliveries()?;
            db.set_local(local::DELIVERIES_FORGOTTEN, &true)?;
        }
        db.forget_peer(peer.id())?;
        // Stored and not just deleted, or a sync that had begun with no bookmark would see no change.
        db.set_peer(peer.id(), self)
    }

    /// Ends a contact in which all was sent. What any coordinator had taken before a reset is not sent to it again,
    /// so only now is that known to be delivered.
    pub fn close(&self, db: &Db, peer: &Peer) -> Result<()> {
        if peer.role() == Role::Coordinator && db.local(local::DELIVERIES_FORGOTTEN)? == Some(true) {
            db.mark_all_delivered(&peer.scope(None), db.head(), peer.delivery())?;
            db.set_local(local::DELIVERIES_FORGOTTEN, &false)?;
        }
        db.set_peer(peer.id(), self)
    }
}
