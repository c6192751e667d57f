//! Whose changes count. A revocation names a device or an invitation, and lists the changes and devices under it
//! that its author vouches for. No clock is asked what came before, so every device reaches the same answer.

use std::collections::HashSet;

use crate::identity::Credential;
use crate::log::{History, Value};
use crate::{ChangeId, Role};

/// Written last, so that the revocation waits until every list of what to keep has arrived.
pub(crate) const TARGET: &str = "target";
/// Ids of changes and devices, end to end.
pub(crate) const KEEP: &str = "keep";

#[derive(Debug, Clone)]
pub(crate) struct Revocation {
    change: ChangeId,
    author: Credential,
    pub target: [u8; 16],
    keep: HashSet<[u8; 16]>,
}

impl Revocation {
    /// Only what the document's creator wrote counts, so no other coordinator can water it down.
    pub fn fold(history: &History, creator: &Credential) -> Option<Self> {
        let (index, entry) = (history.entries().iter().enumerate())
            .find(|(_, entry)| entry.author == creator.id() && entry.change.get(TARGET).is_some())?;
        let earlier = history.seen_by(|chosen, _| chosen == index);
        let lists = (history.entries().iter().zip(earlier))
            .filter(|(list, earlier)| list.author == creator.id() && (*earlier || list.id == entry.id))
            .filter_map(|(list, _)| list.change.get(KEEP).and_then(Value::bytes));
        Some(Self {
            change: entry.id,
            author: creator.clone(),
            target: entry.change.get(TARGET)?.bytes()?.try_into().ok()?,
            keep: lists.flat_map(|list| list.as_chunks().0).copied().collect(),
        })
    }

    fn excludes(&self, device: &Credential) -> bool {
        device.chain().contains(&self.target) && outranks(&self.author, device) && !self.keep.contains(&device.id().0)
    }
}

/// A coordinator answers only to the founder and to those who invited it, so two can never revoke each other.
pub(crate) fn outranks(coordinator: &Credential, device: &Credential) -> bool {
    let above = &device.chain()[..device.chain().len() - 1];
    device.role != Role::Coordinator
        || (coordinator.is_founder() && !device.is_founder())
        || above.contains(&coordinator.id().0)
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Trust {
    standing: Vec<Revocation>,
}

impl Trust {
    pub fn new(mut revocations: Vec<Revocation>) -> Self {
        // Those who outrank a coordinator have shorter chains, so each revocation is judged after all that bear on it.
        revocations.sort_by_key(|revocation| (revocation.author.chain().len(), revocation.change));
        let mut trust = Self::default();
        for revocation in revocations {
            if trust.counts(&revocation.author, revocation.change) {
                trust.standing.push(revocation);
            }
        }
        trust
    }

    pub fn counts(&self, author: &Credential, change: ChangeId) -> bool {
        !self.standing.iter().any(|revocation| revocation.excludes(author) && !revocation.keep.contains(&change.0))
    }

    pub fn is_revoked(&self, device: &Credential) -> bool {
        self.standing.iter().any(|revocation| revocation.excludes(device))
    }

    pub fn targets(&self) -> impl Iterator<Item = [u8; 16]> + '_ {
        self.standing.iter().map(|revocation| revocation.target)
    }
}
