//! What can go wrong between processes.

use std::io;

/// The result of an operation on a cluster.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a cluster could not start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The list of hosts, the rank or the secret cannot be used.
    #[error("{0}")]
    Setup(String),
    /// Some host is not a loopback address, and no secret was given.
    #[error("a cluster that reaches beyond this machine needs a shared secret")]
    NoSecret,
    /// A peer failed, died, fell silent, never arrived, or refused this process.
    #[error("process {rank} ({address}) {what}")]
    Peer {
        /// The number of that peer.
        rank: usize,
        /// Where it is.
        address: String,
        /// What it did, as the rest of a sentence.
        what: String,
    },
    /// [`Terms::stop`](crate::Terms::stop) was raised before all peers had arrived.
    #[error("stopped while waiting for the other processes")]
    Stopped,
    /// The operating system refused.
    #[error("cannot {0}: {1}")]
    Io(String, io::Error),
}

pub(crate) const FINISHED_EARLY: &str = "finished before the others";

pub(crate) const FAILED: &str = "failed: ";

impl Error {
    /// Whether a peer gave up by itself, and so has had the chance to say why.
    pub fn is_abort(&self) -> bool {
        matches!(self, Self::Peer { what, .. } if what.starts_with(FAILED))
    }

    /// Whether a peer called [`finish`](crate::Cluster::finish) while this process had more to do.
    pub fn is_early_finish(&self) -> bool {
        matches!(self, Self::Peer { what, .. } if what == FINISHED_EARLY)
    }
}

/// For `map_err`: says what was tried.
pub(crate) fn cannot(action: impl Into<String>) -> impl FnOnce(io::Error) -> Error {
    |cause| Error::Io(action.into(), cause)
}
