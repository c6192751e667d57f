//! The keys that bundles are sealed to: one for each role, from which those of the roles below it derive.

use ed25519_dalek::SigningKey;
use serde::{Deserialize, Serialize};

use super::Role;
use crate::ids::hash;
use crate::{Error, Result, random};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SealKeys {
    role: Role,
    secret: [u8; 32],
    /// Public, so that a victim can seal what only these may open.
    rescuers: [u8; 32],
    coordinators: [u8; 32],
}

impl SealKeys {
    pub fn generate() -> Self {
        let secret = random::bytes();
        Self { role: Role::Coordinator, secret, rescuers: public(&step_down(secret)), coordinators: public(&secret) }
    }

    /// The keys to hand to a role that is no higher than this one.
    pub fn handed_to(&self, role: Role) -> Option<Self> {
        let steps = (self.role as u8).checked_sub(role as u8)?;
        Some(Self { role, secret: (0..steps).fold(self.secret, |secret, _| step_down(secret)), ..*self })
    }

    pub fn public_key(&self, readers: Role) -> Result<[u8; 32]> {
        match readers {
            Role::Coordinator => Ok(self.coordinators),
            Role::Rescuer => Ok(self.rescuers),
            _ => self
                .handed_to(readers)
                .map(|keys| public(&keys.secret))
                .ok_or_else(|| Error::not_allowed(format!("a {} cannot seal a bundle for {readers}s", self.role))),
        }
    }

    pub fn private_key(&self, readers: Role) -> Result<[u8; 32]> {
        let keys = self.handed_to(readers).ok_or_else(|| {
            Error::not_allowed(format!("this is sealed for the {readers} role, and a {} cannot open it", self.role))
        })?;
        Ok(SigningKey::from_bytes(&keys.secret).to_scalar_bytes())
    }
}

fn step_down(secret: [u8; 32]) -> [u8; 32] {
    hash("aqala 1 seal key of the role below", &[&secret])
}

/// The X25519 form.
fn public(secret: &[u8; 32]) -> [u8; 32] {
    SigningKey::from_bytes(secret).verifying_key().to_montgomery().to_bytes()
}
