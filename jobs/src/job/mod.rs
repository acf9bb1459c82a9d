//! A search that persists in a directory, and continues from its last checkpoint.
//!
//! The *record* of a job holds every sealed level. A checkpoint in the middle of a level adds the
//! candidates found so far, which are dropped again once that level is sealed. The index is not
//! stored: it is rebuilt from the record.

mod journal;
mod record;
mod state;
mod verify;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

pub(crate) use journal::Journal;
pub(crate) use record::Record;
use state::State;
pub use state::Status;
pub use verify::verify;

use crate::directory::JobDir;
use crate::exchange::Peers;
use crate::workers::lock;
use crate::{Error, Exchange};

/// The directory of one search, open for writing. See [`Settings::job`](crate::Settings::job).
pub struct Job {
    path: PathBuf,
    /// Taken by the search, which unlocks it when it returns.
    directory: Mutex<Option<JobDir>>,
    interval: Option<Duration>,
}

impl Job {
    /// Opens the job in `path`, or creates it. All processes call this together.
    ///
    /// The description says what is computed. A directory that has another one, or holds anything
    /// else, is refused and left as it is.
    pub fn open(
        path: &Path,
        description: &[u8],
        exchange: Option<&dyn Exchange>,
    ) -> Result<Self, Error> {
        let directory = JobDir::open(path, description, Peers::new(exchange))?;
        Ok(Job {
            path: path.into(),
            directory: Mutex::new(Some(directory)),
            interval: None,
        })
    }

    /// Sets the time between checkpoints. By default it is a tenth of the time since the start,
    /// but at least a second and at most a minute.
    #[must_use]
    pub fn checkpoint_every(self, interval: Option<Duration>) -> Self {
        Job { interval, ..self }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Marks the job as finished if it got its answer without a search. All processes call this
    /// together.
    pub fn finish(&self, exchange: Option<&dyn Exchange>) -> Result<(), Error> {
        let Some(mut directory) = lock(&self.directory).take() else {
            return Ok(());
        };
        let own = directory.store.reader();
        let checkpoint = directory.inherited.first().unwrap_or(&own).checkpoint();
        if checkpoint.state().is_empty() {
            directory.commit(&State::without_search().encode(), Peers::new(exchange))?;
        }
        Ok(())
    }
}
