//! The one check that every change passes, on the phone that makes it and on every device that it reaches. It looks
//! at the envelope and its author's credential alone, so its answer never depends on order, state or a clock.

use super::{Address, Change, Envelope};
use crate::identity::{Credential, Incident};
use crate::{CaseId, ChangeId, DeviceId, Error, Result, Role};

/// The victims' invitation is public, so theirs is the tighter limit.
const LARGEST_FROM_VICTIM: usize = 8 * 1024;
pub(crate) const LARGEST_CHANGE: usize = 64 * 1024;

#[derive(Debug, Clone)]
pub(crate) struct Admitted {
    pub id: ChangeId,
    pub case: CaseId,
    pub address: Address,
    pub author: DeviceId,
    pub change: Change,
    pub bytes: Vec<u8>,
}

pub(crate) fn admit(incident: &Incident, envelope: &Envelope, author: &Credential) -> Result<Admitted> {
    let (size, limit) =
        (envelope.bytes.len(), if author.role == Role::Victim { LARGEST_FROM_VICTIM } else { LARGEST_CHANGE });
    if size > limit {
        return Err(Error::invalid(format!("the change is too large: {size} bytes, and the limit is {limit}")));
    }
    if envelope.author != author.id() || !author.has_signed(&envelope.digest(incident), envelope.signature) {
        return Err(Error::not_allowed("the change is forged or damaged: its signature does not hold"));
    }
    let change = Change::decode(envelope.change)?;
    may_write(envelope.address, author, change.writes.iter().map(|(key, _)| key.as_str()))?;
    Ok(Admitted {
        id: envelope.id(incident),
        case: envelope.address.id(incident),
        address: envelope.address,
        author: envelope.author,
        change,
        bytes: envelope.bytes.to_vec(),
    })
}

/// A key's prefix says who may write it, so a key from a later release is judged the same by every release.
fn may_write<'a>(address: Address, author: &Credential, keys: impl Iterator<Item = &'a str>) -> Result<()> {
    let role = author.role;
    role.require(address.kind.audience().writers, "write this kind of case")?;
    if !address.readable_by(author.id(), role) {
        return Err(Error::not_allowed(format!("a {role} may not change someone else's case")));
    }
    for key in keys {
        match key.split_once(':') {
            Some(("f", _)) => role.require(Role::Reporter, "write what field staff record")?,
            Some(("r", _)) => role.require(Role::Rescuer, "write mission events")?,
            Some(("c", _)) => role.require(Role::Coordinator, "write what coordinators record")?,
            _ if address.creator == author.id() => {}
            _ => role.require(Role::Coordinator, "change what someone else wrote")?,
        }
    }
    Ok(())
}
