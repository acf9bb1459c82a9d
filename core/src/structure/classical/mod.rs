//! The classical (Artin) structure of the braid group, whose simple elements are permutations.
//!
//! A simple braid is stored as two tables. `end[i]` is the position at which the strand that starts
//! at `i` ends, and `start` is its inverse. The atom σᵢ₊₁ is a prefix when `end[i] > end[i + 1]`, and
//! a suffix when `start[i] > start[i + 1]`. All back ends give the same results and the same codes.
//!
//! An atom commutes with a braid exactly when its two strands stay neighbours from each factor of the
//! normal form to the next, and end where they began. The manual has the argument.

pub(crate) mod bundle;
mod layers;
mod portable;
mod table;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod vector;

use super::Visitor;
use super::backend::Backend;
use portable::PortableBraids;
pub(crate) use table::{bits, is_code, packed_words, position};

/// Gives `visitor` the fastest kernel for `strands` strands that `backend` and the processor allow.
pub(crate) fn select<V: Visitor>(strands: usize, backend: Backend, visitor: V) -> V::Output {
    #[cfg(target_arch = "x86_64")]
    let visitor = match vector::select(strands, backend, visitor) {
        Ok(output) => return output,
        Err(visitor) => visitor,
    };
    #[cfg(not(target_arch = "x86_64"))]
    let _ = backend;
    match strands {
        0..=16 => visitor.visit(PortableBraids::<[u8; 16]>::new(strands)),
        17..=64 => visitor.visit(PortableBraids::<[u8; 64]>::new(strands)),
        _ => visitor.visit(PortableBraids::<Box<[u16]>>::new(strands)),
    }
}

/// Writes the code of the simple braid with a given `end` table. It is the same for every kernel.
pub fn pack_ends(end: &[u16], code: &mut [u64]) {
    table::pack(end, code);
}

/// Fills both tables of a simple braid from its code.
pub fn unpack_tables(code: &[u64], end: &mut [u16], start: &mut [u16]) {
    table::unpack(code, end, start);
}

/// The portable kernel for any number of strands, which the others are tested against.
pub fn reference(strands: usize) -> impl super::Garside {
    PortableBraids::<Box<[u16]>>::new(strands)
}
