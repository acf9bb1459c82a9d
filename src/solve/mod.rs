//! Where summit graphs meet the search: enumeration and the conjugacy problem.

mod conjugacy;
mod conjugator;
mod elements;
mod enumeration;
mod export;
mod job;
mod options;
mod paths;

pub use conjugacy::{Conjugacy, Decider, conjugate};
pub use enumeration::{SummitSet, enumerate};
pub use export::Export;
pub use job::{Job, Task};
pub use options::{Method, Options, Progress, Stop};
