//! The first failure in a cluster, as one process knows it.

use std::sync::{Condvar, Mutex};
use std::time::Duration;

use crate::error::{Error, Result};

/// How often a waiting thread looks for a failure.
pub(crate) const POLL: Duration = Duration::from_millis(20);

/// Which process did what.
#[derive(Clone)]
pub(crate) struct Fault {
    pub(crate) rank: usize,
    pub(crate) what: String,
}

/// Keeps the first fault only, since later ones are its consequences.
pub(crate) struct Health {
    addresses: Vec<String>,
    fault: Mutex<Option<Fault>>,
    reported: Condvar,
}

impl Health {
    pub(crate) fn new(addresses: Vec<String>) -> Self {
        Self {
            addresses,
            fault: Mutex::new(None),
            reported: Condvar::new(),
        }
    }

    /// Records a fault unless there is one, and returns the error for the first.
    pub(crate) fn report(&self, rank: usize, what: impl Into<String>) -> Error {
        let mut fault = self.fault.lock().expect("no holder panics");
        self.reported.notify_all();
        self.error(
            fault
                .get_or_insert(Fault {
                    rank,
                    what: what.into(),
                })
                .clone(),
        )
    }

    /// The fault, as soon as there is one within `patience`.
    pub(crate) fn wait(&self, patience: Duration) -> Option<Fault> {
        let fault = self.fault.lock().expect("no holder panics");
        let waited = self
            .reported
            .wait_timeout_while(fault, patience, |fault| fault.is_none());
        waited.expect("no holder panics").0.clone()
    }

    pub(crate) fn check(&self) -> Result<()> {
        let fault = self.fault.lock().expect("no holder panics").clone();
        fault.map_or(Ok(()), |fault| Err(self.error(fault)))
    }

    fn error(&self, Fault { rank, what }: Fault) -> Error {
        Error::Peer {
            rank,
            address: self.addresses.get(rank).cloned().unwrap_or_default(),
            what,
        }
    }
}
