//! Words: their notations, the word problem, normal forms and periodic braids.

mod forms;
mod notation;
mod periodic;
mod word_problem;

use garside::Group;
use garside::braid::{self, Coordinate};

/// Braid groups in both structures, some with more generators than the alphabet has letters.
fn groups() -> Vec<Group> {
    let both = |strands| [Group::braid(strands), Group::dual_braid(strands)].map(Result::unwrap);
    [2, 3, 4, 5, 6, 9, 30].into_iter().flat_map(both).collect()
}

fn coordinates(strands: usize, letters: &[i32]) -> Vec<Coordinate> {
    braid::dynnikov(strands, &letters.to_vec().try_into().unwrap()).unwrap()
}

fn inverse(word: &[i32]) -> Vec<i32> {
    word.iter().rev().map(|letter| -letter).collect()
}
