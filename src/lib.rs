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
mod element;
mod engine;
mod error;
mod group;
mod notation;
mod picture;
pub mod raag;
mod random;
mod solve;
mod structure;
mod summit;
mod word_problem;

pub use element::Element;
pub use error::{Error, Result};
pub use group::{Group, Structure};
pub use notation::{Notation, Printer, Reader, Word, read_text, read_text_file};
pub use random::Random;
pub use solve::{Arrow, Components, Inspection, NielsenThurston, centralizer, components, inspect};
pub use solve::{Conjugacy, Decider, Export, Method, Options, Progress, Stop, SummitSet};
pub use solve::{Corpus, CorpusSummary, Job, Task, conjugate, enumerate};
pub use structure::Garside;
pub use summit::Set;
pub use word_problem::EqualMethod;
