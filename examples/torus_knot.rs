//! Adds the torus knot group ⟨x, y | x^p = y^q⟩ from outside the crate, and computes in it.
//!
//! Run it with `cargo run --example torus_knot`. docs/new-groups.md explains it.

use garside::{Garside, Group, Options, Set, conjugate, enumerate};

/// The group whose atoms 0 and 1 are x and y, with Δ = x^p = y^q. Both exponents are at least 2.
pub struct TorusKnot {
    /// p and q.
    pub exponents: [u32; 2],
}

/// A divisor of Δ. Each has exactly one value, so that `==` is equality in the group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Simple {
    /// The trivial element.
    One,
    /// An atom and an exponent, strictly between those of 1 and Δ.
    Power(usize, u32),
    /// x^p, which is y^q.
    Delta,
}

impl Garside for TorusKnot {
    type Simple = Simple;

    fn atoms(&self) -> usize {
        2
    }

    fn delta(&self) -> Simple {
        Simple::Delta
    }

    fn divide_left(&self, atom: usize, s: &Simple) -> Option<Simple> {
        let exponent = match *s {
            Simple::Delta => self.exponents[atom],
            Simple::Power(base, exponent) if base == atom => exponent,
            _ => return None,
        };
        Some(match exponent {
            1 => Simple::One,
            _ => Simple::Power(atom, exponent - 1),
        })
    }

    /// A power of an atom reads the same from both sides.
    fn divide_right(&self, s: &Simple, atom: usize) -> Option<Simple> {
        self.divide_left(atom, s)
    }
}

fn main() -> garside::Result<()> {
    let group = Group::new("torus(3,5)", TorusKnot { exponents: [3, 5] });
    let word = group.parse("2^2 1 2^-1 1^2 2^6")?;
    println!("normal form: Δ^{} {:?}", word.inf(), word.factors());

    let circuits = enumerate(&word, Set::Sc, &Options::new())?;
    println!("{} elements on sliding circuits:", circuits.size());
    for element in circuits.elements() {
        let element = element?;
        println!("  Δ^{} {:?}", element.inf(), element.factors());
    }

    let other = group.parse("1^2 2^8 1 2^-1")?;
    let answer = conjugate(&word, &other, &Options::new())?;
    println!("conjugator: {:?}", answer.conjugator());
    Ok(())
}
