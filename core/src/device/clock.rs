//! Wall time, which serves for display, waiting time and lapsing holds, and decides no conflict.

use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use super::{Ledger, local};
use crate::case::values::PLAUSIBLE_TIMES;
use crate::store::Db;
use crate::{Result, Timestamp};

pub type Clock = Arc<dyn Fn() -> Timestamp + Send + Sync>;

/// What clocks may differ by before one is taken to be wrong.
const TOLERANCE: i64 = 120;

pub(super) fn system_time() -> Timestamp {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs() as i64)
}

pub(super) fn corrected(db: &Db, own: Timestamp) -> Result<Timestamp> {
    let Some((own_then, true_then)) = db.local::<(Timestamp, Timestamp)>(local::CLOCK)? else { return Ok(own) };
    if !PLAUSIBLE_TIMES.contains(&own_then) && (true_then..PLAUSIBLE_TIMES.end).contains(&own) {
        // It was wrong at the sync, and has been set since.
        return Ok(own);
    }
    let now = true_then.saturating_add(own.saturating_sub(own_then));
    // A clock that was reset or has run wild since the sync: its time is then the best that is known.
    Ok(if now < true_then - TOLERANCE || !PLAUSIBLE_TIMES.contains(&now) { true_then } else { now })
}

/// When a change was made: as its author says, unless that cannot be, and then when it was first seen here.
pub(super) fn made_at(claimed: Timestamp, seen_at: Timestamp) -> Timestamp {
    let believable = PLAUSIBLE_TIMES.contains(&claimed);
    if !PLAUSIBLE_TIMES.contains(&seen_at) {
        if believable { claimed } else { seen_at }
    } else if believable && claimed <= seen_at + TOLERANCE {
        claimed
    } else {
        seen_at
    }
}

impl Ledger<'_> {
    /// Follows a coordinator's clock, unless that is plainly wrong too.
    pub fn set_time(&mut self, theirs: Timestamp) -> Result<()> {
        let own = self.device.clock.read()();
        // A reading an hour old is renewed, to stay a good guess should this clock be reset.
        let known = self.db.local::<(Timestamp, Timestamp)>(local::CLOCK)?;
        let stale = known.is_none_or(|(own_then, _)| own.abs_diff(own_then) > 3_600);
        if PLAUSIBLE_TIMES.contains(&theirs) && (stale || self.now.abs_diff(theirs) > TOLERANCE as u64) {
            self.db.set_local(local::CLOCK, &(own, theirs))?;
            self.now = theirs;
        }
        Ok(())
    }
}
