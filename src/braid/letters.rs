//! Braid words as plain lists of signed indices.

use garside_core::letters::exponent_sum;
use garside_core::watch::{need, spend};

use crate::error::{Error, Result};
use crate::notation::{MAX_LETTERS, Piece, Word};

/// The most strands for the methods that work on words and need no Garside structure.
const MAX_STRANDS: usize = 1 << 20;

/// The least strand count that holds `word`.
pub(super) fn strands_for(word: &[i32]) -> Result<usize> {
    if let Some(at) = word.iter().position(|&letter| letter == 0) {
        return Err(Error::Input(format!(
            "letter {} of the word is 0, but indices start at 1",
            at + 1
        )));
    }
    let largest = word.iter().map(|letter| letter.unsigned_abs()).max();
    check_strands(largest.unwrap_or(0) as usize + 1)
}

fn check_strands(strands: usize) -> Result<usize> {
    match strands {
        0 => Err(Error::Input("a braid has at least 1 strand".into())),
        1..=MAX_STRANDS => Ok(strands),
        _ => Err(Error::Limit(format!(
            "{strands} strands are past the limit of {MAX_STRANDS}"
        ))),
    }
}

/// Refuses a word that has grown, or is about to grow, past the limit.
pub(super) fn check_length(letters: u128) -> Result<()> {
    if letters > u128::from(MAX_LETTERS) {
        return Err(Error::Limit(format!(
            "the word would have {letters} letters, past the limit of {MAX_LETTERS}"
        )));
    }
    need(letters as usize, 16);
    Ok(())
}

/// Conjugates by Δ, which exchanges σᵢ and σₙ₋ᵢ.
pub(super) fn flip(strands: usize, word: &mut [i32]) {
    for letter in word {
        *letter = letter.signum() * strands as i32 - *letter;
    }
}

/// δ = σₙ₋₁⋯σ₁.
pub(super) fn rotation(strands: usize) -> impl DoubleEndedIterator<Item = i32> + Clone {
    (1..strands as i32).rev()
}

/// Δ² = δⁿ.
pub(crate) fn full_twist(strands: usize) -> Vec<i32> {
    need(strands * strands, 16);
    (0..strands).flat_map(|_| rotation(strands)).collect()
}

/// Appends `base` to a power.
fn extend_by_power(
    word: &mut Vec<i32>,
    base: impl DoubleEndedIterator<Item = i32> + Clone,
    exponent: i64,
) {
    for _ in 0..exponent.unsigned_abs() {
        spend(base.size_hint().0 + 1);
        if exponent > 0 {
            word.extend(base.clone());
        } else {
            word.extend(base.clone().rev().map(|letter| -letter));
        }
    }
}

/// A braid as Δ^half_twists followed by letters.
#[derive(Clone, Debug)]
pub(crate) struct Twisted {
    pub(super) strands: usize,
    pub(crate) half_twists: i64,
    pub(super) letters: Vec<i32>,
}

impl Twisted {
    /// Gathers the powers of Δ at the front. Since δⁿ = Δ², at most n/2 factors of a power of δ are
    /// spelled out.
    pub(crate) fn new(strands: usize, word: &Word) -> Result<Self> {
        check_strands(strands)?;
        if word.largest_index() >= strands {
            let index = word.largest_index();
            let cause =
                format!("generator {index} is outside the braid group on {strands} strands");
            return Err(Error::Input(cause));
        }
        if let Some(declared) = word.strands().filter(|&declared| declared != strands) {
            let cause =
                format!("the word declares {declared} strands, but the group has {strands}");
            return Err(Error::Input(cause));
        }
        let n = strands as i64;
        let residue = |k: i64| (k + n / 2).rem_euclid(n) - n / 2;
        let (mut length, mut odd) = (0, false);
        for piece in word.pieces() {
            match piece {
                Piece::Letters(letters) => length += letters.len() as u128,
                Piece::HalfTwists(k) => odd ^= k % 2 != 0,
                Piece::Rotations(k) => length += (residue(k).abs() * (n - 1)) as u128,
            }
        }
        check_length(length)?;

        let (mut half_twists, mut letters) = (0, Vec::with_capacity(length as usize));
        for piece in word.pieces() {
            let start = letters.len();
            match piece {
                Piece::Letters(more) => letters.extend_from_slice(more),
                Piece::HalfTwists(k) => {
                    half_twists += k;
                    odd ^= k % 2 != 0;
                }
                Piece::Rotations(k) => {
                    half_twists += 2 * ((k - residue(k)) / n);
                    extend_by_power(&mut letters, rotation(strands), residue(k));
                }
            }
            // `odd` tells whether an odd power of Δ has yet to pass these letters.
            if odd {
                flip(strands, &mut letters[start..]);
            }
        }
        Ok(Self {
            strands,
            half_twists: if strands == 1 { 0 } else { half_twists },
            letters,
        })
    }

    fn half_twist_length(&self) -> i128 {
        let n = self.strands as i128;
        n * (n - 1) / 2
    }

    /// This braid times the central power of Δ that brings its exponent sum closest to 0.
    pub(crate) fn untwisted(mut self) -> Self {
        let full_twist = (2 * self.half_twist_length()).max(1);
        self.half_twists -=
            2 * (self.exponent_sum() + full_twist / 2).div_euclid(full_twist) as i64;
        self
    }

    pub(super) fn exponent_sum(&self) -> i128 {
        i128::from(self.half_twists) * self.half_twist_length() + exponent_sum(&self.letters)
    }

    /// The braid with its power of Δ spelled out.
    pub(crate) fn spell(self) -> Result<Vec<i32>> {
        if self.half_twists == 0 {
            return Ok(self.letters);
        }
        let twists = i128::from(self.half_twists).abs() * self.half_twist_length();
        let length = twists as u128 + self.letters.len() as u128;
        check_length(length)?;
        let mut word = Vec::with_capacity(length as usize);
        let half_twist = (2..=self.strands).flat_map(rotation);
        extend_by_power(&mut word, half_twist, self.half_twists);
        word.extend(self.letters);
        Ok(word)
    }
}

/// Spells out the powers of Δ and δ in a word, for the functions that take plain letters.
///
/// ```
/// use garside::{Word, braid};
///
/// assert_eq!(braid::spell(3, &Word::parse("D -1")?)?, [1, 2, 1, -1]);
/// # Ok::<(), garside::Error>(())
/// ```
///
/// # Errors
///
/// If the word does not lie in the braid group on `strands` strands, or would pass 10⁸ letters.
pub fn spell(strands: usize, word: &Word) -> Result<Vec<i32>> {
    Twisted::new(strands, word)?.spell()
}
