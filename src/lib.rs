//! The word and conjugacy problems in braid groups and other Garside groups.

pub mod braid;
mod error;
mod notation;
mod random;

pub use error::{Error, Result};
pub use notation::{Notation, Printer, Reader, Word};
pub use random::Random;
