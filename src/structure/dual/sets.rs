//! Simple elements as the sets of atoms that divide them.
//!
//! In a dual structure prefixes are suffixes, and each simple element is the join of its atoms. So a
//! meet is an intersection, and the rest follows from complements: ab = a ∨ b = ∂⁻¹(∂a ∧ ∂b) when
//! ab is simple, and a⁻¹b = ∂a ∧ b when a divides b.

use super::maps::{Images, Maps, members};
use super::reduced;
use crate::structure::Garside;
use crate::structure::coxeter::{Reflections, Type, layers};

pub(super) struct Kernel<M: Maps> {
    kind: Type,
    maps: M,
    delta: M::Set,
    tau_order: usize,
    /// See [`Reflections`].
    places: Vec<usize>,
    words: Vec<Vec<i32>>,
}

impl<M: Maps> Kernel<M> {
    pub(super) fn new(kind: Type) -> Self {
        let Reflections {
            twist,
            complements,
            places,
            words,
        } = Reflections::new(kind);
        let identity: Vec<u16> = (0..twist.len() as u16).collect();
        let twists: Vec<_> = std::iter::successors(Some(identity.clone()), |last| {
            let next = last.iter().map(|&t| twist[usize::from(t)] as u16).collect();
            Some(next).filter(|next| *next != identity)
        })
        .collect();
        let tau_order = twists.len();
        let maps = M::new(Images {
            complements,
            twists,
        });
        Self {
            kind,
            delta: maps.right_complement(&maps.empty()),
            maps,
            tau_order,
            places,
            words,
        }
    }

    #[inline(always)]
    fn intersect(mut a: M::Set, b: &M::Set) -> M::Set {
        for (word, other) in a.as_mut().iter_mut().zip(b.as_ref()) {
            *word &= other;
        }
        a
    }

    /// ∂(a ∨ b), given ∂a.
    #[inline(always)]
    fn room_after(&self, room: &M::Set, b: &M::Set) -> M::Set {
        Self::intersect(self.right_complement(b), room)
    }

    fn contains(s: &M::Set, atom: usize) -> bool {
        s.as_ref()[atom / 64] >> (atom % 64) & 1 == 1
    }
}

impl<M: Maps> Garside for Kernel<M> {
    type Simple = M::Set;

    #[inline(always)]
    fn atoms(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    fn delta(&self) -> M::Set {
        self.delta.clone()
    }

    fn divide_left(&self, atom: usize, s: &M::Set) -> Option<M::Set> {
        Self::contains(s, atom).then(|| self.left_quotient(&self.atom(atom), s))
    }

    fn divide_right(&self, s: &M::Set, atom: usize) -> Option<M::Set> {
        Self::contains(s, atom).then(|| self.right_quotient(s, &self.atom(atom)))
    }

    #[inline(always)]
    fn identity(&self) -> M::Set {
        self.maps.empty()
    }

    #[inline(always)]
    fn atom(&self, atom: usize) -> M::Set {
        let mut set = self.maps.empty();
        for (block, word) in set.as_mut().iter_mut().enumerate() {
            *word = u64::from(block == atom / 64) << (atom % 64);
        }
        set
    }

    #[inline(always)]
    fn is_identity(&self, s: &M::Set) -> bool {
        s.as_ref().iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    fn is_delta(&self, s: &M::Set) -> bool {
        *s == self.delta
    }

    #[inline(always)]
    fn prefix_atoms(&self, s: &M::Set, block: usize) -> u64 {
        s.as_ref()[block]
    }

    #[inline(always)]
    fn right_complement(&self, s: &M::Set) -> M::Set {
        self.maps.right_complement(s)
    }

    #[inline(always)]
    fn left_complement(&self, s: &M::Set) -> M::Set {
        self.maps.left_complement(s)
    }

    #[inline(always)]
    fn tau(&self, s: &M::Set, power: i64) -> M::Set {
        match reduced(power, self.tau_order) {
            0 => s.clone(),
            power => self.maps.tau(s, power),
        }
    }

    #[inline(always)]
    fn tau_order(&self) -> usize {
        self.tau_order
    }

    #[inline(always)]
    fn product(&self, a: &M::Set, b: &M::Set) -> M::Set {
        self.join(a, b)
    }

    #[inline(always)]
    fn left_quotient(&self, a: &M::Set, b: &M::Set) -> M::Set {
        Self::intersect(self.right_complement(a), b)
    }

    #[inline(always)]
    fn right_quotient(&self, a: &M::Set, b: &M::Set) -> M::Set {
        Self::intersect(self.left_complement(b), a)
    }

    #[inline(always)]
    fn meet(&self, a: &M::Set, b: &M::Set) -> M::Set {
        Self::intersect(a.clone(), b)
    }

    #[inline(always)]
    fn suffix_meet(&self, a: &M::Set, b: &M::Set) -> M::Set {
        self.meet(a, b)
    }

    #[inline(always)]
    fn under(&self, a: &M::Set, b: &M::Set) -> M::Set {
        let room = self.right_complement(a);
        Self::intersect(self.left_complement(&self.room_after(&room, b)), &room)
    }

    #[inline(always)]
    fn join(&self, a: &M::Set, b: &M::Set) -> M::Set {
        self.left_complement(&self.room_after(&self.right_complement(a), b))
    }

    #[inline(always)]
    fn local_sliding(&self, a: &mut M::Set, b: &mut M::Set) -> bool {
        let room = self.right_complement(a);
        let moved = self.meet(&room, b);
        if self.is_identity(&moved) {
            return false;
        }
        let after = self.right_complement(&moved);
        *a = self.left_complement(&Self::intersect(room, &after));
        *b = Self::intersect(after, b);
        true
    }

    fn decompose(&self, s: &M::Set, atoms: &mut Vec<usize>) {
        let mut rest = s.clone();
        while let Some(atom) = { members(rest.as_ref()).next() } {
            rest = self.left_quotient(&self.atom(atom), &rest);
            atoms.push(atom);
        }
    }

    fn generators(&self) -> usize {
        self.kind.rank()
    }

    fn spell(&self, s: &M::Set, word: &mut Vec<i32>) {
        let mut rest = s.clone();
        while let Some(atom) = members(rest.as_ref()).min_by_key(|&atom| self.places[atom]) {
            rest = self.left_quotient(&self.atom(atom), &rest);
            word.extend_from_slice(&self.words[atom]);
        }
    }

    fn factorize(&self, word: &[i32], factor: &mut dyn FnMut(M::Set, bool)) {
        layers::cut(self.kind, word, &mut |generators, inverted| {
            let after = |room, &s: &usize| self.room_after(&room, &self.atom(s));
            let room = generators.iter().fold(self.delta(), after);
            factor(self.left_complement(&room), inverted);
        });
    }

    fn packed_words(&self) -> usize {
        self.atoms().div_ceil(64)
    }

    #[inline(always)]
    fn pack(&self, s: &M::Set, words: &mut [u64]) {
        for (block, &bits) in s.as_ref().iter().enumerate() {
            if let Some(word) = words.get_mut(block) {
                *word = bits;
            }
        }
    }

    #[inline(always)]
    fn unpack(&self, words: &[u64]) -> M::Set {
        let mut set = self.delta();
        for (block, bits) in set.as_mut().iter_mut().enumerate() {
            *bits &= words.get(block).copied().unwrap_or(0);
        }
        set
    }
}
