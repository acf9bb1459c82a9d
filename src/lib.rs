//! The word and conjugacy problems in braid groups and other Garside groups.

pub mod braid;
mod error;
mod notation;
pub mod raag;
mod random;

pub use error::{Error, Result};
pub use notation::{Notation, Printer, Reader, Word, read_text, read_text_file};
pub use random::Random;
