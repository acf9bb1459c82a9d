//! Words in the free group, as lists of signed indices.

use crate::watch::{need, spend, spend_at};

/// The letters of the inverse word.
pub fn inverse(word: &[i32]) -> impl DoubleEndedIterator<Item = i32> + Clone {
    word.iter().rev().map(|letter| -letter)
}

/// Cancels neighbouring letters that are inverse to each other.
pub fn freely_reduced(letters: impl IntoIterator<Item = i32>) -> Vec<i32> {
    let letters = letters.into_iter();
    need(letters.size_hint().0, 12);
    let mut word = Vec::with_capacity(letters.size_hint().0);
    for (at, letter) in letters.enumerate() {
        spend_at(at);
        if word.pop_if(|last| *last == -letter).is_none() {
            word.push(letter);
        }
    }
    word
}

/// The number of positive letters less that of the negative ones.
pub fn exponent_sum(word: &[i32]) -> i128 {
    spend(word.len() / 8);
    let sum: i64 = word.iter().map(|letter| i64::from(letter.signum())).sum();
    sum.into()
}
