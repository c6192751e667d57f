//! Finding what two stores' sets differ by, at a cost that follows the difference, with negentropy.

use std::collections::VecDeque;

use negentropy::{Id, Negentropy, NegentropyStorageVector};

use crate::error::contain;
use crate::store::{Db, NO_ORIGIN, Scope};
use crate::{BlobId, CaseId, ChangeId, Error, Result};

/// Changes sort by the time that they claim, which keeps recent differences together; blobs come after them all.
const BLOB_TIME: u64 = 1 << 40;
/// The library's least is 4,096.
const FRAME: std::ops::RangeInclusive<usize> = 8 * 1024..=64 * 1024;

type Engine = Negentropy<'static, NegentropyStorageVector>;

/// The calling side of one comparison.
pub(super) struct Comparison {
    engine: Engine,
    pub urgent_only: bool,
    /// None once the sets have been compared to the end.
    pub message: Option<Vec<u8>>,
    pub changes_to_give: VecDeque<ChangeId>,
    pub changes_to_get: VecDeque<ChangeId>,
    /// With whether each is to be given.
    pub blobs: Vec<(CaseId, BlobId, bool)>,
    /// Where each store's feed stood when its set was first read.
    pub own_head: i64,
    pub their_head: Option<i64>,
}

impl Comparison {
    pub fn begin(db: &Db, scope: &Scope, urgent_only: bool) -> Result<Self> {
        let mut engine = engine(db, scope, urgent_only, 32 * 1024)?;
        Ok(Self {
            message: Some(engine.initiate().map_err(failed)?),
            engine,
            urgent_only,
            changes_to_give: VecDeque::new(),
            changes_to_get: VecDeque::new(),
            blobs: Vec::new(),
            own_head: db.head(),
            their_head: None,
        })
    }

    pub fn hear(&mut self, answer: &[u8], their_head: i64) -> Result<()> {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        check_counts(answer)?;
        self.message = contain("the comparison", || {
            self.engine.reconcile_with_ids(answer, &mut ours, &mut theirs).map_err(failed)
        })?;
        self.their_head.get_or_insert(their_head);
        for (items, give) in [(ours, true), (theirs, false)] {
            // The library hands them over in the order of a hash table.
            let mut items: Vec<[u8; 32]> = items.into_iter().map(Id::to_bytes).collect();
            items.sort_unstable();
            for item in items {
                match (item.as_chunks::<16>().0, give) {
                    (&[id, case], _) if case != [0; 16] => self.blobs.push((CaseId(case), BlobId(id), give)),
                    (halves, true) => self.changes_to_give.push_back(ChangeId(halves[0])),
                    (halves, false) => self.changes_to_get.push_back(ChangeId(halves[0])),
                }
            }
        }
        Ok(())
    }

    pub fn has_changes_to_move(&self) -> bool {
        !(self.changes_to_give.is_empty() && self.changes_to_get.is_empty())
    }
}

pub(super) fn answer(db: &Db, scope: &Scope, urgent_only: bool, message: &[u8], room: usize) -> Result<Vec<u8>> {
    check_counts(message)?;
    // Half of a change's id is padding, which compresses away.
    let mut engine = engine(db, scope, urgent_only, 2 * room)?;
    contain("the comparison", || engine.reconcile(message).map_err(failed))
}

fn engine(db: &Db, scope: &Scope, urgent_only: bool, frame: usize) -> Result<Engine> {
    let mut set = NegentropyStorageVector::new();
    let mut insert = |time: u64, id: [u8; 16], case: [u8; 16]| {
        let item = std::array::from_fn(|index| if index < 16 { id[index] } else { case[index - 16] });
        set.insert(time, Id::from_byte_array(item)).map_err(failed)
    };
    for (id, time) in db.change_ids(scope, urgent_only)? {
        insert(time.clamp(0, BLOB_TIME as i64 - 1).unsigned_abs(), id.0, [0; 16])?;
    }
    if !urgent_only {
        db.feed_blobs(scope, 0, NO_ORIGIN, |blob| insert(BLOB_TIME, blob.id.0, blob.case.0).map(|()| true))?;
    }
    set.seal().map_err(failed)?;
    Negentropy::owned(set, frame.clamp(*FRAME.start(), *FRAME.end()) as u64).map_err(failed)
}

/// The library sizes a table by the count that a list of ids claims, so each list must really be there.
fn check_counts(message: &[u8]) -> Result<()> {
    fn number(rest: &mut &[u8]) -> Option<usize> {
        let digits = rest.split_off(..=rest.iter().take(10).position(|byte| byte & 0x80 == 0)?)?;
        Some(digits.iter().fold(0, |number, digit| number << 7 | usize::from(digit & 0x7f)))
    }
    let walk = || {
        let mut rest = message.get(1..)?;
        while !rest.is_empty() {
            let (_time, prefix) = (number(&mut rest)?, number(&mut rest)?);
            rest.split_off(..prefix)?;
            let body = match number(&mut rest)? {
                0 => 0,
                1 => 16,
                _ => number(&mut rest)?.checked_mul(32)?,
            };
            rest.split_off(..body)?;
        }
        Some(())
    };
    walk().ok_or_else(|| Error::invalid("the comparison is damaged"))
}

fn failed(error: negentropy::Error) -> Error {
    Error::invalid(format!("the comparison is damaged: {error}"))
}
