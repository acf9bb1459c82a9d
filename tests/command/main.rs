//! The command, used from outside.

#[path = "../common/mod.rs"]
mod common;
mod conjugate;
mod enumerate;
mod input;
mod raag;
mod structure;
mod words;
