//! What processes must agree on, and how long they wait for each other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The conditions on which a process takes part in a cluster.
#[derive(Clone, Debug)]
pub struct Terms {
    /// The version of the messages and files. A peer with another one is refused.
    pub version: String,
    /// What is computed. A peer with another job is refused.
    pub job: Vec<u8>,
    /// How long to wait for all peers at the start.
    pub arrival: Duration,
    /// How long a peer may be silent before it counts as lost. A busy peer is not silent.
    pub silence: Duration,
    /// Ends the wait for peers when raised.
    pub stop: Option<Arc<AtomicBool>>,
}

impl Default for Terms {
    fn default() -> Self {
        Self {
            version: String::new(),
            job: Vec::new(),
            arrival: Duration::from_secs(120),
            silence: Duration::from_secs(30),
            stop: None,
        }
    }
}

impl Terms {
    pub(crate) fn is_stopped(&self) -> bool {
        self.stop
            .as_ref()
            .is_some_and(|stop| stop.load(Ordering::Relaxed))
    }
}
