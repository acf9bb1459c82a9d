//! The complex braid group B(e,e,n), in the structure of Corran and Picantin, *A new Garside
//! structure for the braid groups of type (e,e,r)*.
//!
//! A simple element is an n×n monomial matrix of powers of ζ = exp(2πi/e). The atoms are t₀ to
//! t_(e-1), where tₖ has ζ⁻ᵏ at (1,2) and ζᵏ at (2,1), and then s₃ to sₙ, where sⱼ exchanges j-1 and
//! j. Δ is diag(ζ^(1-n), ζ, …, ζ). Transposing reverses words, and takes tₖ to t₋ₖ.
//!
//! The *key* of a row is its column, counted from 1, and negated unless its entry is 1. The atom sⱼ
//! is a prefix when row j-1 has a greater key than row j. If the first two rows have increasing
//! columns, every tₖ is a prefix or none is, by the same rule. Otherwise just one is: that whose
//! first row has the same entry.

#[cfg(target_arch = "x86_64")]
mod sorter;
#[cfg(target_arch = "x86_64")]
mod vector;

use wide::i16x8;

use super::backend::Backend;
use super::{Garside, Visitor};

/// The greatest e.
pub const MAX_ORDER: usize = 128;
/// The greatest n.
pub const MAX_ROWS: usize = 32;

/// Each row is 256 times its key plus its exponent. Past the last, they are those of the identity.
type Matrix = [i16; MAX_ROWS + 1];

/// The row with ζ^exponent in a column, which counts from 0.
#[inline(always)]
fn row(column: usize, exponent: u8) -> i16 {
    let key = column as i16 + 1;
    (if exponent == 0 { key } else { -key }) << 8 | i16::from(exponent)
}

#[inline(always)]
fn column(row: i16) -> usize {
    usize::from((row >> 8).unsigned_abs()).wrapping_sub(1) % MAX_ROWS
}

/// Gives `visitor` the fastest kernel that `backend` and the processor allow.
pub(crate) fn select<V: Visitor>(e: usize, n: usize, backend: Backend, visitor: V) -> V::Output {
    #[cfg(target_arch = "x86_64")]
    if n <= 16 && backend.available() >= Backend::Avx2 {
        return visitor.visit(vector::VectorMonomials::<super::vector::Avx2Half>::new(
            e, n,
        ));
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = backend;
    visitor.visit(Monomials::new(e, n))
}

/// The portable kernel for one e and n.
pub(crate) struct Monomials {
    e: u8,
    n: usize,
    identity: Matrix,
    delta: Matrix,
    tau_order: usize,
    /// The bits of a column in a code, those of a whole row, and the rows in one word.
    layout: (usize, usize, usize),
}

impl Monomials {
    pub(crate) fn new(e: usize, n: usize) -> Self {
        let identity: Matrix = std::array::from_fn(|i| row(i, 0));
        let mut delta = identity;
        for (i, entry) in delta[..n].iter_mut().enumerate() {
            *entry = row(
                i,
                if i == 0 {
                    ((e - 1) * (n - 1) % e) as u8
                } else {
                    1
                },
            );
        }
        let [columns, exponents] = [n, e].map(|count| (count - 1).ilog2() as usize + 1);
        Self {
            e: e as u8,
            n,
            identity,
            delta,
            tau_order: e / crate::gcd(e, n),
            layout: (columns, columns + exponents, 64 / (columns + exponents)),
        }
    }

    /// The sum of two exponents, one of which may be e.
    #[inline(always)]
    fn add(&self, a: u8, b: u8) -> u8 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.e))
    }

    #[inline(always)]
    fn subtract(&self, a: u8, b: u8) -> u8 {
        self.add(a, self.e.wrapping_sub(b))
    }

    fn transposed(&self, s: &Matrix) -> Matrix {
        let mut result = self.identity;
        for (i, &entry) in s[..self.n].iter().enumerate() {
            result[column(entry)] = row(i, entry as u8);
        }
        result
    }

    /// The transpose of ∂s, which needs no row to move.
    fn transposed_complement(&self, s: &Matrix) -> Matrix {
        let mut result = *s;
        for (entry, &delta) in result[..self.n].iter_mut().zip(&self.delta) {
            *entry = row(column(*entry), self.subtract(delta as u8, *entry as u8));
        }
        result
    }

    /// Bit i says whether row i has a greater key than the next, counting from 0.
    #[inline(always)]
    fn descents(&self, s: &Matrix) -> u32 {
        let eight = |at: usize| i16x8::new(*s[at..].first_chunk().expect("rows are padded"));
        let starts = (0..self.n - 1).step_by(8);
        starts.fold(0, |bits, at| {
            bits | eight(at).simd_gt(eight(at + 1)).to_bitmask() << at
        })
    }

    /// The range of the k for which tₖ is a prefix.
    #[inline(always)]
    fn first_atoms(&self, s: &Matrix) -> (u8, u8) {
        if column(s[0]) < column(s[1]) {
            return (0, if s[1] < 0 { self.e } else { 0 });
        }
        let k = self.subtract(0, s[0] as u8);
        (k, k + 1)
    }

    /// [`Garside::prefix_atoms`], from the range of the first atoms and the descents.
    #[inline(always)]
    fn atom_bits(&self, (from, to): (u8, u8), descents: u32, block: usize) -> u64 {
        let (start, e) = (64 * block as u32, u32::from(self.e));
        let below = |k: u8| !u64::MAX.unbounded_shl(u32::from(k).saturating_sub(start));
        let later = u64::from(descents >> 1)
            .unbounded_shl(e.saturating_sub(start))
            .unbounded_shr(start.saturating_sub(e));
        below(to) & !below(from) | later
    }

    /// Whether the entries have all columns and the product 1, and each below one with a smaller
    /// column is 1 or ζ.
    fn is_simple(&self, s: &Matrix) -> bool {
        let (mut columns, mut sum, mut fits) = (0_u64, 0, true);
        for &entry in &s[..self.n] {
            let bit = 1 << column(entry);
            fits &= (columns & (bit - 1) == 0) | (entry as u8 <= 1);
            (columns, sum) = (columns | bit, self.add(sum, entry as u8));
        }
        fits && sum == 0 && columns == (1 << self.n) - 1
    }

    /// The transpose of an atom.
    fn mirrored(&self, atom: usize) -> usize {
        let e = usize::from(self.e);
        if atom < e { (e - atom) % e } else { atom }
    }

    /// Multiplies by tₖ on the left.
    #[inline(always)]
    fn reflect(&self, k: u8, s: &mut Matrix) {
        (s[0], s[1]) = (
            row(column(s[1]), self.subtract(s[1] as u8, k)),
            row(column(s[0]), self.add(s[0] as u8, k)),
        );
    }

    /// Takes their greatest common prefix off a and b, and returns its length.
    fn strip(&self, a: &mut Matrix, b: &mut Matrix) -> usize {
        // Bit 0 only says that the first two rows are still to be looked at.
        let (mut common, mut length) = (self.descents(a) & self.descents(b) | 1, 0);
        while common != 0 {
            let i = common.ilog2() as usize;
            common ^= 1 << i;
            if i == 0 {
                let (ours, theirs) = (self.first_atoms(a), self.first_atoms(b));
                let k = ours.0.max(theirs.0);
                if k >= ours.1.min(theirs.1) {
                    continue;
                }
                self.reflect(k, a);
                self.reflect(k, b);
                common = 1;
            } else {
                a.swap(i, i + 1);
                b.swap(i, i + 1);
                let above = (a[i - 1] > a[i]) & (b[i - 1] > b[i]) | (i == 1);
                common = common & !(1 << (i - 1)) | u32::from(above) << (i - 1);
            }
            let (i, j) = (i + 1, (i + 2).min(MAX_ROWS));
            common |= u32::from((a[i] > a[j]) & (b[i] > b[j])) << (i % 32);
            length += 1;
        }
        length
    }
}

impl Garside for Monomials {
    type Simple = Matrix;

    #[inline]
    fn atoms(&self) -> usize {
        usize::from(self.e) + self.n - 2
    }

    #[inline]
    fn delta(&self) -> Matrix {
        self.delta
    }

    fn divide_left(&self, atom: usize, s: &Matrix) -> Option<Matrix> {
        let divides = self.prefix_atoms(s, atom / 64) >> (atom % 64) & 1 == 1;
        divides.then(|| self.product(&self.atom(atom), s))
    }

    fn divide_right(&self, s: &Matrix, atom: usize) -> Option<Matrix> {
        Some(self.transposed(&self.divide_left(self.mirrored(atom), &self.transposed(s))?))
    }

    #[inline]
    fn identity(&self) -> Matrix {
        self.identity
    }

    fn atom(&self, atom: usize) -> Matrix {
        let mut s = self.identity;
        match atom.checked_sub(self.e.into()) {
            Some(i) => s.swap(i + 1, i + 2),
            None => self.reflect(atom as u8, &mut s),
        }
        s
    }

    #[inline]
    fn is_identity(&self, s: &Matrix) -> bool {
        s[0] == self.identity[0] && self.descents(s) == 0
    }

    #[inline]
    fn is_delta(&self, s: &Matrix) -> bool {
        s[1] == self.delta[1] && *s == self.delta
    }

    fn prefix_atoms(&self, s: &Matrix, block: usize) -> u64 {
        self.atom_bits(self.first_atoms(s), self.descents(s), block)
    }

    #[inline]
    fn right_complement(&self, s: &Matrix) -> Matrix {
        self.left_quotient(s, &self.delta)
    }

    fn left_complement(&self, s: &Matrix) -> Matrix {
        let mut result = self.identity;
        for (i, &entry) in s[..self.n].iter().enumerate() {
            let at = column(entry);
            result[at] = row(i, self.subtract(self.delta[at] as u8, entry as u8));
        }
        result
    }

    /// τ multiplies the first row by ζⁿ, and the first column by ζ⁻ⁿ.
    fn tau(&self, s: &Matrix, power: i64) -> Matrix {
        let mut result = *s;
        if self.tau_order == 1 || column(s[0]) == 0 {
            return result;
        }
        let steps = super::dual::reduced(power, self.tau_order) * self.n;
        let shift = (steps as u32 % u32::from(self.e)) as u8;
        result[0] = row(column(s[0]), self.add(s[0] as u8, shift));
        if let Some(i) = s[..self.n].iter().position(|&entry| column(entry) == 0) {
            result[i] = row(0, self.subtract(s[i] as u8, shift));
        }
        result
    }

    fn tau_order(&self) -> usize {
        self.tau_order
    }

    fn product(&self, a: &Matrix, b: &Matrix) -> Matrix {
        let mut result = *a;
        for entry in &mut result[..self.n] {
            let next = b[column(*entry)];
            *entry = row(column(next), self.add(*entry as u8, next as u8));
        }
        result
    }

    fn left_quotient(&self, a: &Matrix, b: &Matrix) -> Matrix {
        let mut result = self.identity;
        for (&a, &b) in a[..self.n].iter().zip(b) {
            result[column(a)] = row(column(b), self.subtract(b as u8, a as u8));
        }
        result
    }

    fn right_quotient(&self, a: &Matrix, b: &Matrix) -> Matrix {
        self.transposed(&self.left_quotient(&self.transposed(b), &self.transposed(a)))
    }

    fn meet(&self, a: &Matrix, b: &Matrix) -> Matrix {
        let mut rest = *a;
        match self.strip(&mut rest, &mut { *b }) {
            0 => self.identity,
            _ => self.right_quotient(a, &rest),
        }
    }

    fn suffix_meet(&self, a: &Matrix, b: &Matrix) -> Matrix {
        self.transposed(&self.meet(&self.transposed(a), &self.transposed(b)))
    }

    fn under(&self, a: &Matrix, b: &Matrix) -> Matrix {
        if self.is_identity(b) {
            return *b;
        }
        let mut rest = self.transposed_complement(a);
        self.strip(&mut rest, &mut self.transposed_complement(b));
        self.transposed(&rest)
    }

    fn local_sliding(&self, a: &mut Matrix, b: &mut Matrix) -> bool {
        let mut complement = self.right_complement(a);
        let moved = self.strip(&mut complement, b) > 0;
        if moved {
            *a = self.left_complement(&complement);
        }
        moved
    }

    fn length(&self, s: &Matrix) -> usize {
        self.strip(&mut { *s }, &mut { *s })
    }

    fn packed_words(&self) -> usize {
        self.n.div_ceil(self.layout.2)
    }

    fn pack(&self, s: &Matrix, words: &mut [u64]) {
        let (columns, bits, per_word) = self.layout;
        for (word, rows) in words.iter_mut().zip(s[..self.n].chunks(per_word)) {
            let code = |entry: i16| u64::from(entry as u8) << columns | column(entry) as u64;
            *word = rows
                .iter()
                .rfold(0, |word, &entry| word << bits | code(entry));
        }
    }

    fn unpack(&self, words: &[u64]) -> Matrix {
        let ((columns, bits, per_word), mut s) = (self.layout, self.identity);
        for (word, rows) in words.iter().zip(s[..self.n].chunks_mut(per_word)) {
            for (i, entry) in rows.iter_mut().enumerate() {
                let code = (word >> (i * bits)) as usize & ((1 << bits) - 1);
                let exponent = ((code >> columns) as u8).min(self.e - 1);
                *entry = row((code & ((1 << columns) - 1)).min(self.n - 1), exponent);
            }
        }
        // A sort of anything else need not end.
        if self.is_simple(&s) { s } else { self.identity }
    }
}
