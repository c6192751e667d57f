//! The calling side's part in moving blobs: smallest class first, each resuming where it stopped.

use std::collections::{HashMap, HashSet};

use super::Peer;
use super::pack::Packer;
use super::unpack::take_part;
use super::wire::{Answer, MOST_ITEMS, Part};
use crate::device::Ledger;
use crate::log::Class;
use crate::store::{Blob, Db, Source};
use crate::{Error, Result};

/// For a blob this small, asking how much the peer has costs more than sending it.
const SEND_UNASKED: i64 = 2_048;
const MOST_PROBES: usize = 32;
const LEAST_PART: usize = 512;

/// What this contact has learnt of each blob, by its row.
#[derive(Default)]
pub(super) struct Errands {
    held_by_peer: HashMap<i64, i64>,
    /// Went backwards or nowhere, so it is left for another contact.
    stuck: HashSet<i64>,
}

/// The blobs in one ask, each with where its part starts and whether it has any bytes.
#[derive(Default)]
pub(super) struct Run {
    given: Vec<(Blob, i64, bool)>,
    wished: Vec<Blob>,
    pub wishes: Vec<Part>,
}

/// The largest classes that may move each way now, and the bytes that may be fetched.
pub(super) struct Allowed {
    pub offer: Class,
    pub give: Class,
    pub fetch: Class,
    pub fetch_room: usize,
}

#[derive(Default)]
pub(super) struct Moved {
    pub received: i64,
    pub map_arrived: bool,
}

impl Errands {
    pub fn plan(&self, db: &Db, peer: &Peer, packer: &mut Packer, allowed: Allowed) -> Result<Run> {
        let (mut run, mut moot, mut probes, mut fetch_room) = (Run::default(), Vec::new(), 0, allowed.fetch_room);
        db.errands(peer.id(), allowed.offer, |blob, give| {
            let known = self.held_by_peer.get(&blob.row).copied().or((blob.size <= SEND_UNASKED).then_some(0));
            match (give, known) {
                _ if give != blob.is_whole() || blob.dropped => moot.push(blob),
                _ if self.stuck.contains(&blob.row) => {}
                (true, None) if probes < MOST_PROBES => {
                    probes += 1;
                    run.given.extend(packer.part(&blob, 0, 0)?.then_some((blob, 0, false)));
                }
                // Nothing jumps the queue ahead of a blob whose offer is still unanswered.
                (true, Some(start)) if blob.class <= allowed.give && (probes == 0 || blob.size <= SEND_UNASKED) => {
                    let length =
                        ((blob.size - start) as usize).min(packer.room.saturating_sub(Part::OVERHEAD).max(LEAST_PART));
                    run.given.extend(packer.part(&blob, start, length)?.then_some((blob, start, true)));
                }
                (false, _) if blob.class <= allowed.fetch && fetch_room > 0 => {
                    let length = ((blob.size - blob.held) as usize).min(fetch_room.max(LEAST_PART));
                    fetch_room = fetch_room.saturating_sub(length + 2 * Part::OVERHEAD);
                    packer.room = packer.room.saturating_sub(Part::OVERHEAD);
                    run.wishes.push(Part { length: length as u32, ..Part::of(&blob, blob.held, Vec::new()) });
                    run.wished.push(blob);
                }
                _ => {}
            }
            Ok(packer.room > 0 && run.wishes.len() < MOST_ITEMS / 2)
        })?;
        moot.iter().try_for_each(|blob| db.finish_errand(peer.id(), blob))?;
        Ok(run)
    }

    /// Takes the receipts for what was given.
    pub fn settle_given(&mut self, db: &Db, peer: &Peer, run: &Run, held: &[i64]) -> Result<i64> {
        if held.len() != run.given.len() {
            return Err(Error::invalid("the answer does not match what was sent"));
        }
        let mut sent = 0;
        for (&(blob, start, had_bytes), &held) in run.given.iter().zip(held) {
            match held {
                Answer::WHOLE => {
                    sent += i64::from(had_bytes);
                    db.mark_blob_delivered(&blob, peer.delivery())?;
                    db.finish_errand(peer.id(), &blob)?;
                }
                ..0 => db.finish_errand(peer.id(), &blob)?,
                _ if held >= blob.size || (had_bytes && held <= start) => drop(self.stuck.insert(blob.row)),
                _ => drop(self.held_by_peer.insert(blob.row, held)),
            }
        }
        Ok(sent)
    }

    /// Takes the parts and offers that came. `all_served` says that a wish with no part is not to be had there.
    pub fn take(
        &mut self,
        ledger: &mut Ledger,
        (peer, source): (&Peer, Source),
        run: &Run,
        parts: &[Part],
        all_served: bool,
    ) -> Result<Moved> {
        let (mut moved, mut answered) = (Moved::default(), HashSet::new());
        for part in parts {
            let Some(blob) = take_part(ledger, part, source)? else { continue };
            answered.insert(blob.row);
            if !blob.is_whole() {
                ledger.db.add_errand(peer.id(), &blob, false)?;
                continue;
            }
            ledger.db.finish_errand(peer.id(), &blob)?;
            if blob.seq > Some(ledger.db.opened_at) {
                moved.received += 1;
                moved.map_arrived |= blob.class == Class::MAP;
                if blob.class == Class::PHOTO {
                    ledger.keep_photo_budget(Some(&blob))?;
                }
            }
        }
        for wished in &run.wished {
            let advanced = ledger.db.blob(wished.case, wished.id)?.is_none_or(|now| now.held > wished.held);
            match answered.contains(&wished.row) {
                false if all_served => ledger.db.finish_errand(peer.id(), wished)?,
                true if !advanced && all_served => drop(self.stuck.insert(wished.row)),
                _ => {}
            }
        }
        ledger.fold().map(|_| moved)
    }
}
