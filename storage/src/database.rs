//! A sled database that can be closed safely and gives its memory back.

use std::path::Path;

/// The unit of sled's log. Values above a quarter of it become blobs.
const LOG_UNIT: usize = 4096;

/// Holds a database until a write fails.
pub(crate) struct Database(Option<sled::Db>);

impl Database {
    pub(crate) fn open(path: &Path) -> sled::Result<Self> {
        let configuration = sled::Config::new().path(path).segment_size(LOG_UNIT);
        Ok(Self(Some(configuration.flush_every_ms(None).open()?)))
    }

    fn inner(&self) -> &sled::Db {
        self.0
            .as_ref()
            .expect("a database is not used after a failed write")
    }

    pub(crate) fn get(&self, key: u8) -> sled::Result<Option<sled::IVec>> {
        self.inner().get([key])
    }

    pub(crate) fn insert(&mut self, key: u8, value: Vec<u8>) -> sled::Result<()> {
        // When a blob cannot be written, sled keeps its place in the log reserved, and dropping
        // the database then waits for ever.
        let outcome = self.inner().insert([key], value);
        outcome
            .map(drop)
            .inspect_err(|_| std::mem::forget(self.0.take()))
    }

    pub(crate) fn close(self) -> sled::Result<()> {
        self.inner().flush().map(drop)
    }
}

impl Drop for Database {
    /// Sled frees values two epochs late, and its few operations here would hardly advance them.
    fn drop(&mut self) {
        self.0 = None;
        for _ in 0..4 {
            crossbeam_epoch::pin().flush();
        }
    }
}
