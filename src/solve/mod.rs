//! The questions, one file or folder for each, and what they share: summit graphs as searches, paths
//! in them, and the cascade of filters that decides conjugacy.

pub(crate) mod cascade;
pub(crate) mod centralizer;
pub(crate) mod classes;
pub(crate) mod components;
pub(crate) mod conjugacy;
pub(crate) mod conjugator;
pub(crate) mod decomposition;
pub(crate) mod description;
mod generators;
pub(crate) mod graph;
pub(crate) mod inspection;
mod loops;
mod minimal;
pub(crate) mod parabolic;
pub(crate) mod paths;
mod persist;
mod pieces;
mod positive;
pub(crate) mod pure;
mod quotient;
pub(crate) mod root;
mod rotation;
pub(crate) mod simultaneous;
pub(crate) mod summit;
pub(crate) mod summit_set;
pub(crate) mod twisted;
mod word_invariants;
mod word_problem;
mod wreath;
