//! Summit sets as graphs: sliding into them, their arrows and their symmetries.
//!
//! Sources: Gebhardt and González-Meneses, *Solving the conjugacy problem in Garside groups by
//! cyclic sliding* ("the sliding paper"), and Birman, Gebhardt and González-Meneses, *Conjugacy in
//! Garside groups II: structure of the ultra summit set* ("the USS paper").

mod arrows;
mod atoms;
mod bulk;
mod circuit;
mod circuit_step;
mod colour;
mod graph;
mod neighbour_keys;
mod orbit;
mod periodic;
mod rho;
mod shape;
mod sliding;
mod split;
pub(crate) mod stored;

pub use colour::Colours;
pub(crate) use graph::OrbitGraph;
pub use graph::{Neighbours, PackedArrow, SummitGraph};
pub use shape::SummitKind;
pub(crate) use sliding::slide_to_circuit;
