//! Methods that are special to braids and work on words rather than on normal forms.
//!
//! A plain word is a slice of signed 1-based indices: `[1, -2]` is σ₁σ₂⁻¹.

pub(crate) mod bands;
mod curves;
mod dynnikov;
pub(crate) mod equality;
mod fingerprint;
mod handles;
pub(crate) mod invariants;
pub(crate) mod letters;
pub(crate) mod periodic;
mod redressing;
mod symmetric;

pub use crate::picture::braid::{diagram, draw};
pub(crate) use curves::Trajectories;
pub use dynnikov::{Coordinate, dynnikov};
pub use handles::{compare, reduce_handles, shorten};
pub use letters::spell;
pub use redressing::{Redressing, redress};
