//! The word and conjugacy problems in braid groups and other Garside groups.

mod error;
mod notation;

pub use error::{Error, Result};
pub use notation::{Notation, Printer, Reader, Word};
