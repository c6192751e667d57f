//! The messages of sync: a version byte, a byte that says how the rest is packed, and Protocol Buffers. Fields that
//! a release does not know are passed over, so new ones need no new version.

use prost::Message;
use serde::{Deserialize, Serialize};

use crate::geo::Bounds;
use crate::store::{Blob, Mark};
use crate::{BlobId, CaseId, Error, Result};

const VERSION: u8 = 1;
const PLAIN: u8 = 0;
const ZSTD: u8 = 1;
/// Followed by a number for the kind of error, and its reason.
const FAILURE: u8 = 2;

/// Before and after decompression.
pub const LARGEST_MESSAGE: usize = 1024 * 1024;
pub(super) const LARGEST_PAGE: usize = 512 * 1024;
/// The most entries in any one list of a message.
pub(super) const MOST_ITEMS: usize = 8_192;

/// Places in one store's feed.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Message)]
pub(super) struct Cursors {
    #[prost(int64, tag = "1")]
    pub urgent: i64,
    #[prost(int64, tag = "2")]
    pub ordinary: i64,
    #[prost(int64, tag = "3")]
    pub blobs: i64,
}

impl Cursors {
    pub fn all_at(seq: i64) -> Self {
        Self { urgent: seq, ordinary: seq, blobs: seq }
    }
}

/// Part of a blob. With no bytes it is an offer, or with a length a wish.
#[derive(Clone, PartialEq, Message)]
pub(super) struct Part {
    #[prost(bytes = "vec", tag = "1")]
    pub case: Vec<u8>,
    #[prost(bytes = "vec", tag = "2")]
    pub blob: Vec<u8>,
    #[prost(uint32, tag = "3")]
    pub start: u32,
    #[prost(bytes = "vec", tag = "4")]
    pub bytes: Vec<u8>,
    #[prost(uint32, tag = "5")]
    pub length: u32,
}

impl Part {
    /// What a part costs besides its bytes.
    pub const OVERHEAD: usize = 48;

    pub fn of(blob: &Blob, start: i64, bytes: Vec<u8>) -> Self {
        Self { case: blob.case.0.to_vec(), blob: blob.id.0.to_vec(), start: start as u32, bytes, length: 0 }
    }

    pub fn key(&self) -> Result<(CaseId, BlobId)> {
        Ok((self.case.as_slice().try_into()?, self.blob.as_slice().try_into()?))
    }
}

/// Data on its way, in a message or a bundle.
#[derive(Clone, PartialEq, Message)]
pub(super) struct Load {
    #[prost(bytes = "vec", repeated, tag = "1")]
    pub credentials: Vec<Vec<u8>>,
    /// No credential was left out in the belief that the receiver has it.
    #[prost(bool, tag = "2")]
    pub all_credentials: bool,
    #[prost(bytes = "vec", repeated, tag = "3")]
    pub changes: Vec<Vec<u8>>,
    #[prost(message, repeated, tag = "4")]
    pub parts: Vec<Part>,
}

impl Load {
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.parts.is_empty()
    }
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Ask {
    /// Random for each contact. What it brings is not fed back to it.
    #[prost(sfixed64, tag = "1")]
    pub session: i64,
    #[prost(uint32, tag = "2")]
    pub round: u32,
    /// The answering store's mark in its last answer.
    #[prost(message, optional, tag = "3")]
    pub mark: Option<Mark>,
    /// South, west, north and east, or nothing for everywhere.
    #[prost(double, repeated, tag = "4")]
    pub area: Vec<f64>,
    /// The bytes that the answer should carry at most.
    #[prost(uint32, tag = "5")]
    pub room: u32,
    #[prost(message, optional, tag = "6")]
    pub load: Option<Load>,
    #[prost(message, optional, tag = "7")]
    pub pull: Option<Cursors>,
    #[prost(bool, tag = "8")]
    pub want_all_credentials: bool,
    #[prost(bool, tag = "9")]
    pub want_count: bool,
    /// A negentropy message.
    #[prost(bytes = "vec", tag = "10")]
    pub compare: Vec<u8>,
    #[prost(bool, tag = "11")]
    pub compare_urgent_only: bool,
    /// Ids, end to end.
    #[prost(bytes = "vec", tag = "12")]
    pub want_changes: Vec<u8>,
    #[prost(bytes = "vec", tag = "13")]
    pub want_cases: Vec<u8>,
    #[prost(message, repeated, tag = "14")]
    pub want_parts: Vec<Part>,
}

impl Ask {
    pub fn area(&self) -> Result<Option<Bounds>> {
        match self.area[..] {
            [] => Ok(None),
            [south, west, north, east] => Bounds { south, west, north, east }.checked().map(Some),
            _ => Err(Error::invalid("an area has four edges")),
        }
    }
}

#[derive(Clone, PartialEq, Message)]
pub(super) struct Refused {
    #[prost(uint32, tag = "1")]
    pub index: u32,
    #[prost(string, tag = "2")]
    pub reason: String,
}

/// Sent only once all that it acknowledges is on disk.
#[derive(Clone, PartialEq, Message)]
pub(super) struct Answer {
    #[prost(sfixed64, tag = "1")]
    pub session: i64,
    #[prost(uint32, tag = "2")]
    pub round: u32,
    #[prost(message, optional, tag = "3")]
    pub mark: Option<Mark>,
    /// The mark in the ask is not in this store's history, so no cursor means anything.
    #[prost(bool, tag = "4")]
    pub lost: bool,
    #[prost(int64, tag = "5")]
    pub now: i64,
    #[prost(uint32, tag = "6")]
    pub new_changes: u32,
    #[prost(message, repeated, tag = "7")]
    pub refused: Vec<Refused>,
    /// Some change's author is unknown here: send the load again with all its credentials.
    #[prost(bool, tag = "8")]
    pub unknown_authors: bool,
    /// For each part in the ask, the bytes now held, or `WHOLE` or `UNWANTED`.
    #[prost(sint64, repeated, tag = "9")]
    pub held: Vec<i64>,
    #[prost(message, optional, tag = "10")]
    pub load: Option<Load>,
    #[prost(message, optional, tag = "11")]
    pub pulled: Option<Cursors>,
    #[prost(bool, tag = "12")]
    pub more_changes: bool,
    #[prost(bool, tag = "13")]
    pub more_blobs: bool,
    #[prost(int64, tag = "14")]
    pub count: i64,
    #[prost(bytes = "vec", tag = "15")]
    pub compare: Vec<u8>,
    /// How many of the wanted changes were dealt with.
    #[prost(uint32, tag = "16")]
    pub served: u32,
}

impl Answer {
    pub const WHOLE: i64 = -1;
    pub const UNWANTED: i64 = -2;
}

pub(super) fn encode(message: &impl Message) -> Vec<u8> {
    let fields = message.encode_to_vec();
    match zstd::bulk::compress(&fields, 3) {
        Ok(packed) if packed.len() < fields.len() => [&[VERSION, ZSTD], packed.as_slice()].concat(),
        _ => plain(&fields),
    }
}

pub(super) fn plain(fields: &[u8]) -> Vec<u8> {
    [&[VERSION, PLAIN], fields].concat()
}

/// An error as a message, which the other side raises in turn.
pub fn encode_failure(error: &Error) -> Vec<u8> {
    let kind = match error {
        Error::NotAllowed { .. } => 1,
        Error::Invalid { .. } => 2,
        _ => 0,
    };
    [&[VERSION, FAILURE, kind], error.to_string().as_bytes()].concat()
}

pub(super) fn failure_in(message: &[u8]) -> Option<Error> {
    let [VERSION, FAILURE, kind, reason @ ..] = message else { return None };
    let reason = format!("the other side says: {}", printable(&String::from_utf8_lossy(reason)));
    Some(match kind {
        1 => Error::not_allowed(reason),
        2 => Error::invalid(reason),
        _ => Error::network(reason),
    })
}

pub(super) fn decode<M: Message + Default>(bytes: &[u8], limit: usize) -> Result<M> {
    let too_large = || Error::invalid(format!("the message is damaged, or is over {limit} bytes"));
    let unpacked;
    let plain = match bytes {
        _ if bytes.len() > limit => return Err(too_large()),
        [VERSION, PLAIN, plain @ ..] => plain,
        [VERSION, ZSTD, packed @ ..] => {
            unpacked = zstd::bulk::decompress(packed, limit).map_err(|_| too_large())?;
            &unpacked
        }
        [version, _, ..] if *version > VERSION => return Err(Error::newer("the message", version)),
        _ => return Err(failure_in(bytes).unwrap_or_else(|| Error::invalid("the message is damaged"))),
    };
    M::decode(plain).map_err(|error| Error::invalid(format!("the message is damaged: {error}")))
}

/// Another device's words, made fit for a terminal and a log.
pub(super) fn printable(reason: &str) -> String {
    reason.chars().filter(|symbol| !symbol.is_control()).take(300).collect()
}
