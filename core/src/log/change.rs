//! Automerge changes that put scalars at keys of the root map: the only kind that a case has.

use std::collections::BTreeMap;
use std::num::NonZeroU64;

use automerge::legacy::{Key, ObjectId, Op, OpId, OpType};
use automerge::{ActorId, ChangeHash, ExpandedChange, ScalarValue};

use super::{History, Value, bounds};
use crate::error::contain;
use crate::{Error, Result, Timestamp, random};

pub(crate) type Writes = BTreeMap<String, Value>;

/// More concurrent heads than this come only from abuse; the rest are merged by later changes.
pub(super) const MOST_PARENTS: usize = 32;
const LONGEST_KEY: usize = 64;
/// Automerge's counters end at 2³², and one change that starts near there must not wedge its document.
const HIGHEST_START: u64 = 1 << 31;

#[derive(Debug, Clone)]
pub(crate) struct Change {
    pub hash: [u8; 32],
    pub parents: Vec<[u8; 32]>,
    /// By its author's clock.
    pub time: Timestamp,
    pub writes: Vec<(String, Value)>,
    actor: ActorId,
    start: u64,
}

impl Change {
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        bounds::check(bytes)?;
        let expanded = contain("the change", || {
            let change = automerge::Change::from_bytes(bytes.to_vec());
            Ok(change.map_err(|error| Error::invalid(format!("the change is damaged: {error}")))?.decode())
        })?;
        let mut writes: Vec<(String, Value)> = Vec::with_capacity(expanded.operations.len());
        for operation in expanded.operations {
            let Op { action: OpType::Put(value), obj: ObjectId::Root, key: Key::Map(key), insert: false, .. } =
                operation
            else {
                return Err(Error::invalid("the change does more than set keys of its document"));
            };
            if key.len() > LONGEST_KEY || writes.iter().any(|(written, _)| *written == key) {
                return Err(Error::invalid(format!("the change repeats a key or has one over {LONGEST_KEY} bytes")));
            }
            writes.push((key.to_string(), from_scalar(value)));
        }
        Ok(Self {
            hash: expanded.hash.ok_or_else(|| Error::internal("a decoded change has no hash"))?.0,
            parents: expanded.deps.iter().map(|parent| parent.0).collect(),
            time: expanded.time,
            writes,
            actor: expanded.actor_id,
            start: expanded.start_op.get(),
        })
    }

    /// The change that makes `writes` on top of `history`. Its actor is new and is never used again, so a phone
    /// restored from a backup cannot repeat a sequence number.
    pub fn encode(history: &History, writes: &Writes, time: Timestamp) -> Vec<u8> {
        let overwritten = |key: &str| {
            let writers = history.tips(|entry| entry.change.get(key).is_some());
            writers.into_iter().rev().take(MOST_PARENTS).filter_map(|entry| entry.change.operation_id(key)).collect()
        };
        let operations = writes.iter().map(|(key, value)| Op {
            action: OpType::Put(to_scalar(value)),
            obj: ObjectId::Root,
            key: Key::Map(key.into()),
            pred: overwritten(key),
            insert: false,
        });
        let heads = history.tips(|_| true);
        let next = heads.iter().map(|head| head.change.start + head.change.writes.len() as u64).max().unwrap_or(1);
        let mut deps: Vec<_> = heads.iter().rev().take(MOST_PARENTS).map(|head| ChangeHash(head.change.hash)).collect();
        deps.dedup();
        let change = automerge::Change::from(ExpandedChange {
            operations: operations.collect(),
            actor_id: ActorId::from(random::bytes::<8>().as_slice()),
            hash: None,
            seq: 1,
            start_op: NonZeroU64::new(next.min(HIGHEST_START)).unwrap_or(NonZeroU64::MIN),
            time,
            message: None,
            deps,
            extra_bytes: Vec::new(),
            author: None,
        });
        change.raw_bytes().to_vec()
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.writes.iter().find(|(written, _)| written == key).map(|(_, value)| value)
    }

    fn operation_id(&self, key: &str) -> Option<OpId> {
        let index = self.writes.iter().position(|(written, _)| written == key)?;
        Some(OpId((self.start + index as u64).min(u32::MAX.into()), self.actor.clone()))
    }
}

fn to_scalar(value: &Value) -> ScalarValue {
    match value {
        Value::Null => ScalarValue::Null,
        Value::Flag(flag) => ScalarValue::Boolean(*flag),
        Value::Number(number) => ScalarValue::Int(*number),
        Value::Text(text) => ScalarValue::Str(text.into()),
        Value::Bytes(bytes) => ScalarValue::Bytes(bytes.clone()),
    }
}

pub(super) fn from_scalar(scalar: ScalarValue) -> Value {
    match scalar {
        ScalarValue::Boolean(flag) => Value::Flag(flag),
        ScalarValue::Int(number) => Value::Number(number),
        ScalarValue::Str(text) => Value::Text(text.to_string()),
        ScalarValue::Bytes(bytes) => Value::Bytes(bytes),
        _ => Value::Null,
    }
}
