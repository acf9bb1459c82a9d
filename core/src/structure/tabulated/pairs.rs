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
    /// Each row follows from those of suffixes, which come before it in `order`.
    pub(super) fn new(tables: &Tabulated, order: &[u32]) -> Self {
        let count = tables.count();
        if count > MOST {
            return Self::default();
        }
        let at = |row: u32, column: u32| row as usize * count + column as usize;
        let (mut slidings, mut unders) = (vec![[0; 2]; count * count], vec![0; count * count]);
        for &s in order {
            let (atom, rest) = tables.first[s as usize];
            for t in 0..count as u32 {
                let common = tables.extensions[t as usize] & tables.prefixes[s as usize];
                slidings[at(s, t)] = match common {
                    0 => [t as u8, s as u8],
                    _ => {
                        let [a, b] = [t, s].map(|x| tables.at(x, common.trailing_zeros()));
                        slidings[at(tables.after_atom[b], tables.times[a])]
                    }
                };
                unders[at(s, t)] = match s {
                    0 => t as u8,
                    _ => unders[at(rest, tables.after_atom[tables.at(t, atom)])],
                };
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
