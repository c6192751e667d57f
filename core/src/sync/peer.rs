//! The device at the other end of a link.

use crate::case::Delivery;
use crate::device::Ledger;
use crate::geo::Bounds;
use crate::identity::Credential;
use crate::store::{Scope, Source};
use crate::{DeviceId, Error, Result, Role};

/// A device of this incident that has proved, in a TLS handshake, that it holds its key.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Peer(pub(crate) Credential);

impl Peer {
    pub fn id(&self) -> DeviceId {
        self.0.id()
    }

    pub fn role(&self) -> Role {
        self.0.role
    }

    pub(super) fn scope(&self, area: Option<Bounds>) -> Scope {
        Scope { role: self.role(), device: Some(self.id()), area }
    }

    /// How far something has got once this peer has it.
    pub(super) fn delivery(&self) -> Delivery {
        match self.role() {
            Role::Coordinator => Delivery::Delivered,
            Role::Rescuer => Delivery::Carried,
            Role::Reporter | Role::Victim => Delivery::Saved,
        }
    }

    pub(super) fn source(&self, origin: i64) -> Source {
        Source { origin, delivery: self.delivery() }
    }

    pub(super) fn check_standing(&self, ledger: &Ledger) -> Result<()> {
        if ledger.trust().is_revoked(&self.0) {
            let device = self.id().short();
            return Err(Error::not_allowed(format!("a coordinator has revoked device {device} or its invitation")));
        }
        Ok(())
    }
}
