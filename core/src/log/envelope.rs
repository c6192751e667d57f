//! A change as it travels and is stored: version, address, author, Automerge change, signature.

use super::Address;
use crate::identity::{Identity, Incident};
use crate::ids::hash;
use crate::{ChangeId, DeviceId, Error, Result};

const VERSION: u8 = 1;
const SIGNATURE: usize = 64;

/// Parsed, and not yet checked.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Envelope<'a> {
    pub address: Address,
    pub author: DeviceId,
    pub change: &'a [u8],
    pub signature: &'a [u8; SIGNATURE],
    pub bytes: &'a [u8],
}

impl<'a> Envelope<'a> {
    pub fn seal(author: &Identity, address: Address, change: &[u8]) -> Vec<u8> {
        let mut bytes = [&[VERSION], address.to_bytes().as_slice(), &author.id().0, change].concat();
        bytes.extend(author.sign(&digest(&author.incident, &bytes)));
        bytes
    }

    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let short = || Error::invalid("the change is cut short");
        let (&version, rest) = bytes.split_first().ok_or_else(short)?;
        if version != VERSION {
            return Err(Error::newer("the change", version));
        }
        let (address, rest) = rest.split_first_chunk().ok_or_else(short)?;
        let (author, rest) = rest.split_first_chunk().ok_or_else(short)?;
        let (change, signature) = rest.split_last_chunk().ok_or_else(short)?;
        Ok(Self { address: Address::from_bytes(address), author: DeviceId(*author), change, signature, bytes })
    }

    /// What the author signed. It binds the incident, which the envelope does not spell out.
    pub fn digest(&self, incident: &Incident) -> [u8; 32] {
        digest(incident, &self.bytes[..self.bytes.len() - SIGNATURE])
    }

    pub fn id(&self, incident: &Incident) -> ChangeId {
        let digest = self.digest(incident);
        ChangeId(std::array::from_fn(|index| digest[index]))
    }
}

fn digest(incident: &Incident, unsigned: &[u8]) -> [u8; 32] {
    hash("aqala 1 change", &[&incident.0, unsigned])
}
