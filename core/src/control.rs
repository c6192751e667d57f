//! Progress and cancellation for work that takes a while.

use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use crate::{Error, Result};

/// How far some work has got.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
#[non_exhaustive]
pub struct WorkProgress {
    /// What is being counted: `rows`, `cases`, `changes` or `bytes`.
    pub unit: String,
    pub done: i64,
    pub total: Option<i64>,
}

/// Clones share one cancellation, so another thread can stop the work. What was finished by then is kept.
#[derive(Clone, Default)]
pub struct Control {
    pub(crate) cancellation: CancellationToken,
    listener: Option<Arc<dyn Fn(WorkProgress) + Send + Sync>>,
}

impl Control {
    pub fn with_listener(listener: impl Fn(WorkProgress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..Self::default() }
    }

    pub fn cancel(&self) {
        self.cancellation.cancel();
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancellation.is_cancelled()
    }

    /// Reports progress, and fails if the work was cancelled. The device must not be locked: the listener may call it.
    pub(crate) fn proceed(&self, unit: &str, done: usize, total: Option<usize>) -> Result<()> {
        if let Some(listener) = &self.listener {
            listener(WorkProgress { unit: unit.to_owned(), done: done as i64, total: total.map(|total| total as i64) });
        }
        if self.is_cancelled() { Err(Self::cancelled()) } else { Ok(()) }
    }

    pub(crate) fn cancelled() -> Error {
        Error::cancelled("cancelled; what was finished is kept")
    }
}
