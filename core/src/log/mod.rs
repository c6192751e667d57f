//! Signed Automerge changes, one small document for each case. Nothing else in the crate knows Automerge.

mod admission;
mod attachment;
mod bounds;
mod change;
mod envelope;
mod history;
mod kind;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use admission::{Admitted, admit};
pub(crate) use attachment::{Attachment, BlobHasher, Class, SALT};
pub(crate) use change::{Change, Writes};
pub(crate) use envelope::Envelope;
pub(crate) use history::{Entry, History};
pub(crate) use kind::{Address, Audience, Kind};
pub(crate) use value::Value;
