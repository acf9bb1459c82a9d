//! Pilings: reduction and cyclic reduction.
//!
//! A piling (Crisp, Godelle and Wiest, Definition 3) has a stack for each generator. A letter puts
//! a signed bead on its own stack and a 0-bead on the stack of each generator that it does not
//! commute with. Here the 0-beads are left implicit: the signed beads are numbered in order of
//! arrival, and a bead is covered by a 0-bead exactly when a neighbouring stack has a later one.
//! A letter then takes constant space, and constant time unless it may cancel.

use garside_core::watch::{in_parts, need, spend_at};
use smallvec::smallvec;

use super::graph::{PerGenerator, PlainGraph, contains, generator};

/// Up to this many later beads are looked at one by one, rather than stack by stack.
const NEARBY: usize = 32;

/// What a letter takes in a piling, in the words of a pair, and in their cyclic normal forms.
const LETTER_BYTES: usize = 32;

/// The piling of a group element.
pub(super) struct Piling<'a> {
    graph: &'a PlainGraph,
    /// The signed beads in order of arrival, with 0 where one was removed. Entry 0 is the floor.
    beads: Vec<i32>,
    /// For each bead, the one under it on its stack.
    under: Vec<u32>,
    /// For each generator, the top signed bead of its stack.
    tops: Vec<u32>,
    /// Generators below 64 whose top signed bead is known to be covered. Most letters that cannot
    /// cancel are told by this, without a branch that the processor would mispredict.
    covered: u64,
}

impl<'a> Piling<'a> {
    /// The piling of the identity, with room for `letters` letters.
    pub fn with_capacity(graph: &'a PlainGraph, letters: usize) -> Self {
        need(letters, LETTER_BYTES);
        let (mut beads, mut under) = (
            Vec::with_capacity(letters + 1),
            Vec::with_capacity(letters + 1),
        );
        beads.push(0);
        under.push(0);
        // Asking for zeroed memory would bypass the allocator's cache of small blocks.
        let mut tops = Vec::with_capacity(graph.table_len() + 1);
        tops.resize(graph.table_len(), 0);
        Self {
            graph,
            beads,
            under,
            tops,
            covered: 0,
        }
    }

    /// The piling of a word.
    pub fn new(graph: &'a PlainGraph, word: &[i32]) -> Self {
        let mut piling = Self::with_capacity(graph, word.len());
        piling.multiply(word);
        piling
    }

    /// Multiplies on the right by a word.
    pub fn multiply(&mut self, word: &[i32]) {
        for part in in_parts(word) {
            part.iter().for_each(|&letter| self.push(letter));
        }
    }

    /// Multiplies on the right by the inverse of a word.
    pub fn divide(&mut self, word: &[i32]) {
        for part in in_parts(word).rev() {
            part.iter().rev().for_each(|&letter| self.push(-letter));
        }
    }

    #[inline(always)]
    fn push(&mut self, letter: i32) {
        let a = generator(letter);
        let top = self.tops[a];
        let neighbours = self.graph.row(a)[0];
        let own = if a < 64 { 1 << a } else { 0 };
        let obstacles = u64::from((self.beads[top as usize] + letter).cast_unsigned());
        if obstacles | (self.covered & own) == 0 && self.has_top_tile(a) {
            self.covered &= !neighbours;
            self.remove_top_tile(a);
            while self.beads.len() > 1 && self.beads.last() == Some(&0) {
                self.beads.pop();
                self.under.pop();
            }
        } else {
            self.covered = self.covered & !own | neighbours;
            self.tops[a] = self.beads.len() as u32;
            self.beads.push(letter);
            self.under.push(top);
        }
    }

    /// Whether no 0-bead covers the top signed bead of the stack of `a` (Definition 10).
    ///
    /// In a dense graph one of the last few beads settles this, and in a sparse one there are few
    /// neighbouring stacks to ask. Either way the work is bounded by the degree of `a`.
    #[inline(always)]
    fn has_top_tile(&self, a: usize) -> bool {
        let top = self.tops[a];
        let later = &self.beads[top as usize + 1..];
        let row = self.graph.row(a);
        let covers = |beads: &[i32]| beads.iter().rev().any(|&b| contains(row, generator(b)));
        if later.len() <= NEARBY {
            return !covers(later);
        }
        let latest = &later[later.len().saturating_sub(self.graph.degree(a))..];
        let is_lower = |&b: &u16| self.tops[usize::from(b)] < top;
        !covers(latest) && self.graph.neighbours()[a].iter().all(is_lower)
    }

    #[inline(always)]
    fn remove_top_tile(&mut self, a: usize) {
        let top = self.tops[a] as usize;
        self.beads[top] = 0;
        self.tops[a] = self.under[top];
    }

    /// Whether this is the piling of the identity.
    pub fn is_trivial(&self) -> bool {
        self.beads.len() == 1
    }

    /// The letters that survived, in their order: a reduced word.
    pub fn into_word(self) -> Vec<i32> {
        let mut word = self.beads;
        let mut kept = 0;
        for at in 1..word.len() {
            let letter = word[at];
            word[kept] = letter;
            kept += usize::from(letter != 0);
        }
        word.truncate(kept);
        word
    }

    /// Removes pairs of opposite bottom and top tiles while there are any (Definition 12).
    pub fn reduce_cyclically(mut self) -> CyclicReduction {
        let mut conjugator = Vec::with_capacity((self.beads.len() / 2).min(16));
        // A bead that stays does so for good, and so does all that rests on it. One pass from the
        // floor therefore meets every bottom tile.
        let mut stays: PerGenerator<_> = smallvec![false; self.graph.table_len()];
        let mut buried = self.graph.empty_set();
        let mut open_stacks = self.tops.iter().filter(|&&top| top != 0).count();
        let mut at = 0;
        while open_stacks != 0 && at + 1 < self.beads.len() {
            at += 1;
            spend_at(at);
            let letter = self.beads[at];
            let a = generator(letter);
            if letter == 0 || stays[a] {
                continue;
            }
            let opposite = self.beads[self.tops[a] as usize] == -letter;
            if opposite && !contains(&buried, a) && self.has_top_tile(a) {
                self.remove_top_tile(a);
                self.beads[at] = 0;
                while self.beads.len() > at + 1 && self.beads.last() == Some(&0) {
                    self.beads.pop();
                }
                conjugator.push(letter);
            } else {
                stays[a] = true;
                for (block, neighbours) in buried.iter_mut().zip(self.graph.row(a)) {
                    *block |= neighbours;
                }
                open_stacks -= 1;
            }
        }
        CyclicReduction {
            conjugator,
            core: self.into_word(),
        }
    }
}

/// An element written as `conjugator · core · conjugator⁻¹`, with nothing to cancel.
#[derive(Debug)]
pub(crate) struct CyclicReduction {
    /// The word c for which c⁻¹xc is the core.
    pub conjugator: Vec<i32>,
    /// A cyclically reduced word, which is a shortest word in its conjugacy class.
    pub core: Vec<i32>,
}

/// Whether c⁻¹xc = y, found by multiplying out.
pub(super) fn conjugates(graph: &PlainGraph, x: &[i32], c: &[i32], y: &[i32]) -> bool {
    let mut piling = Piling::with_capacity(graph, x.len() + 2 * c.len());
    piling.divide(c);
    piling.multiply(x);
    piling.multiply(c);
    piling.divide(y);
    piling.is_trivial()
}
