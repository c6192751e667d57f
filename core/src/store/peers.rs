//! Where sync with each peer left off, and the blobs still to move between them.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::blobs::{BLOB_COLUMNS, WITH_CASE};
use super::{Blob, Db, decode, encode};
use crate::log::Class;
use crate::{DeviceId, Result};

impl Db<'_> {
    /// A state that cannot be read is as good as none: the peers then compare their sets afresh.
    pub fn peer<T: DeserializeOwned>(&self, peer: DeviceId) -> Result<Option<T>> {
        let state: Option<Vec<u8>> = self.one("SELECT state FROM peers WHERE id = ?", [peer], |row| row.get(0))?;
        Ok(state.and_then(|state| decode(&state).ok()))
    }

    pub fn set_peer(&self, peer: DeviceId, state: &impl Serialize) -> Result<()> {
        let sql = "INSERT INTO peers VALUES (?1, ?2) ON CONFLICT DO UPDATE SET state = ?2 WHERE state != ?2";
        self.run(sql, (peer, encode(state)?)).map(drop)
    }

    pub fn forget_peer(&self, peer: DeviceId) -> Result<()> {
        self.run("DELETE FROM errands WHERE peer = ?", [peer])?;
        self.run("DELETE FROM peers WHERE id = ?", [peer]).map(drop)
    }

    /// Makes this store and every peer meet as strangers, whoever calls, so that what it has lost comes back.
    pub fn declare_loss(&self) -> Result<()> {
        self.run("UPDATE marks SET tag = ?", [crate::random::tag()])?;
        self.run("DELETE FROM peers", []).map(drop)
    }

    pub fn add_errand(&self, peer: DeviceId, blob: &Blob, give: bool) -> Result<()> {
        self.run("INSERT OR REPLACE INTO errands VALUES (?, ?, ?, ?)", (peer, blob.class.0, blob.row, give)).map(drop)
    }

    pub fn fetch_from_any_peer(&self, blob: &Blob) -> Result<()> {
        self.run("UPDATE blobs SET dropped = 0 WHERE row = ?", [blob.row])?;
        self.run("INSERT OR REPLACE INTO errands SELECT id, ?, ?, 0 FROM peers", (blob.class.0, blob.row)).map(drop)
    }

    pub fn finish_errand(&self, peer: DeviceId, blob: &Blob) -> Result<()> {
        self.run("DELETE FROM errands WHERE peer = ? AND blob_row = ?", (peer, blob.row)).map(drop)
    }

    /// Visits each blob up to a class, smallest class first, with whether it is to be given.
    pub fn errands(
        &self,
        peer: DeviceId,
        up_to: Class,
        mut visit: impl FnMut(Blob, bool) -> Result<bool>,
    ) -> Result<()> {
        let sql = format!(
            "SELECT {BLOB_COLUMNS}, give FROM errands CROSS JOIN blobs ON blobs.row = blob_row {WITH_CASE}
             WHERE peer = ? AND errands.class <= ? ORDER BY errands.class, blob_row"
        );
        self.each(&sql, (peer, up_to.0), |row| visit(Blob::read(row)?, row.get(8)?)).map(drop)
    }

    pub fn errand_count(&self, peer: DeviceId) -> Result<i64> {
        self.count("SELECT count(*) FROM errands WHERE peer = ?", [peer])
    }
}
