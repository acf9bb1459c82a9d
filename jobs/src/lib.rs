//! One breadth-first search over opaque keys: in memory, spilled to disk, or spread over processes.
//!
//! This crate is internal to `garside`, and may change in any release.
//!
//! The search goes level by level, with delayed duplicate detection. A vertex is stored with the
//! hash of its key and a link to its parent. The least link wins and every level is sorted by
//! hash, so neither the order of the vertices nor the spanning tree depends on the number of
//! threads or processes, on the memory budget, or on where the search was interrupted.
//!
//! ```
//! use garside_jobs::{Arrows, Goal, Graph, Outcome, Settings, search};
//!
//! /// The residues modulo 101, with an arrow from x to 2x.
//! struct Doubling;
//!
//! impl Graph for Doubling {
//!     fn key_words(&self) -> usize {
//!         1
//!     }
//!     fn expand(&self, _side: usize, keys: &[u64], out: &mut Arrows) {
//!         for x in keys {
//!             out.targets().push(2 * x % 101);
//!             out.close_vertex(1);
//!         }
//!     }
//! }
//!
//! let found = search(&Doubling, &Goal::Enumerate { root: vec![1] }, &Settings::default())?;
//! assert_eq!((found.outcome(), found.size()), (&Outcome::Complete, 100));
//! assert_eq!(found.path(&Doubling, &[4])?, Some(vec![vec![1], vec![2], vec![4]]));
//! # Ok::<(), garside_jobs::Error>(())
//! ```

#[macro_use]
mod entry;

mod batch;
mod budget;
mod directory;
mod engine;
mod error;
mod exchange;
mod graph;
mod job;
mod list;
mod search;
mod settings;
#[cfg(test)]
mod tests;
mod trace;
mod visited;
mod workers;

pub use batch::{
    Answers, Batch, BatchJob, Item, Items, Tally, batch_note, run_batch, verify_batch,
};
pub use budget::default_memory;
pub use directory::description;
pub use error::Error;
pub use exchange::{Arrived, Exchange, Message};
pub use garside_storage as storage;
pub use graph::{Arrows, Goal, Graph};
pub use job::{Job, Status};
pub use list::{Destination, Formatter, Mark, Sink, TakeText};
pub use search::{Block, Outcome, Reason, Search, Vertex, search};
pub use settings::{Progress, Settings};
