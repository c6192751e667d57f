//! The calling side of sync, as a state machine over bytes. Each answer is committed with the cursors that it
//! moves, so a contact can be cut anywhere.

mod hearing;

use std::collections::BTreeSet;

use super::bookmark::Bookmark;
use super::compare::Comparison;
use super::errands::{Allowed, Errands, Run};
use super::pace::Pace;
use super::pack::Packer;
use super::responder::{LARGEST_FROM_VICTIM, MOST_WANTED_CASES};
use super::wire::{self, Ask, Cursors, MOST_ITEMS};
use super::{Peer, SyncOptions, SyncReport};
use crate::device::{Ledger, local};
use crate::log::Class;
use crate::{CaseId, ChangeId, Device, Result, Role, random};

/// With no more changes than this, sending them all is cheaper than asking a stranger what it has.
const FEW_CHANGES: i64 = 16;
/// Other teams' news can change this one's holds, whose news can change theirs; a contact must still end.
const MOST_REPLANS: u32 = 4;

enum Phase {
    /// Nothing is known of the peer: hand over what is urgent, and learn how much it has.
    Meet,
    Compare(Box<Comparison>),
    Follow,
}

/// The stored bookmark, the one to go on from, and how.
fn resume(ledger: &Ledger, peer: &Peer) -> Result<(Option<Bookmark>, Bookmark, Phase)> {
    let (stored, area) = (ledger.db.peer::<Bookmark>(peer.id())?, ledger.db.local(local::AREA)?.flatten());
    let (bookmark, phase) = match stored {
        Some(bookmark) if bookmark.area == area && bookmark.answers > 0 => (bookmark, Phase::Follow),
        // The mark still tells whether the peer has lost data.
        Some(Bookmark { mark, .. }) => (Bookmark { mark, ..Bookmark::fresh(area) }, Phase::Meet),
        None if ledger.db.count_changes(&peer.scope(None))? <= FEW_CHANGES => (Bookmark::fresh(area), Phase::Follow),
        None => (Bookmark::fresh(area), Phase::Meet),
    };
    Ok((stored, bookmark, phase))
}

/// What an ask carried, to be settled by its answer.
#[derive(Default)]
struct Sent {
    ids: Vec<ChangeId>,
    pushed: Cursors,
    given_from_queue: usize,
    compared: bool,
    blobs: Run,
    bytes: usize,
}

/// After an error other than a lost message, start a new one.
pub(crate) struct Session {
    peer: Peer,
    options: SyncOptions,
    id: i64,
    round: u32,
    phase: Phase,
    bookmark: Bookmark,
    /// What the store held when this session last read or wrote it.
    stored: Option<Bookmark>,
    sent: Option<Sent>,
    pace: Pace,
    errands: Errands,
    more_changes: bool,
    more_blobs: bool,
    send_all_credentials: bool,
    want_all_credentials: bool,
    /// Cases with a change whose parent the feed did not bring, because it lay outside the area then.
    gaps: BTreeSet<CaseId>,
    gaps_asked: BTreeSet<CaseId>,
    news_for_holds: bool,
    replans: u32,
    empty_rounds: u32,
    /// The device's revision when there was nothing left to send.
    pub revision: i64,
    pub report: SyncReport,
}

impl Session {
    pub fn new(device: &Device, peer: Peer, options: &SyncOptions) -> Result<Self> {
        options.check()?;
        let (stored, bookmark, phase) =
            device.read(|ledger| peer.check_standing(ledger).and_then(|()| resume(ledger, &peer)))?;
        Ok(Self {
            report: SyncReport::nothing(&peer),
            peer,
            options: options.clone(),
            id: random::tag(),
            round: 0,
            phase,
            bookmark,
            stored,
            sent: None,
            pace: Pace::default(),
            errands: Errands::default(),
            more_changes: true,
            more_blobs: true,
            send_all_credentials: false,
            want_all_credentials: false,
            gaps: BTreeSet::new(),
            gaps_asked: BTreeSet::new(),
            news_for_holds: true,
            replans: 0,
            empty_rounds: 0,
            revision: 0,
        })
    }

    /// The next message, or None when the contact is over. Asking again gives up on the last one's answer.
    pub fn ask(&mut self, device: &Device) -> Result<Option<Vec<u8>>> {
        if self.sent.take().is_some() {
            self.pace.lost();
        }
        let left = self.options.bytes.map_or(i64::MAX, |bytes| bytes - self.report.bytes_up - self.report.bytes_down);
        if left < 1_024 {
            return Ok(None);
        }
        self.plan_holds(device)?;
        self.round += 1;
        let room = self.pace.room().min(usize::try_from(left / 2).unwrap_or(usize::MAX));
        let has_room = device.has_room();
        let Some((ask, mut sent)) = device.write(|ledger| self.compose(ledger, room, has_room))? else {
            self.report.complete = true;
            return Ok(None);
        };
        let message = wire::encode(&ask);
        sent.bytes = message.len();
        self.report.bytes_up += message.len() as i64;
        self.sent = Some(sent);
        Ok(Some(message))
    }

    /// Once the changes are in and before any photo, so that even a short contact publishes the holds.
    fn plan_holds(&mut self, device: &Device) -> Result<()> {
        if !self.more_changes && self.news_for_holds && self.peer.role() >= Role::Rescuer && self.replans < MOST_REPLANS
        {
            (self.news_for_holds, self.replans) = (false, self.replans + 1);
            device.renew_holds()?;
        }
        Ok(())
    }

    /// Goes on from where another sync with the same peer has got to, if one has moved the bookmark. Writing an
    /// older mark over its newer one would hide from both that the peer later lost what lay between.
    fn yield_to_other_sync(&mut self, ledger: &Ledger) -> Result<bool> {
        let overtaken = ledger.db.peer(self.peer.id())? != self.stored;
        if overtaken {
            (self.stored, self.bookmark, self.phase) = resume(ledger, &self.peer)?;
            (self.errands, self.more_changes, self.more_blobs) = (Errands::default(), true, true);
        }
        Ok(overtaken)
    }

    fn blank_ask(&self) -> Ask {
        let area = self.bookmark.area.iter().flat_map(|area| [area.south, area.west, area.north, area.east]).collect();
        Ask { session: self.id, round: self.round, mark: Some(self.bookmark.mark), area, ..Ask::default() }
    }

    /// The message with which to wait on the line for the peer's news.
    pub fn watch(&self) -> Vec<u8> {
        wire::encode(&Ask { pull: Some(self.bookmark.pulled), ..self.blank_ask() })
    }

    fn compose(&mut self, ledger: &Ledger, room: usize, has_room: bool) -> Result<Option<(Ask, Sent)>> {
        self.peer.check_standing(ledger)?;
        self.yield_to_other_sync(ledger)?;
        let (db, scope) = (ledger.db, self.peer.scope(None));
        let mut ask = Ask { room: room as u32, ..self.blank_ask() };
        let mut sent = Sent { pushed: self.bookmark.pushed, ..Sent::default() };
        let followed = Some(sent.pushed).filter(|_| !self.send_all_credentials);
        let room_up = if ledger.device.role() == Role::Victim { room.min(LARGEST_FROM_VICTIM / 4) } else { room };
        let mut packer = Packer::new(db, scope, room_up).on_link(ledger.device.id(), followed);
        match &self.phase {
            Phase::Meet => {
                ask.want_count = true;
                packer.changes_by_id(db.undelivered_urgent(&scope, MOST_ITEMS as i64)?)?;
            }
            Phase::Compare(comparison) if comparison.has_changes_to_move() => {
                sent.given_from_queue = packer.changes_by_id(comparison.changes_to_give.iter().copied())?;
                let wanted = comparison.changes_to_get.iter().take((room_up / 128).clamp(1, MOST_ITEMS));
                ask.want_changes = wanted.flat_map(|id| id.0).collect();
            }
            Phase::Compare(comparison) => {
                (ask.compare, ask.compare_urgent_only) =
                    (comparison.message.clone().unwrap_or_default(), comparison.urgent_only);
                sent.compared = true;
            }
            Phase::Follow => {
                (ask.pull, ask.want_all_credentials) = (Some(self.bookmark.pulled), self.want_all_credentials);
                if packer.changes_after(&mut sent.pushed, self.bookmark.origin)? {
                    sent.blobs = self.plan_blobs(ledger, &mut packer, room, has_room)?;
                    (sent.pushed.blobs, self.bookmark.pushed.blobs) = (db.head(), db.head());
                    ask.want_parts = std::mem::take(&mut sent.blobs.wishes);
                }
                if !self.more_blobs {
                    let gaps: Vec<CaseId> =
                        self.gaps.difference(&self.gaps_asked).take(MOST_WANTED_CASES).copied().collect();
                    ask.want_cases = gaps.iter().flat_map(|case| case.0).collect();
                    self.gaps_asked.extend(gaps);
                }
                if !self.more_blobs && packer.load.is_empty() && ask.want_parts.is_empty() && ask.want_cases.is_empty()
                {
                    (self.bookmark.pushed, self.revision) = (sent.pushed, db.head());
                    self.report.blobs_left = db.errand_count(self.peer.id())?;
                    self.stored = Some(self.bookmark);
                    return self.bookmark.close(db, &self.peer).map(|()| None);
                }
            }
        }
        sent.ids = packer.ids;
        ask.load = Some(packer.load).filter(|load| !load.is_empty());
        Ok(Some((ask, sent)))
    }

    fn plan_blobs(&self, ledger: &Ledger, packer: &mut Packer, room: usize, has_room: bool) -> Result<Run> {
        let Bookmark { pushed, origin, .. } = self.bookmark;
        let give = |blob| ledger.db.add_errand(self.peer.id(), &blob, true).map(|()| true);
        ledger.db.feed_blobs(&self.peer.scope(None), pushed.blobs, origin, give)?;
        // Photos wait until the peer's changes and texts are all here, as do this device's for the peer.
        let largest = self.options.largest_class();
        let bulk = if self.more_blobs { Class::TEXT } else { largest };
        let fetch = if has_room { bulk } else { Class::TEXT };
        let fetch_room = if self.more_blobs { 0 } else { room };
        self.errands.plan(ledger.db, &self.peer, packer, Allowed { offer: largest, give: bulk, fetch, fetch_room })
    }
}
