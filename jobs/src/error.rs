//! What can go wrong in a search.

use std::io;
use std::path::PathBuf;

/// A failure of a search. Being stopped by a limit is an [`Outcome`](crate::Outcome), not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A spill file could not be created, written or read.
    #[error("cannot spill to {}: {source}", directory.display())]
    Spill {
        /// Where the spill files are.
        directory: PathBuf,
        /// The cause.
        source: io::Error,
    },
    /// The job directory could not be read or written.
    #[error(transparent)]
    Storage(#[from] garside_storage::Error),
    /// The worker threads could not be started.
    #[error("cannot start the worker threads: {0}")]
    Threads(String),
    /// The exchange with the other processes failed.
    #[error("{0}")]
    Exchange(io::Error),
    /// The graph broke the contract of [`Graph`](crate::Graph).
    #[error("the graph is inconsistent: {0}")]
    Graph(&'static str),
}
