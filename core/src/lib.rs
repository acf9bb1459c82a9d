//! Everything in `garside` that is compiled once for each kernel.
//!
//! A *kernel* is one implementation of the [`Garside`](structure::Garside) trait: the simple
//! elements of one family of groups, in one width of register. Normal forms and summit graphs are
//! generic over it, and [`Engine`](engine::Engine) hides it from the rest of the library.
//!
//! This crate is internal to `garside`, and may change in any release.

mod blocks;
pub mod engine;
pub mod form;
pub mod letters;
mod renumbered;
pub mod simple;
pub mod structure;
pub mod summit;
pub mod watch;
pub mod wreath;

/// Why a request was refused.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    /// It makes no sense.
    #[error("{0}")]
    Input(String),
    /// It lies past a stated limit.
    #[error("{0}")]
    Limit(String),
}

/// The greatest common divisor.
pub fn gcd(a: usize, b: usize) -> usize {
    if a == 0 { b } else { gcd(b % a, a) }
}
