//! The command, used from outside.

#[path = "../common/mod.rs"]
mod common;
mod conjugate;
mod enumerate;
mod input;
mod structure;
mod words;
