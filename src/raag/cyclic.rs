//! Cyclic normal forms, and the conjugators and centralizers that they give.
//!
//! The normal word of a pyramidal piling is a *cyclic normal form*: all its rotations are normal.
//! Two of them are conjugate exactly when one is a rotation of the other, and a root of one is
//! visible as a period (Crisp, Godelle and Wiest, Propositions 20, 21 and 23).

use garside_core::letters::inverse;
use garside_core::watch::{in_parts, need, spend, spend_at};

use super::check_length;
use super::graph::{PerGenerator, PlainGraph, contains, generator};
use super::normal_form::normal_form;
use super::piling::{CyclicReduction, Piling};
use super::pyramid::{Pyramids, Stack};
use crate::error::Result;

/// An element together with the canonical word of its conjugacy class.
pub(super) struct CyclicNormalForm {
    pub reduction: CyclicReduction,
    /// The least rotations of the non-split factors' cyclic normal forms, one after another.
    pub key: Vec<i32>,
    /// For each generator, the cyclings that lead from the core to the key.
    stacks: Vec<Stack>,
    /// For each non-split factor, the power that it is of its minimal root.
    powers: PerGenerator<u32>,
}

impl CyclicNormalForm {
    pub fn new(graph: &PlainGraph, word: &[i32]) -> Self {
        Self::of_reduction(graph, Piling::new(graph, word).reduce_cyclically())
    }

    pub fn of_reduction(graph: &PlainGraph, reduction: CyclicReduction) -> Self {
        let Pyramids {
            word,
            mut stacks,
            lengths,
        } = Pyramids::new(graph, &reduction.core);
        let mut key = normal_form(graph, &word);
        if lengths.len() > 1 {
            key = separate_factors(&key, &stacks, &lengths, word);
        }
        let mut powers = PerGenerator::with_capacity(lengths.len());
        let mut rest = key.as_mut_slice();
        for length in lengths {
            let factor;
            (factor, rest) = rest.split_at_mut(length);
            let (start, period) = least_rotation(factor);
            for &letter in &factor[..start] {
                stacks[generator(letter)].cycled += 1;
            }
            factor.rotate_left(start);
            powers.push((length / period) as u32);
        }
        Self {
            reduction,
            key,
            stacks,
            powers,
        }
    }

    /// The forms of two words if these are conjugate.
    pub fn of_conjugates(graph: &PlainGraph, x: &[i32], y: &[i32]) -> Option<(Self, Self)> {
        let [x, y] = [x, y].map(|word| Piling::new(graph, word).reduce_cyclically());
        if x.core.len() != y.core.len() {
            return None;
        }
        let [x, y] = [x, y].map(|reduction| Self::of_reduction(graph, reduction));
        (x.key == y.key).then_some((x, y))
    }

    /// The generators of each non-split factor.
    fn supports(&self) -> Vec<PerGenerator<usize>> {
        let mut supports = vec![PerGenerator::new(); self.powers.len()];
        for (a, stack) in self.stacks.iter().enumerate() {
            if stack.letters != 0 {
                supports[stack.factor as usize].push(a);
            }
        }
        supports
    }

    /// A shortest sequence of cyclings, forwards and backwards, from this core to that of `other`,
    /// which has the same key. As a word, it conjugates the one core to the other.
    pub fn cyclings_to(&self, other: &Self) -> Result<Vec<i32>> {
        let mut counts: PerGenerator<i64> = (self.stacks.iter().zip(&other.stacks))
            .map(|(ours, theirs)| ours.cycled as i64 - theirs.cycled as i64)
            .collect();
        // Cycling a whole root changes nothing, so take off the number of roots that leaves least.
        for (support, &power) in self.supports().iter().zip(&self.powers) {
            let in_root = |a: usize| i64::from(self.stacks[a].letters / power);
            let left = |roots: i64| -> i64 {
                let each = support.iter().map(|&a| counts[a] - roots * in_root(a));
                each.map(i64::abs).sum()
            };
            let bound = support.iter().map(|&a| counts[a].abs() / in_root(a) + 1);
            let mut high = bound.max().unwrap_or(0);
            let mut low = -high;
            while low < high {
                let middle = (low + high).div_euclid(2);
                if left(middle) <= left(middle + 1) {
                    high = middle;
                } else {
                    low = middle + 1;
                }
            }
            support.iter().for_each(|&a| counts[a] -= low * in_root(a));
        }

        let length: u64 = counts.iter().map(|count| count.unsigned_abs()).sum();
        check_length(length, "the words are conjugate, but their conjugator")?;
        let core = &self.reduction.core;
        need(length as usize, 24);
        let mut cyclings = Vec::with_capacity(length as usize);
        let forwards = counts.iter().map(|&count| count.max(0) as usize);
        take_prefix(core.iter().copied(), forwards.collect(), &mut cyclings);
        let backwards = counts.iter().map(|&count| (-count).max(0) as usize);
        take_prefix(inverse(core), backwards.collect(), &mut cyclings);
        Ok(cyclings)
    }

    /// A reduced word that conjugates this element to `other`, which has the same key, given one
    /// that conjugates the cores.
    pub fn conjugator_through(&self, graph: &PlainGraph, middle: &[i32], other: &Self) -> Vec<i32> {
        let (ours, theirs) = (&self.reduction.conjugator, &other.reduction.conjugator);
        let mut piling = Piling::with_capacity(graph, ours.len() + middle.len() + theirs.len());
        piling.multiply(ours);
        piling.multiply(middle);
        piling.divide(theirs);
        piling.into_word()
    }

    /// Generators of the centralizer of the core: the minimal root of each non-split factor, then
    /// the generators that do not occur in the core and commute with all that do.
    pub fn centralizer_of_core(&self, graph: &PlainGraph) -> Vec<Vec<i32>> {
        let mut generators = vec![Vec::new(); self.powers.len()];
        let mut taken = vec![0; self.stacks.len()];
        for &letter in in_parts(&self.reduction.core).flatten() {
            let a = generator(letter);
            let factor = self.stacks[a].factor as usize;
            taken[a] += u64::from(self.powers[factor]);
            if taken[a] <= u64::from(self.stacks[a].letters) {
                generators[factor].push(letter);
            }
        }
        let mut excluded = graph.empty_set();
        for a in (1..self.stacks.len()).filter(|&a| self.occurs(a)) {
            for (block, neighbours) in excluded.iter_mut().zip(graph.row(a)) {
                *block |= neighbours;
            }
        }
        let link = (1..self.stacks.len()).filter(|&a| !self.occurs(a) && !contains(&excluded, a));
        generators.extend(link.map(|a| vec![a as i32]));
        generators
    }

    /// The k-th root of the core, if every non-split factor is a k-th power. It has the first k-th part
    /// of the letters of each generator.
    pub fn root_of_core(&self, k: u64) -> Option<Vec<i32>> {
        if self.powers.iter().any(|&power| u64::from(power) % k != 0) {
            return None;
        }
        let counts = self.stacks.iter().map(|stack| u64::from(stack.letters) / k);
        let (counts, mut root) = (counts.map(|count| count as usize).collect(), Vec::new());
        take_prefix(self.reduction.core.iter().copied(), counts, &mut root);
        Some(root)
    }

    /// Whether the generator `a` occurs in the core.
    pub fn occurs(&self, a: usize) -> bool {
        self.stacks[a].letters != 0
    }
}

/// Sorts the letters of `word` by factor, and otherwise keeps their order. `room` is as long.
fn separate_factors(
    word: &[i32],
    stacks: &[Stack],
    lengths: &[usize],
    mut room: Vec<i32>,
) -> Vec<i32> {
    let mut end = 0;
    let starts = lengths.iter().map(|length| {
        end += length;
        end - length
    });
    let mut starts: Vec<usize> = starts.collect();
    for &letter in in_parts(word).flatten() {
        let start = &mut starts[stacks[generator(letter)].factor as usize];
        room[*start] = letter;
        *start += 1;
    }
    room
}

/// Appends the first `counts[a]` letters of each generator a in www…, in their order.
fn take_prefix(
    word: impl Iterator<Item = i32>,
    mut counts: PerGenerator<usize>,
    out: &mut Vec<i32>,
) {
    let mut previous = out.len();
    let end = previous + counts.iter().sum::<usize>();
    // Not `*count -= usize::from(wanted)`: rustc 1.95 miscompiles that when it optimises.
    let mut wanted = |letter: i32| {
        let count = &mut counts[generator(letter)];
        count.checked_sub(1).map(|left| *count = left).is_some()
    };
    for letter in word {
        if out.len() == end {
            return;
        }
        if wanted(letter) {
            out.push(letter);
        }
    }
    // What is taken from a copy of w is a subword of what was taken from the one before.
    while out.len() < end {
        if wanted(out[previous]) {
            out.push(out[previous]);
        }
        previous += 1;
        spend_at(previous);
    }
}

/// Where the lexicographically least rotation of a non-empty word starts, and the length of the
/// shortest word that it is a power of. This takes linear time and no space.
pub(super) fn least_rotation(word: &[i32]) -> (usize, usize) {
    let length = word.len();
    let at = |index: usize| {
        word[if index < length {
            index
        } else {
            index - length
        }]
    };
    // Every start before `rival` other than `best` is beaten by some rotation.
    let (mut best, mut rival) = (0, 1);
    while rival < length {
        spend(1);
        if word[rival] > word[best] {
            rival += 1;
            continue;
        }
        let Some(agreed) = (0..length).find(|&k| at(best + k) != at(rival + k)) else {
            return (best, rival - best);
        };
        if at(best + agreed) < at(rival + agreed) {
            rival += agreed + 1;
        } else {
            best = rival.max(best + agreed + 1);
            rival = best + 1;
        }
    }
    (best, length)
}
