//! The word and conjugacy problems in braid groups and other Garside groups.
//!
//! A [`Group`] makes [`Element`]s from words. [`enumerate`] visits a summit set of an element, and
//! [`conjugate`] decides conjugacy. A conjugator c for (x, y) always satisfies c⁻¹xc = y.
//!
//! ```
//! use garside::{Group, Options, Set, conjugate, enumerate};
//!
//! let b8 = Group::braid(8)?;
//! let x = b8.parse("1 -2 3 -4 5 -6 7")?;
//! assert_eq!(enumerate(&x, Set::Sc, &Options::new())?.size(), 486);
//!
//! let y = x.conjugated_by(&b8.parse("3 3 -6 2")?)?;
//! assert!(conjugate(&x, &y, &Options::new())?.is_conjugate());
//! # Ok::<(), garside::Error>(())
//! ```

mod atomic;
pub mod braid;
mod corpus;
mod element;
mod error;
mod export;
mod group;
mod job;
mod limits;
mod names;
mod notation;
mod options;
pub mod raag;
mod random;
mod solve;
mod table;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use atomic::spare_input;
pub use braid::equality::EqualMethod;
pub use corpus::{Corpus, CorpusSummary, Question};
#[doc(hidden)]
pub use corpus::{Pairs, keys};
pub use element::Element;
#[doc(hidden)]
pub use error::escaped;
pub use error::{Error, JobFault, Result, Stop};
pub use export::Export;
pub use garside_core::structure::Garside;
pub use group::{Group, Structure};
pub use job::{Answer, Job, Task};
pub use notation::{
    Notation, Printer, Reader, SyntaxError, Word, read_standard_input, read_text, read_text_file,
};
pub use options::{Method, Options, Progress};
pub use random::Random;
pub use solve::cascade::Decider;
pub use solve::centralizer::centralizer;
pub use solve::classes::{Membership, classify};
pub use solve::components::{Components, components};
pub use solve::conjugacy::{Conjugacy, conjugate};
pub use solve::decomposition::{Decomposition, Piece, decompose};
pub use solve::graph::Set;
pub use solve::inspection::{Inspection, NielsenThurston, inspect};
pub use solve::parabolic::{Parabolic, parabolic_closure};
pub use solve::pure::pure_conjugate;
pub use solve::root::root;
pub use solve::simultaneous::simultaneous_conjugate;
pub use solve::summit::{Summit, summit};
pub use solve::summit_set::{Arrow, SummitSet, enumerate};
pub use solve::twisted::{twisted_centralizer, twisted_conjugate};
