//! Phone to phone: over any stream of bytes, or by serving on a hotspot.

use aqala_core::sync::SyncReport;
use aqala_core::{DeviceId, Error, Result};
use parking_lot::Mutex;

use crate::guarded;

/// One contact over Bluetooth or any other reliable stream. Pass whatever arrives to `step` and send whatever it
/// returns, starting with a step on nothing, until it is finished.
#[derive(uniffi::Object)]
pub struct Link(pub(crate) Mutex<aqala_core::sync::Link>);

#[uniffi::export]
impl Link {
    fn step(&self, incoming: Vec<u8>) -> Result<Vec<u8>> {
        guarded(|| self.0.lock().step(&incoming))
    }

    fn is_finished(&self) -> bool {
        self.0.lock().is_finished()
    }

    /// Known once the handshake is over.
    fn peer(&self) -> Option<DeviceId> {
        self.0.lock().peer().map(|peer| peer.id())
    }

    /// Only the calling side counts.
    fn report(&self) -> Option<SyncReport> {
        self.0.lock().report()
    }
}

/// Serves until it is stopped or released. Apps announce it themselves, with the platform's service discovery.
#[derive(uniffi::Object)]
pub struct Server(pub(crate) Mutex<Option<aqala_relay::Relay>>);

#[uniffi::export]
impl Server {
    fn url(&self) -> Result<String> {
        guarded(|| {
            self.0.lock().as_ref().map(|relay| relay.url()).ok_or_else(|| Error::conflict("the server has stopped"))
        })
    }

    fn stop(&self) {
        self.0.lock().take();
    }
}
