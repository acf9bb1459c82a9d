//! The word and conjugacy problems in braid groups and other Garside groups.

mod error;

pub use error::{Error, Result};
