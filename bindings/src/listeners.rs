//! Subscriptions, progress and cancellation.

use std::sync::Arc;

use aqala_core::device::Update;
use aqala_core::sync::SyncReport;
use aqala_core::{Control, WorkProgress};

use crate::guarded;

#[uniffi::export(with_foreign)]
pub trait UpdateListener: Send + Sync {
    fn on_update(&self, update: Update);
}

#[uniffi::export(with_foreign)]
pub trait ProgressListener: Send + Sync {
    fn on_progress(&self, progress: WorkProgress);
}

#[uniffi::export(with_foreign)]
pub trait SyncListener: Send + Sync {
    fn on_synced(&self, report: SyncReport);
    /// The link is down, and will be tried again.
    fn on_failure(&self, reason: String);
}

/// An exception in an app's listener arrives as a panic, and must stop neither the work nor later calls.
pub(crate) fn tell(listener: impl FnOnce()) {
    let _ = guarded(|| {
        listener();
        Ok(())
    });
}

/// Passed to a long call, to follow it and to cancel it from another thread.
#[derive(uniffi::Object)]
pub struct Work(Control);

#[uniffi::export]
impl Work {
    #[uniffi::constructor(default(listener))]
    fn new(listener: Option<Arc<dyn ProgressListener>>) -> Self {
        let listening =
            |listener: Arc<dyn ProgressListener>| Control::with_listener(move |it| tell(|| listener.on_progress(it)));
        Self(listener.map(listening).unwrap_or_default())
    }

    /// What was finished is kept.
    fn cancel(&self) {
        self.0.cancel();
    }
}

pub(crate) fn control(work: Option<Arc<Work>>) -> Control {
    work.map(|work| work.0.clone()).unwrap_or_default()
}

/// Updates stop when this is cancelled or released.
#[derive(uniffi::Object)]
pub struct Subscription(pub(crate) aqala_core::device::Subscription);

#[uniffi::export]
impl Subscription {
    fn cancel(&self) {
        self.0.cancel();
    }
}
