//! Cheap invariants of a braid's conjugacy class, folded into one number.
//!
//! They are the exponent sum, the cycle type of the permutation, the linking numbers between its
//! cycles, and the characteristic polynomial of the reduced Burau matrix modulo a prime (Birman,
//! *Braids, links, and mapping class groups*, Chapter 3). Braids with different fingerprints are not
//! conjugate. Equal fingerprints prove nothing.
//!
//! The work depends on the generators that occur, not on the number of strands.

use std::borrow::Cow;
use std::hint::select_unpredictable;

use garside_core::letters::exponent_sum;
use garside_core::watch::{in_parts, need, spend};
use smallvec::{SmallVec, smallvec};

use super::compact::Compact;

/// The prime 2³¹ - 1, so that a product and a sum fit in 64 bits.
const PRIME: u64 = (1 << 31) - 1;

/// Arbitrary values for the Burau parameter t, and for μ in det(1 + μM).
const T: u64 = 1_234_567_891;
const T_INVERSE: u64 = power(T, PRIME - 2);
const MU: u64 = 987_654_323;

/// On more strands a determinant costs too much, and the traces of M and M² stand in for it.
const DETERMINANT_STRANDS: usize = 64;

/// Up to this size, expanding a determinant is faster than the one division that elimination takes.
const MINORS_SIZE: usize = 5;

/// The residue of a number below 2⁶³.
#[inline]
const fn residue(value: u64) -> u64 {
    let folded = (value & PRIME) + (value >> 31);
    let folded = (folded & PRIME) + (folded >> 31);
    if folded >= PRIME {
        folded - PRIME
    } else {
        folded
    }
}

const fn power(mut base: u64, mut exponent: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = residue(result * base);
        }
        base = residue(base * base);
        exponent /= 2;
    }
    result
}

/// Mixes values into a number that looks random.
fn mix(values: &[u64]) -> u64 {
    values.iter().fold(0, |state, &value| {
        let product = u128::from(state ^ value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    })
}

/// A braid: a word times a power of the central full twist Δ².
pub(crate) struct Braid<'a> {
    strands: usize,
    letters: Cow<'a, [i32]>,
    full_twists: i64,
}

impl<'a> Braid<'a> {
    pub(crate) fn new(strands: usize, letters: Cow<'a, [i32]>, full_twists: i64) -> Self {
        Self {
            strands,
            letters,
            full_twists,
        }
    }

    /// The sum of the exponents.
    pub(crate) fn exponent_sum(&self) -> i128 {
        let strands = self.strands as i128;
        exponent_sum(&self.letters) + i128::from(self.full_twists) * strands * (strands - 1)
    }

    /// About how many multiplications [`Braid::fingerprint`] takes, at most.
    pub(crate) fn cost(&self) -> u64 {
        let letters = self.letters.len() as u64;
        let generators = (2 * letters).min(self.strands as u64);
        (letters + generators) * generators
    }

    /// A number that is the same for conjugate braids.
    pub(crate) fn fingerprint(&self) -> u64 {
        need(self.letters.len(), 12);
        let word = Compact::new(&self.letters);
        let exponent_sum = self.exponent_sum() as u64;
        mix(&[exponent_sum, self.linking(&word), self.burau(&word)])
    }

    /// A sum with a term for each cycle of the permutation and for each pair of cycles, which
    /// depends on their lengths and on the signed number of their crossings.
    fn linking(&self, word: &Compact) -> u64 {
        let used = word.generators + 1;
        let mut at: SmallVec<[usize; 8]> = (0..used).collect();
        let at = &mut at[..];
        for letter in in_parts(&word.letters).flatten() {
            let i = letter.unsigned_abs() as usize;
            at.swap(i - 1, i);
        }
        let mut cycles: SmallVec<[usize; 8]> = smallvec![usize::MAX; used];
        let (cycles, mut lengths) = (&mut cycles[..], SmallVec::<[u64; 8]>::new());
        for mut strand in 0..used {
            let mut length = 0u64;
            while cycles[strand] == usize::MAX {
                (cycles[strand], length) = (lengths.len(), length + 1);
                strand = at[strand];
            }
            lengths.extend((length > 0).then_some(length));
        }
        let count = lengths.len();
        need(count * count, 4);
        let mut crossings: SmallVec<[i32; 16]> = smallvec![0; count * count];
        let crossings = &mut crossings[..];
        for letter in in_parts(&word.letters).flatten() {
            let i = letter.unsigned_abs() as usize;
            crossings[cycles[i - 1] * count + cycles[i]] += letter.signum();
            cycles.swap(i - 1, i);
        }

        // A full twist crosses every two strands twice.
        let twisted = |crossings: i32, ordered_pairs: u64| {
            let twists = self.full_twists.cast_unsigned().wrapping_mul(ordered_pairs);
            twists.wrapping_add_signed(crossings.into())
        };
        let own = |a: u64, crossings| mix(&[a, twisted(crossings, a * (a - 1))]);
        let mutual =
            |a: u64, b: u64, crossings| mix(&[a.min(b), a.max(b), twisted(crossings, 2 * a * b)]);
        let idle = (self.strands - used) as u64;
        let mut sum = 0u64;
        let mut add = |times: u64, term: u64| sum = sum.wrapping_add(times.wrapping_mul(term));
        add(idle, own(1, 0));
        add(idle * idle.saturating_sub(1) / 2, mutual(1, 1, 0));
        for (i, &a) in lengths.iter().enumerate() {
            spend(i);
            add(1, own(a, crossings[i * count + i]));
            add(idle, mutual(a, 1, 0));
            for (j, &b) in lengths[..i].iter().enumerate() {
                add(
                    1,
                    mutual(a, b, crossings[i * count + j] + crossings[j * count + i]),
                );
            }
        }
        sum
    }

    /// A value of the characteristic polynomial of the reduced Burau matrix M.
    ///
    /// A generator that does not occur adds only the eigenvalue 1, and a full twist multiplies M by
    /// tⁿ.
    fn burau(&self, word: &Compact) -> u64 {
        let size = word.generators;
        // The columns of M, between two columns of zeros.
        need(size * size, 4);
        let mut columns: SmallVec<[u32; 64]> = smallvec![0; (size + 2) * size];
        let columns = &mut columns[..];
        (0..size).for_each(|i| columns[(i + 1) * size + i] = 1);
        for &letter in word.letters.iter() {
            spend(size);
            let i = letter.unsigned_abs() as usize;
            let (before, rest) = columns[(i - 1) * size..].split_at_mut(size);
            let (column, after) = rest.split_at_mut(size);
            let (before, after) = (&*before, &after[..size]);
            let (scaled, added, factor) =
                select_unpredictable(letter > 0, (before, after, T), (after, before, T_INVERSE));
            for ((entry, &scaled), &added) in column.iter_mut().zip(scaled).zip(added) {
                let difference = u64::from(scaled + (PRIME as u32 - *entry));
                *entry = residue(difference * factor + u64::from(added)) as u32;
            }
        }
        let matrix = &mut columns[size..][..size * size];

        let twists = i128::from(self.full_twists) * self.strands as i128;
        let scalar = power(T, twists.rem_euclid(i128::from(PRIME - 1)) as u64);
        let idle = (self.strands - 1 - size) as u64;
        if self.strands > DETERMINANT_STRANDS {
            let entry = |i: usize, j: usize| u64::from(matrix[i * size + j]);
            let trace: u64 = (0..size).map(|i| entry(i, i)).sum();
            let row = |i| (0..size).map(move |j| residue(entry(i, j) * entry(j, i)));
            let trace_of_square: u64 = (0..size).flat_map(row).sum();
            let scaled = |trace: u64, k| residue(residue(trace + idle) * power(scalar, k));
            return mix(&[scaled(trace, 1), scaled(trace_of_square, 2)]);
        }
        let mu = residue(MU * scalar);
        for entry in matrix.iter_mut() {
            *entry = residue(u64::from(*entry) * mu) as u32;
        }
        for i in 0..size {
            matrix[i * size + i] = residue(u64::from(matrix[i * size + i]) + 1) as u32;
        }
        let determinant = match size <= MINORS_SIZE {
            true => by_minors(matrix, size),
            false => determinant(matrix, size),
        };
        residue(determinant * power(residue(1 + mu), idle))
    }
}

/// The determinant of a small matrix, from the minors of its first rows on each set of columns.
fn by_minors(matrix: &[u32], size: usize) -> u64 {
    let mut minors = [1; 1 << MINORS_SIZE];
    for columns in 1_usize..1 << size {
        let row = &matrix[(columns.count_ones() as usize - 1) * size..];
        let (mut rest, mut sum) = (columns, 0);
        while rest != 0 {
            let column = rest.trailing_zeros() as usize;
            sum = residue(u64::from(row[column]) * minors[columns ^ 1 << column] + PRIME - sum);
            rest &= rest - 1;
        }
        minors[columns] = sum;
    }
    minors[(1 << size) - 1]
}

/// The determinant modulo the prime, by elimination with a single division.
fn determinant(matrix: &mut [u32], size: usize) -> u64 {
    let (mut numerator, mut denominator) = (1, 1);
    for i in 0..size {
        let Some(row) = (i..size).find(|&row| matrix[row * size + i] != 0) else {
            return 0;
        };
        if row != i {
            (i..size).for_each(|j| matrix.swap(i * size + j, row * size + j));
            numerator = PRIME - numerator;
        }
        let (above, below) = matrix.split_at_mut((i + 1) * size);
        let pivot_row = &above[i * size + i..];
        let pivot = u64::from(pivot_row[0]);
        numerator = residue(numerator * pivot);
        for row in below.chunks_exact_mut(size).filter(|row| row[i] != 0) {
            let factor = PRIME - u64::from(row[i]);
            for (entry, &other) in row[i..].iter_mut().zip(pivot_row) {
                *entry = residue(u64::from(*entry) * pivot + u64::from(other) * factor) as u32;
            }
            denominator = residue(denominator * pivot);
        }
    }
    residue(numerator * power(denominator, PRIME - 2))
}

#[cfg(test)]
mod tests {
    use garside_testing::{Runner, word};

    use super::*;

    fn fingerprint(strands: usize, letters: &[i32], full_twists: i64) -> u64 {
        Braid::new(strands, letters.into(), full_twists).fingerprint()
    }

    #[test]
    fn relations_conjugation_and_spelled_out_twists_change_nothing() {
        let mut runner = Runner::new(1);
        for round in 0..600 {
            let strands: i32 = [3, 4, 5, 9, 20, 64, 65, 300][round % 8];
            let words =
                [25_usize, 10].map(|longest| word(strands as usize - 1, runner.draw(0..=longest)));
            runner.check((words, 1..strands - 1), |([x, c], i)| {
                let relator = [i, i + 1, i, -i - 1, -i, -i - 1];
                let inverse: Vec<i32> = c.iter().rev().map(|&a| -a).collect();
                let (front, back) = x.split_at(x.len() / 2);
                let y = [&inverse, back, &relator, front, &c].concat();
                let n = strands as usize;
                assert_eq!(fingerprint(n, &x, 0), fingerprint(n, &y, 0));
                assert_eq!(fingerprint(n, &x, -1 << 58), fingerprint(n, &y, -1 << 58));
                if strands <= 20 || round < 8 && strands < 300 {
                    let twist = (1..strands).collect::<Vec<_>>().repeat(n);
                    assert_eq!(
                        fingerprint(n, &x, -2),
                        fingerprint(n, &[y, twist].concat(), -3)
                    );
                }
            });
        }
    }

    #[test]
    fn each_invariant_tells_something_apart() {
        let parts = |strands, letters: &[i32]| {
            let braid = Braid::new(strands, letters.into(), 0);
            let word = Compact::new(letters);
            (
                braid.exponent_sum(),
                braid.linking(&word),
                braid.burau(&word),
            )
        };
        for strands in [4, 100] {
            // Cycle types, then linking numbers.
            assert_ne!(parts(strands, &[1, 2]).1, parts(strands, &[1, 3]).1);
            assert_ne!(parts(strands, &[1, 1, 2, 2]).1, parts(strands, &[1; 4]).1);
            // The figure-eight knot and the unknot, which only the Burau matrix tells apart.
            let (x, y) = (parts(strands, &[1, -2, 1, -2]), parts(strands, &[1, -2]));
            assert_eq!((x.0, x.1), (y.0, y.1));
            assert_ne!(x.2, y.2);
        }
    }

    #[test]
    fn minors_and_elimination_give_the_same_determinant() {
        let mut runner = Runner::new(2);
        for size in (0..200).map(|round| round % (MINORS_SIZE + 1)) {
            let entries = proptest::collection::vec(0..PRIME as u32, size * size);
            runner.check(entries, |mut matrix| {
                assert_eq!(by_minors(&matrix, size), determinant(&mut matrix, size));
            });
        }
    }

    #[test]
    fn determinants_with_a_swap_and_without_a_pivot() {
        assert_eq!(determinant(&mut [0, 2, 1, 3, 0, 1, 1, 1, 4], 3), PRIME - 19);
        assert_eq!(determinant(&mut [1, 2, 2, 4], 2), 0);
    }
}
