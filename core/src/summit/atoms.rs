//! Sets of atoms, as bits in blocks of 64.

use crate::structure::{Garside, accelerated};

#[derive(Default)]
pub(super) struct AtomSet(pub(super) Vec<u64>);

impl AtomSet {
    /// The atoms that are prefixes of s.
    pub(super) fn prefixes<G: Garside>(g: &G, s: &G::Simple) -> Self {
        let block = |block| accelerated!(g, g.prefix_atoms(s, block));
        Self((0..g.atoms().div_ceil(64)).map(block).collect())
    }

    /// The least of them.
    pub(super) fn first(&self) -> Option<usize> {
        let block = self.0.iter().position(|&bits| bits != 0)?;
        Some(64 * block + self.0[block].trailing_zeros() as usize)
    }

    /// Whether one of the atoms is a prefix of s.
    #[inline(always)]
    pub(super) fn divides<G: Garside>(&self, g: &G, s: &G::Simple) -> bool {
        for (block, &bits) in self.0.iter().enumerate() {
            if g.prefix_atoms(s, block) & bits != 0 {
                return true;
            }
        }
        false
    }
}

/// The positions of the set bits of a word, from the lowest.
pub(super) struct Bits(pub(super) u64);

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(lowest)
    }
}
