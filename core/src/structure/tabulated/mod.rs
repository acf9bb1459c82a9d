//! Any Garside structure whose simple elements can be listed, computed from tables.
//!
//! A simple element is its place in the order of least words: shorter ones first, and then by the
//! alphabet of the atoms. So 0 is the identity and the atoms follow it. Each table has one entry for
//! each simple element and atom, and an operation takes one step for each atom of an argument.
//!
//! Most factors of a normal form are close to 1 or close to Δ. So an operation on long elements is
//! turned into its mirror image on their complements, which are short. The smallest structures also have
//! tables over all pairs.

mod build;
mod codes;
mod pairs;
#[cfg(test)]
mod tests;

use super::Garside;
use codes::Codes;
use pairs::Pairs;

/// Marks a product that is not simple.
pub const NONE: u32 = u32::MAX;

/// The most generators. A set of atoms then fits two words.
pub const MAX_GENERATORS: usize = 128;

/// A power of τ is applied one digit at a time, each of so many bits.
const DIGIT: usize = 5;

/// A set of so many atoms fits in one number with a simple element.
const FEW: usize = 14;

/// The tables of one structure.
pub struct Tabulated {
    atoms: usize,
    delta: u32,
    tau_order: usize,
    /// The simple element of each generator, and the first generator that is each atom.
    generators: Vec<u32>,
    letters: Vec<i32>,
    /// By simple element s and atom a: sa and sa⁻¹, or [`NONE`]; a\s; and s\a.
    times: Vec<u32>,
    without_suffix: Vec<u32>,
    after_atom: Vec<u32>,
    under_atom: Vec<u32>,
    /// s/a, the least t for which s is a suffix of ta. It is empty if no element counts as long.
    before_atom: Vec<u32>,
    /// The elements below the first number are short, and those from the second on are long.
    short: u32,
    long: u32,
    /// By simple element s: the atoms that start s, that start ∂s, and that end s.
    prefixes: Vec<u128>,
    extensions: Vec<u128>,
    suffixes: Vec<u128>,
    /// With few atoms, what a local sliding needs in less space: the sets of `extensions` and
    /// `prefixes`; and `times` and `after_atom`, each entry above that set of its own.
    few: Vec<[u16; 2]>,
    few_steps: Vec<[u32; 2]>,
    /// The first atom a of s, and a⁻¹s.
    first: Vec<(u32, u32)>,
    /// A last atom a of s, and sa⁻¹.
    last: Vec<(u32, u32)>,
    right_complements: Vec<u32>,
    left_complements: Vec<u32>,
    /// For each place of a digit and each value of it, that power of τ.
    twists: Vec<Vec<Vec<u32>>>,
    /// The number of atoms in the least word of each.
    lengths: Vec<u32>,
    pairs: Pairs,
    codes: Codes,
}

impl Tabulated {
    /// The number of simple elements.
    pub fn count(&self) -> usize {
        self.first.len()
    }

    #[inline(always)]
    fn at(&self, s: u32, atom: u32) -> usize {
        s as usize * self.atoms + atom as usize
    }

    /// a⁻¹s = ∂(∂⁻¹s·a).
    fn without_prefix(&self, atom: u32, s: u32) -> u32 {
        self.right_complement(&self.times[self.at(self.left_complement(&s), atom)])
    }

    #[inline(always)]
    fn least_word(&self, mut s: u32) -> impl Iterator<Item = usize> {
        (0..self.lengths[s as usize]).map(move |_| {
            let atom;
            (atom, s) = self.first[s as usize];
            atom as usize
        })
    }

    /// Follows the atoms of `word` through a table, from s.
    #[inline(always)]
    fn follow(&self, table: &[u32], mut s: u32, mut word: u32) -> u32 {
        while word != 0 {
            let (atom, rest) = self.first[word as usize];
            (s, word) = (table[self.at(s, atom)], rest);
        }
        s
    }

    /// The same from the last atom of `word` to its first.
    #[inline(always)]
    fn follow_back(&self, table: &[u32], mut s: u32, mut word: u32) -> u32 {
        while word != 0 {
            let (atom, rest) = self.last[word as usize];
            (s, word) = (table[self.at(s, atom)], rest);
        }
        s
    }

    /// a without its greatest common suffix with b.
    #[inline(always)]
    fn strip_suffix(&self, mut a: u32, mut b: u32) -> u32 {
        while let common @ 1.. = self.suffixes[a as usize] & self.suffixes[b as usize] {
            [a, b] = [a, b].map(|s| self.without_suffix[self.at(s, common.trailing_zeros())]);
        }
        a
    }

    /// Moves atoms from the start of b to the end of a, for as long as a stays simple.
    #[inline(always)]
    fn slide(&self, mut a: u32, mut b: u32) -> (u32, u32) {
        if a < self.short && b >= self.long {
            // For m = ∂a ∧ b, ∂m is the least common left multiple of ∂²a and ∂b.
            let (a, b) = (self.tau(&a, 1), self.right_complement(&b));
            let complement = self.follow_back(&self.before_atom, b, a);
            let rest = self.follow_back(&self.before_atom, a, b);
            return (self.left_complement(&complement), rest);
        }
        if !self.few.is_empty() {
            let mut common = u32::from(self.few[a as usize][0] & self.few[b as usize][1]);
            while common != 0 {
                let atom = common.trailing_zeros();
                let (ours, theirs) = (
                    self.few_steps[self.at(a, atom)][0],
                    self.few_steps[self.at(b, atom)][1],
                );
                (a, b, common) = (ours >> FEW, theirs >> FEW, ours & theirs & ((1 << FEW) - 1));
            }
            return (a, b);
        }
        while let common @ 1.. = self.extensions[a as usize] & self.prefixes[b as usize] {
            let atom = common.trailing_zeros();
            (a, b) = (
                self.times[self.at(a, atom)],
                self.after_atom[self.at(b, atom)],
            );
        }
        (a, b)
    }
}

impl Garside for Tabulated {
    type Simple = u32;

    #[inline]
    fn atoms(&self) -> usize {
        self.atoms
    }

    #[inline]
    fn delta(&self) -> u32 {
        self.delta
    }

    fn divide_left(&self, atom: usize, s: &u32) -> Option<u32> {
        (self.prefixes[*s as usize] >> atom & 1 == 1).then(|| self.without_prefix(atom as u32, *s))
    }

    fn divide_right(&self, s: &u32, atom: usize) -> Option<u32> {
        Some(self.without_suffix[self.at(*s, atom as u32)]).filter(|&rest| rest != NONE)
    }

    #[inline]
    fn identity(&self) -> u32 {
        0
    }

    #[inline]
    fn atom(&self, atom: usize) -> u32 {
        atom as u32 + 1
    }

    #[inline]
    fn is_identity(&self, s: &u32) -> bool {
        *s == 0
    }

    #[inline]
    fn prefix_atoms(&self, s: &u32, block: usize) -> u64 {
        (self.prefixes[*s as usize] >> (64 * block)) as u64
    }

    #[inline]
    fn right_complement(&self, s: &u32) -> u32 {
        self.right_complements[*s as usize]
    }

    #[inline]
    fn left_complement(&self, s: &u32) -> u32 {
        self.left_complements[*s as usize]
    }

    #[inline(always)]
    fn tau(&self, s: &u32, power: i64) -> u32 {
        let mut digits = match self.tau_order {
            1 => return *s,
            2 => return self.twists[0][power as usize & 1][*s as usize],
            order => super::dual::reduced(power, order),
        };
        let mut s = *s;
        for powers in &self.twists {
            s = powers[digits % (1 << DIGIT)][s as usize];
            digits >>= DIGIT;
        }
        s
    }

    fn tau_order(&self) -> usize {
        self.tau_order
    }

    #[inline]
    fn product(&self, a: &u32, b: &u32) -> u32 {
        if let Some([product, _]) = self.pairs.sliding(*a, *b) {
            return product;
        } else if *b <= *a {
            return self.follow(&self.times, *a, *b);
        }
        // ∂⁻¹(ab) = ∂⁻¹b·a⁻¹.
        self.right_complement(&self.follow_back(&self.without_suffix, self.left_complement(b), *a))
    }

    #[inline]
    fn left_quotient(&self, a: &u32, b: &u32) -> u32 {
        if let Some(quotient) = self.pairs.under(*a, *b) {
            return quotient;
        } else if *a < self.long {
            return self.follow(&self.after_atom, *b, *a);
        }
        // a⁻¹b = ∂a·(∂b)⁻¹.
        self.right_quotient(&self.right_complement(a), &self.right_complement(b))
    }

    #[inline]
    fn right_quotient(&self, a: &u32, b: &u32) -> u32 {
        self.follow_back(&self.without_suffix, *a, *b)
    }

    #[inline]
    fn meet(&self, a: &u32, b: &u32) -> u32 {
        let (low, high) = (a.min(b), a.max(b));
        if let Some([_, rest]) = self.pairs.sliding(self.left_complement(a), *b) {
            // b = m·rest, so ∂⁻¹rest = ∂⁻¹b·m.
            return self.left_quotient(&self.left_complement(b), &self.left_complement(&rest));
        } else if a == b {
            return *a;
        } else if *low >= self.long {
            let [ours, theirs] = [low, high].map(|s| self.right_complement(s));
            return self.right_quotient(high, &self.follow_back(&self.before_atom, ours, theirs));
        }
        let (mut a, mut b, mut meet) = (*a, *b, 0);
        while let common @ 1.. = self.prefixes[a as usize] & self.prefixes[b as usize] {
            let atom = common.trailing_zeros();
            (a, b) = (
                self.after_atom[self.at(a, atom)],
                self.after_atom[self.at(b, atom)],
            );
            meet = self.times[self.at(meet, atom)];
        }
        meet
    }

    fn suffix_meet(&self, a: &u32, b: &u32) -> u32 {
        self.left_quotient(&self.strip_suffix(*a, *b), a)
    }

    #[inline]
    fn under(&self, a: &u32, b: &u32) -> u32 {
        if let Some(under) = self.pairs.under(*a, *b) {
            return under;
        }
        match *b as usize {
            0 => 0,
            number if number <= self.atoms => self.under_atom[self.at(*a, b - 1)],
            _ if *a < self.long => self.follow(&self.after_atom, *b, *a),
            _ => self.strip_suffix(self.right_complement(a), self.right_complement(b)),
        }
    }

    /// a⁻¹b = (a\b)(b\a)⁻¹.
    #[inline]
    fn quotient_of_product(&self, a: &u32, b: &u32, c: &u32) -> u32 {
        self.product(&self.under(a, b), &self.left_quotient(&self.under(b, a), c))
    }

    #[inline(always)]
    fn local_sliding(&self, a: &mut u32, b: &mut u32) -> bool {
        let before = *a;
        if let Some(factors) = self.pairs.sliding(*a, *b) {
            [*a, *b] = factors;
        } else if self.few.is_empty() || self.few[*a as usize][0] & self.few[*b as usize][1] != 0 {
            (*a, *b) = self.slide(*a, *b);
        }
        *a != before
    }

    fn decompose(&self, s: &u32, atoms: &mut Vec<usize>) {
        atoms.extend(self.least_word(*s));
    }

    #[inline]
    fn length(&self, s: &u32) -> usize {
        self.lengths[*s as usize] as usize
    }

    fn generators(&self) -> usize {
        self.generators.len()
    }

    fn spell(&self, s: &u32, word: &mut Vec<i32>) {
        word.extend(self.least_word(*s).map(|atom| self.letters[atom]));
    }

    /// A run of atoms of one sign is one factor, for as long as that is simple.
    fn factorize(&self, word: &[i32], factor: &mut dyn FnMut(u32, bool)) {
        let generator = |letter: i32| self.generators[letter.unsigned_abs() as usize - 1];
        let mut letters = word.iter().copied().peekable();
        while let Some(first) = letters.next() {
            // The inverse of a product grows on the left, where its left complement ends.
            let (mut s, table) = match first < 0 {
                true => (
                    self.left_complement(&generator(first)),
                    &self.without_suffix,
                ),
                false => (generator(first), &self.times),
            };
            while let Some(&letter) = letters.peek()
                && (letter < 0) == (first < 0)
                && let atom = generator(letter).wrapping_sub(1)
                && (atom as usize) < self.atoms
                && table[self.at(s, atom)] != NONE
            {
                s = table[self.at(s, atom)];
                letters.next();
            }
            factor(
                if first < 0 {
                    self.right_complement(&s)
                } else {
                    s
                },
                first < 0,
            );
        }
    }

    fn packed_words(&self) -> usize {
        1
    }

    #[inline]
    fn pack(&self, s: &u32, words: &mut [u64]) {
        words[0] = self.codes.pack(*s);
    }

    #[inline]
    fn unpack(&self, words: &[u64]) -> u32 {
        self.codes.unpack(words[0], self.count())
    }
}
