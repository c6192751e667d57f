//! Everything that a phone needs to ask for, find and give help without a network.

pub mod codebook;
mod error;
pub mod exchange;
pub mod geo;
pub mod guidance;
mod ids;
mod language;
pub mod map;
pub mod photo;
pub mod rank;
pub mod route;
pub mod terrain;

pub use error::{Error, Result};
pub use ids::{BlobId, CaseId, DeviceId};
pub use language::Language;

/// Seconds since 1970-01-01 UTC.
pub type Timestamp = i64;

#[cfg(feature = "uniffi")]
uniffi::setup_scaffolding!();

#[cfg(test)]
mod testing;
