//! Tables over all pairs of simple elements, for structures that have few.

use super::Tabulated;

/// The most simple elements. Each then takes a byte.
const MOST: usize = 256;

/// By b and then by a: the two factors of the local sliding of a·b. By a and then by b: a\b. Both
/// are empty if there are too many.
#[derive(Default)]
pub(super) struct Pairs {
    count: usize,
    slidings: Vec<[u8; 2]>,
    unders: Vec<u8>,
}

impl Pairs {
    /// Each entry follows from one whose first index is shorter by an atom.
    pub(super) fn new(tables: &Tabulated) -> Self {
        let count = tables.count();
        if count > MOST {
            return Self::default();
        }
        let mut slidings = Vec::with_capacity(count * count);
        for b in 0..count as u32 {
            for a in 0..count as u32 {
                let sliding = match tables.extensions[a as usize] & tables.prefixes[b as usize] {
                    0 => [a as u8, b as u8],
                    common => {
                        let [a, b] = [a, b].map(|s| tables.at(s, common.trailing_zeros()));
                        slidings[tables.after_atom[b] as usize * count + tables.times[a] as usize]
                    }
                };
                slidings.push(sliding);
            }
        }
        let mut unders: Vec<u8> = (0..count).map(|b| b as u8).collect();
        for &(atom, rest) in &tables.first[1..] {
            for b in 0..count as u32 {
                let after = tables.after_atom[tables.at(b, atom)];
                unders.push(unders[rest as usize * count + after as usize]);
            }
        }
        Self {
            count,
            slidings,
            unders,
        }
    }

    #[inline(always)]
    pub(super) fn sliding(&self, a: u32, b: u32) -> Option<[u32; 2]> {
        let factors = self.slidings.get(b as usize * self.count + a as usize)?;
        Some(factors.map(u32::from))
    }

    #[inline(always)]
    pub(super) fn under(&self, a: u32, b: u32) -> Option<u32> {
        Some((*self.unders.get(a as usize * self.count + b as usize)?).into())
    }
}
