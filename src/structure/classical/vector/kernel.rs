//! Simple braids as byte vectors. A product is a shuffle, and a meet is an odd-even sort.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::structure::classical::{layers, table};
use crate::structure::vector::{MAX_LANES, Vector, bytes, tabulate};
use crate::structure::{Garside, accelerated};

/// Lanes past the last strand hold their own index, so they never cross anything.
#[derive(Clone, Copy)]
pub(super) struct Permutation<V> {
    end: V,
    start: V,
}

#[inline(always)]
fn invert<V: Vector>(table: V) -> V {
    let (table, mut inverse) = (bytes(table), [0; MAX_LANES]);
    for (i, &position) in table[..V::LANES].iter().enumerate() {
        inverse[usize::from(position) % V::LANES] = i as u8;
    }
    V::load(&inverse)
}

/// The mask of lanes that are greater than the next.
#[inline(always)]
fn descents<V: Vector>(table: V) -> V {
    table.greater(table.next(V::splat(127)))
}

impl<V: Vector> Permutation<V> {
    /// The simple braid whose word is this one's read backwards: the inverse permutation.
    #[inline(always)]
    fn reversed(self) -> Self {
        Self {
            end: self.start,
            start: self.end,
        }
    }

    #[inline(always)]
    fn then(self, other: Self) -> Self {
        Self {
            end: other.end.gather(self.end),
            start: self.start.gather(other.start),
        }
    }
}

impl<V: Vector> PartialEq for Permutation<V> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.end.xor(other.end).is_zero()
    }
}

impl<V: Vector> Eq for Permutation<V> {}

impl<V: Vector> Hash for Permutation<V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(&bytes(self.end)[..V::LANES]);
    }
}

impl<V: Vector> fmt::Debug for Permutation<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        bytes(self.end)[..V::LANES].fmt(f)
    }
}

/// One of the two ways to pair neighbouring lanes.
#[derive(Clone, Copy)]
struct Pairing<V> {
    /// The other lane of each pair. A lane without a pair is its own partner.
    partner: V,
    /// The mask of lanes that are the second of a pair.
    second: V,
}

pub(super) struct Kernel<V> {
    strands: usize,
    identity: V,
    reversal: V,
    /// The mask of lanes that hold a strand.
    used: V,
    even: Pairing<V>,
    odd: Pairing<V>,
    atoms: Vec<V>,
}

impl<V: Vector> Kernel<V> {
    pub(super) fn new(strands: usize) -> Self {
        let pairing = |first: usize| {
            let paired = move |i: usize| i >= first && i + first < V::LANES;
            let partner = move |i: usize| {
                if paired(i) {
                    ((i - first) ^ 1) + first
                } else {
                    i
                }
            };
            Pairing {
                partner: tabulate(partner),
                second: tabulate(|i| if partner(i) < i { 0xff } else { 0 }),
            }
        };
        let atom = |a: usize| tabulate(|i| i + usize::from(i == a) - usize::from(i == a + 1));
        Self {
            strands,
            identity: tabulate(|i| i),
            reversal: tabulate(|i| if i < strands { strands - 1 - i } else { i }),
            used: tabulate(|i| if i < strands { 0xff } else { 0 }),
            even: pairing(0),
            odd: pairing(1),
            atoms: (0..strands - 1).map(atom).collect(),
        }
    }

    /// The value of each lane's partner. A lane without one gets a value that is not less than its own.
    #[inline(always)]
    fn partners<const ODD: bool>(&self, table: V) -> V {
        if !ODD {
            table.swap_pairs()
        } else if V::LANES == 16 {
            table.gather(self.odd.partner)
        } else {
            let top = V::splat(127);
            self.even
                .second
                .choose(table.next(top), table.previous(top))
        }
    }

    /// Uncrosses the pairs that are descents of both a and b, and returns their mask.
    #[inline(always)]
    fn round<const ODD: bool>(&self, a: &mut V, b: &mut V, removed: &mut V) -> V {
        let pairing = if ODD { self.odd } else { self.even };
        let (other_a, other_b) = (self.partners::<ODD>(*a), self.partners::<ODD>(*b));
        let in_a = a.greater(other_a).xor(pairing.second);
        let in_b = b.greater(other_b).xor(pairing.second);
        let common = in_a.and(in_b);
        *a = common.choose(other_a, *a);
        *b = common.choose(other_b, *b);
        if V::FAST_GATHER {
            *removed = common
                .choose(pairing.partner, self.identity)
                .gather(*removed);
        }
        common
    }

    /// For m = a ∧ b, with b given by its `end` table: m and m⁻¹a.
    #[inline(always)]
    fn strip(&self, a: Permutation<V>, mut b: V) -> (Permutation<V>, Permutation<V>) {
        let (mut rest, mut removed) = (a.end, self.identity);
        // After an even round no even pair is a common descent, so an idle odd round ends the sort.
        loop {
            self.round::<false>(&mut rest, &mut b, &mut removed);
            if self.round::<true>(&mut rest, &mut b, &mut removed).bits() == 0 {
                break;
            }
        }
        let start = a.start.gather(rest);
        let end = if V::FAST_GATHER {
            removed
        } else {
            invert(start)
        };
        let quotient = Permutation {
            end: rest,
            start: end.gather(a.start),
        };
        (Permutation { end, start }, quotient)
    }

    #[inline(always)]
    fn involution(table: V) -> Permutation<V> {
        Permutation {
            end: table,
            start: table,
        }
    }
}

impl<V: Vector> Garside for Kernel<V> {
    type Simple = Permutation<V>;

    #[inline(always)]
    fn atoms(&self) -> usize {
        self.strands - 1
    }

    #[inline(always)]
    fn delta(&self) -> Self::Simple {
        Self::involution(self.reversal)
    }

    fn divide_left(&self, atom: usize, s: &Self::Simple) -> Option<Self::Simple> {
        (descents(s.end).bits() >> atom & 1 == 1).then(|| self.atom(atom).then(*s))
    }

    fn divide_right(&self, s: &Self::Simple, atom: usize) -> Option<Self::Simple> {
        Some(self.divide_left(atom, &s.reversed())?.reversed())
    }

    #[inline(always)]
    fn identity(&self) -> Self::Simple {
        Self::involution(self.identity)
    }

    #[inline(always)]
    fn atom(&self, atom: usize) -> Self::Simple {
        Self::involution(self.atoms[atom])
    }

    #[inline(always)]
    fn is_identity(&self, s: &Self::Simple) -> bool {
        *s == self.identity()
    }

    #[inline(always)]
    fn is_delta(&self, s: &Self::Simple) -> bool {
        *s == self.delta()
    }

    #[inline(always)]
    fn prefix_atoms(&self, s: &Self::Simple, block: usize) -> u64 {
        let shift = if V::LANES > 64 { 64 * block } else { 0 };
        (descents(s.end).bits() >> shift) as u64
    }

    #[inline(always)]
    fn right_complement(&self, s: &Self::Simple) -> Self::Simple {
        s.reversed().then(self.delta())
    }

    #[inline(always)]
    fn left_complement(&self, s: &Self::Simple) -> Self::Simple {
        self.delta().then(s.reversed())
    }

    #[inline(always)]
    fn tau(&self, s: &Self::Simple, power: i64) -> Self::Simple {
        if power & 1 == 0 {
            *s
        } else {
            self.delta().then(*s).then(self.delta())
        }
    }

    #[inline(always)]
    fn tau_order(&self) -> usize {
        if self.strands > 2 { 2 } else { 1 }
    }

    #[inline(always)]
    fn product(&self, a: &Self::Simple, b: &Self::Simple) -> Self::Simple {
        a.then(*b)
    }

    #[inline(always)]
    fn left_quotient(&self, a: &Self::Simple, b: &Self::Simple) -> Self::Simple {
        a.reversed().then(*b)
    }

    #[inline(always)]
    fn right_quotient(&self, a: &Self::Simple, b: &Self::Simple) -> Self::Simple {
        a.then(b.reversed())
    }

    #[inline(always)]
    fn meet(&self, a: &Self::Simple, b: &Self::Simple) -> Self::Simple {
        self.strip(*a, b.end).0
    }

    #[inline(always)]
    fn suffix_meet(&self, a: &Self::Simple, b: &Self::Simple) -> Self::Simple {
        self.strip(a.reversed(), b.start).0.reversed()
    }

    #[inline(always)]
    fn under(&self, a: &Self::Simple, b: &Self::Simple) -> Self::Simple {
        // ∂a without the greatest common suffix of ∂a and ∂b.
        let (a, b) = (self.right_complement(a), self.right_complement(b));
        self.strip(a.reversed(), b.start).1.reversed()
    }

    #[inline(always)]
    fn local_sliding(&self, a: &mut Self::Simple, b: &mut Self::Simple) -> bool {
        let room = self.right_complement(a).end;
        if descents(room).and(descents(b.end)).bits() == 0 {
            return false;
        }
        let (moved, rest) = self.strip(*b, room);
        (*a, *b) = (a.then(moved), rest);
        true
    }

    fn decompose(&self, s: &Self::Simple, atoms: &mut Vec<usize>) {
        table::decompose(&mut bytes(s.end)[..self.strands], |atom| atoms.push(atom));
    }

    fn length(&self, s: &Self::Simple) -> usize {
        accelerated!(self, {
            let (mut later, mut crossings) = (s.end, 0);
            for _ in 1..self.strands {
                later = later.next(V::splat(127));
                crossings += s.end.greater(later).bits().count_ones() as usize;
            }
            crossings
        })
    }

    fn spell(&self, s: &Self::Simple, word: &mut Vec<i32>) {
        let end = &mut bytes(s.end)[..self.strands];
        table::decompose(end, |atom| word.push(atom as i32 + 1));
    }

    fn factorize(&self, word: &[i32], factor: &mut dyn FnMut(Self::Simple, bool)) {
        let (mut forward, mut backward) = (bytes(self.identity), bytes(self.identity));
        layers::cut(self.strands, word, &mut |table, inverted| {
            for (i, &position) in table.iter().enumerate() {
                forward[i % MAX_LANES] = position as u8;
                backward[usize::from(position) % MAX_LANES] = i as u8;
            }
            let s = Permutation {
                end: V::load(&forward),
                start: V::load(&backward),
            };
            factor(if inverted { s } else { s.reversed() }, inverted);
        });
    }

    fn packed_words(&self) -> usize {
        table::packed_words(self.strands)
    }

    #[inline(always)]
    fn pack(&self, s: &Self::Simple, words: &mut [u64]) {
        let bits = table::bits(V::LANES);
        let squeezed = bytes(s.end.and(self.used).squeeze(bits));
        let mut code = [0; MAX_LANES / 8];
        for (i, run) in squeezed[..V::LANES].as_chunks().0.iter().enumerate() {
            let (word, shift) = (8 * bits * i / 64, 8 * bits * i % 64);
            let run = u128::from(u64::from_le_bytes(*run)) << shift;
            code[word] |= run as u64;
            code[word + 1] |= (run >> 64) as u64;
        }
        for (i, &word) in code[..(V::LANES * bits).div_ceil(64)].iter().enumerate() {
            if let Some(slot) = words.get_mut(i) {
                *slot = word;
            }
        }
    }

    #[inline(always)]
    fn unpack(&self, words: &[u64]) -> Self::Simple {
        let bits = table::bits(V::LANES);
        let mut end = [0; MAX_LANES];
        for (i, run) in end[..V::LANES].as_chunks_mut().0.iter_mut().enumerate() {
            let (word, shift) = (8 * bits * i / 64, 8 * bits * i % 64);
            let at = |word: usize| u128::from(words.get(word).copied().unwrap_or(0));
            *run = spread(((at(word) | at(word + 1) << 64) >> shift) as u64, bits).to_le_bytes();
        }
        let end = self.used.choose(V::load(&end), self.identity);
        Permutation {
            end,
            start: invert(end),
        }
    }

    #[inline(always)]
    fn accelerate<R>(&self, work: impl FnOnce() -> R) -> R {
        V::accelerate(work)
    }
}

/// Gives each of the lowest 8 fields of `bits` bits a byte of its own.
#[inline(always)]
fn spread(mut run: u64, bits: usize) -> u64 {
    for (fields, repeat) in [(4, 1), (2, 0x1_0000_0001), (1, 0x1_0001_0001_0001)] {
        let mask = ((1 << (fields * bits)) - 1) * repeat;
        run = run & mask | (run >> (fields * bits) & mask) << (8 * fields);
    }
    run
}
