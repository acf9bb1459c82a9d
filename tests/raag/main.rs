//! Right-angled Artin groups and their special subgroups, through the public library.

mod complexes;
mod groups;
mod motions;
mod mutations;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

fn inverse(word: &[i32]) -> Vec<i32> {
    word.iter().rev().map(|&letter| -letter).collect()
}

/// c⁻¹xc.
fn conjugated(x: &[i32], c: &[i32]) -> Vec<i32> {
    [&inverse(c), x, c].concat()
}

fn random_word(rng: &mut ChaCha8Rng, rank: usize, length: usize) -> Vec<i32> {
    let mut letter = || rng.random_range(1..=rank as i32) * [1, -1][rng.random_range(0..2)];
    (0..length).map(|_| letter()).collect()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: garside::Result<T>, expected: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}
