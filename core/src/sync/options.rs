//! What a sync may cost, and what it did.

use serde::Serialize;

use crate::log::Class;
use crate::{DeviceId, Error, Result, Role};

/// The bulkiest things to move. Whatever is left waits for a sync that allows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[non_exhaustive]
pub enum Bulk {
    Texts,
    Thumbnails,
    Photos,
    Maps,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct SyncOptions {
    /// Any device of the incident that is serving. Without it, the relay that the invitation names.
    #[cfg_attr(feature = "uniffi", uniffi(default))]
    pub url: Option<String>,
    /// Stop after this long, keeping what was done.
    #[cfg_attr(feature = "uniffi", uniffi(default))]
    pub seconds: Option<i32>,
    /// Stop near this many bytes of messages, both ways together.
    #[cfg_attr(feature = "uniffi", uniffi(default))]
    pub bytes: Option<i64>,
    /// Everything, if it is not given.
    #[cfg_attr(feature = "uniffi", uniffi(default))]
    pub up_to: Option<Bulk>,
}

impl SyncOptions {
    pub(super) fn check(&self) -> Result<()> {
        if self.seconds.is_some_and(|seconds| seconds < 1) || self.bytes.is_some_and(|bytes| bytes < 2_048) {
            return Err(Error::invalid(
                "a sync needs a deadline of at least 1 second and a budget of at least 2,048 bytes",
            ));
        }
        Ok(())
    }

    pub(super) fn largest_class(&self) -> Class {
        match self.up_to {
            Some(Bulk::Texts) => Class::TEXT,
            Some(Bulk::Thumbnails) => Class::THUMBNAIL,
            Some(Bulk::Photos) => Class::PHOTO,
            Some(Bulk::Maps) | None => Class(u8::MAX),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct SyncReport {
    pub peer: DeviceId,
    pub peer_role: Role,
    /// Changes that were new to the peer, and to this device.
    pub sent: i64,
    pub received: i64,
    pub blobs_sent: i64,
    pub blobs_received: i64,
    /// Of messages, without TLS and HTTP.
    pub bytes_up: i64,
    pub bytes_down: i64,
    pub round_trips: i64,
    /// Changes that either side refused. The device's status lists the reasons.
    pub refused: i64,
    /// The peer had lost data since they last met, and was refilled.
    pub peer_was_restored: bool,
    /// False if the deadline or the budget ended it.
    pub complete: bool,
    /// Blobs known to be still to move between the two.
    pub blobs_left: i64,
}

impl SyncReport {
    pub(super) fn nothing(peer: &super::Peer) -> Self {
        Self {
            peer: peer.id(),
            peer_role: peer.role(),
            sent: 0,
            received: 0,
            blobs_sent: 0,
            blobs_received: 0,
            bytes_up: 0,
            bytes_down: 0,
            round_trips: 0,
            refused: 0,
            peer_was_restored: false,
            complete: false,
            blobs_left: 0,
        }
    }
}
