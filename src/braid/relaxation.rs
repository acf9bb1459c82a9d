//! A word for a braid, found by untangling its lamination.
//!
//! The Dynnikov coordinates of a braid describe curves that it has tangled. Undoing again and again
//! the crossings that shorten them most spells the braid backwards. On many strands that word is several
//! times shorter than the normal form, and handle reduction takes it close to a shortest one. This
//! is a heuristic, after Dynnikov and Wiest's *relaxation*, and may give up.

use garside_core::watch::spend_at;
use num_bigint::BigInt;

use super::dynnikov::{act_on_big, coordinates, step, touched};
use super::letters::Twisted;

/// The moves are chosen from so many leading bits of the coordinates.
const BITS: u64 = 48;

/// They are chosen from the same leading bits until the curves have shrunk by 2 to this power.
const SHRINKING: u32 = 20;

/// Leading bits of the coordinates, with a pair of zeros at each end.
struct Lamination {
    coordinates: Vec<i64>,
    /// How many more crossings may be tried.
    work: u64,
}

/// The crossings `first`, `first + direction`, …, all with the sign of the first.
#[derive(Clone, Copy)]
struct Run {
    first: i32,
    direction: i32,
    length: i32,
}

impl Run {
    fn letter(self, at: i32) -> i32 {
        self.first + self.first.signum() * self.direction * at
    }
}

impl Lamination {
    /// Applies a letter, and returns how much that shortens the curves. Their length is the number
    /// of times that they cross the line through the punctures: Σ|aᵢ₊₁ - aᵢ| + Σ|bᵢ|.
    fn cross(&mut self, letter: i32) -> i64 {
        let near = &mut self.coordinates[2 * (letter.unsigned_abs() as usize - 1)..][..8];
        let length = |c: &[i64]| {
            (c[2] - c[0]).abs()
                + (c[4] - c[2]).abs()
                + (c[6] - c[4]).abs()
                + c[3].abs()
                + c[5].abs()
        };
        let before = length(near);
        step(touched(near, 2), letter > 0);
        spend_at(self.work as usize);
        self.work = self.work.saturating_sub(1);
        before - length(near)
    }

    /// The run of at most `longest` crossings from `first` that shortens the curves most, and by how
    /// much. It is empty if none does.
    fn best_run(&mut self, first: i32, direction: i32, longest: i32) -> (i64, Run) {
        let generators = self.coordinates.len() as i32 / 2 - 3;
        let room = if direction > 0 {
            generators + 1 - first.abs()
        } else {
            first.abs()
        };
        let (mut run, mut gain) = (
            Run {
                first,
                direction,
                length: 0,
            },
            0,
        );
        let mut best = (gain, run);
        // A run that has lengthened the curves this much is hopeless, and could overflow.
        while run.length < longest.min(room) && gain > -(1 << (BITS + 8)) && self.work > 0 {
            gain += self.cross(run.letter(run.length));
            run.length += 1;
            if gain > best.0 {
                best = (gain, run);
            }
        }
        for at in (0..run.length).rev() {
            self.cross(-run.letter(at));
        }
        best
    }

    /// The runs that shorten the curves by more than `noise`, and by more than any run near them.
    fn best_runs(&mut self, longest: i32, noise: i64) -> Vec<Run> {
        let generators = self.coordinates.len() / 2 - 3;
        let mut runs = Vec::new();
        for first in (1..=generators as i32).flat_map(|i| [i, -i]) {
            let both = [1, -1].map(|direction| self.best_run(first, direction, longest));
            runs.extend(both.into_iter().filter(|(gain, _)| *gain > noise));
        }
        runs.sort_by_key(|(gain, _)| -gain);
        let mut near = vec![false; generators + 5];
        let is_best = |run: &Run| {
            let ends = [0, run.length - 1].map(|at| run.letter(at).unsigned_abs() as usize);
            let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            let free = !near[low + 2..=high + 2].contains(&true);
            near[low..=high + 4].fill(true);
            free
        };
        runs.into_iter()
            .map(|(_, run)| run)
            .filter(is_best)
            .collect()
    }

    /// Appends to `moves` what shortens the curves, until no coordinate is as large as `least`.
    fn relax(&mut self, least: i64, moves: &mut Vec<i32>) {
        let strands = self.coordinates.len() as i32 / 2 - 2;
        while self.work > 0 && self.coordinates.iter().any(|value| value.abs() >= least) {
            let lengths =
                std::iter::successors(Some(2), |&length| (length < strands).then_some(3 * length));
            let mut runs = lengths.map(|longest| self.best_runs(longest, least >> 4));
            let Some(runs) = runs.find(|runs| !runs.is_empty()) else {
                return;
            };
            for letter in runs
                .into_iter()
                .flat_map(|run| (0..run.length).map(move |at| run.letter(at)))
            {
                self.cross(letter);
                moves.push(letter);
            }
        }
    }
}

/// A word for a braid, unless no crossing helps, or `work` of them have been tried.
pub(crate) fn relaxed(braid: &Twisted, mut work: u64) -> Option<Vec<i32>> {
    let (mut exact, mut moves) = (coordinates(braid), Vec::new());
    let mut bits = u64::MAX;
    loop {
        let now = exact.iter().map(BigInt::bits).max()?;
        if now >= bits {
            return None;
        }
        let (shift, start) = (now.saturating_sub(BITS), moves.len());
        let leading = exact.iter().map(|value| i64::try_from(value >> shift).ok());
        let coordinates = [Some(0); 2].into_iter().chain(leading).chain([Some(0); 2]);
        let mut lamination = Lamination {
            coordinates: coordinates.collect::<Option<_>>()?,
            work,
        };
        let least = if shift > 0 {
            1 << (BITS as u32 - SHRINKING)
        } else {
            0
        };
        lamination.relax(least, &mut moves);
        act_on_big(&mut exact, &moves[start..]);
        (bits, work) = (now, lamination.work);
        if shift == 0 {
            let untangled = exact
                .iter()
                .zip([0, 1].iter().cycle())
                .all(|(a, &b)| *a == b.into());
            return untangled.then(|| garside_core::letters::inverse(&moves).collect());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Group, Random};

    #[test]
    fn the_word_is_that_of_the_braid_and_is_short() {
        let mut random = Random::new(2);
        for (strands, length) in [(2, 9), (3, 0), (4, 300), (10, 1500), (30, 40), (40, 1500)] {
            let group = Group::braid(strands).unwrap();
            let x = group
                .element(&random.word(strands - 1, length).unwrap())
                .unwrap();
            let long = x.word().unwrap().try_into().unwrap();
            let word = relaxed(&Twisted::new(strands, &long).unwrap(), u64::MAX).unwrap();
            assert_eq!(group.element(&word).unwrap(), x);
            assert!(
                word.len() <= 4 * length,
                "{} letters on {strands} strands",
                word.len()
            );
        }
    }
}
