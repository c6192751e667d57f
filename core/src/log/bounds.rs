//! Bounds what an Automerge change expands to. Its columns are run-length encoded, so a dozen bytes can claim 2⁶³
//! operations, and the decoder would try them all.

use super::change::MOST_PARENTS;
use crate::{Error, Result};

pub(crate) const MOST_WRITES: u64 = 256;
const UNCOMPRESSED_CHANGE: u8 = 1;

pub(super) fn check(change: &[u8]) -> Result<()> {
    scan(Reader(change)).ok_or_else(|| {
        Error::invalid(format!("the change is damaged, or has over {MOST_WRITES} writes or {MOST_PARENTS} parents"))
    })
}

fn scan(mut change: Reader) -> Option<()> {
    let _magic_and_checksum = change.take(8)?;
    require(change.take(1)? == [UNCOMPRESSED_CHANGE])?;
    require(change.unsigned()? == change.0.len() as u64)?;
    let parents = change.at_most(MOST_PARENTS as u64)?;
    change.take(parents * 32)?;
    let _actor = change.prefixed()?;
    let (_sequence, _start, _time) = (change.unsigned()?, change.at_most(u32::MAX.into())?, change.signed()?);
    let _message = change.prefixed()?;
    for _other_actor in 0..change.unsigned()? {
        change.prefixed()?;
    }
    let columns: Option<Vec<_>> =
        (0..change.at_most(32)?).map(|_| Some((change.unsigned()?, change.unsigned()?))).collect();
    let room = change.0.len() as u64;
    columns?
        .into_iter()
        .try_for_each(|(specification, length)| scan_column(specification, Reader(change.take(length)?), room))
}

fn scan_column(specification: u64, mut column: Reader, room: u64) -> Option<()> {
    const PREDECESSORS: u64 = 7;
    let (id, deflated, encoding) = (specification >> 4, specification & 8 != 0, specification & 7);
    require(!deflated)?;
    // The columns under the predecessors' group hold several values for each write.
    let mut allowance =
        if id == PREDECESSORS && encoding != 0 { MOST_WRITES * MOST_PARENTS as u64 } else { MOST_WRITES };
    while !column.0.is_empty() {
        let (run, spelled_out) = match encoding {
            7 => return Some(()),
            4 => (column.unsigned()?, 0),
            _ => match column.signed()? {
                0 => (column.unsigned()?, 0),
                repeats @ 1.. => (repeats.unsigned_abs(), 1),
                literals => (literals.unsigned_abs(), literals.unsigned_abs()),
            },
        };
        allowance = allowance.checked_sub(run)?;
        for _ in 0..spelled_out {
            match encoding {
                0 => drop(column.at_most(MOST_PARENTS as u64)?),
                3 => require(column.signed()?.unsigned_abs() <= u32::MAX.into())?,
                5 => drop(column.prefixed()?),
                6 => require(column.unsigned()? >> 4 <= room)?,
                _ => drop(column.unsigned()?),
            }
        }
    }
    Some(())
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: u64) -> Option<&'a [u8]> {
        self.0.split_off(..usize::try_from(length).ok()?)
    }

    fn prefixed(&mut self) -> Option<&'a [u8]> {
        let length = self.unsigned()?;
        self.take(length)
    }

    fn unsigned(&mut self) -> Option<u64> {
        leb128::read::unsigned(&mut self.0).ok()
    }

    fn signed(&mut self) -> Option<i64> {
        leb128::read::signed(&mut self.0).ok()
    }

    fn at_most(&mut self, most: u64) -> Option<u64> {
        self.unsigned().filter(|&number| number <= most)
    }
}
