//! What commutations alone can prove in an Artin group.
//!
//! Keep only the relations that say that two generators commute. The right-angled Artin group that
//! remains maps onto the Artin group, so its equalities and conjugators carry over. The converse
//! fails: σ₁ and σ₂ are conjugate as braids, and not there. So this filter proves "yes", never "no".
//!
//! `commute(a, b)` tells whether the generators a < b, counted from 1, commute. It is asked only
//! about generators that occur, so the cost does not depend on the rank of the group.

use super::cyclic::CyclicNormalForm;
use super::graph::{Graph, generator, insert, ones};
use super::piling::{CyclicReduction, Piling};
use crate::Result;

/// The generators that occur in some words, renumbered from 1 in their order.
struct Support {
    graph: Graph,
    /// The original number of each generator; entry 0 is unused.
    generators: Vec<i32>,
    /// The original generators as a bit set, and how many come before each of its blocks.
    set: Vec<u64>,
    before: Vec<i32>,
}

impl Support {
    fn new(words: &[&[i32]], commute: impl Fn(usize, usize) -> bool) -> Self {
        let letters = || words.iter().copied().flatten().map(|&a| generator(a));
        let mut set = vec![0; letters().max().unwrap_or(0) / 64 + 1];
        letters().for_each(|a| insert(&mut set, a));
        let size: u32 = set.iter().map(|block| block.count_ones()).sum();
        let mut generators = Vec::with_capacity(size as usize + 1);
        generators.push(0);
        let before = set.iter().enumerate().map(|(index, &block)| {
            let before = generators.len() as i32;
            generators.extend(ones(index, block).map(|a| a as i32));
            before
        });
        let before = before.collect();
        let graph = Graph::new(size as usize, |a, b| {
            commute(generator(generators[a]), generator(generators[b]))
        });
        Self {
            graph,
            generators,
            set,
            before,
        }
    }

    fn renumber(&self, word: &[i32]) -> Vec<i32> {
        let renumber = |&letter: &i32| {
            let a = generator(letter);
            let lower = self.set[a / 64] & ((1 << (a % 64)) - 1);
            letter.signum() * (self.before[a / 64] + lower.count_ones() as i32)
        };
        word.iter().map(renumber).collect()
    }

    fn restore(&self, mut word: Vec<i32>) -> Vec<i32> {
        for letter in &mut word {
            *letter = letter.signum() * self.generators[generator(*letter)];
        }
        word
    }
}

/// Cancels all that commutations and cyclings allow. The result has been checked by multiplying out.
pub(crate) fn shorten(
    word: &[i32],
    commute: impl Fn(usize, usize) -> bool,
) -> Result<CyclicReduction> {
    let support = Support::new(&[word], commute);
    let word = support.renumber(word);
    let CyclicReduction { conjugator, core } =
        Piling::new(&support.graph, &word).reduce_cyclically();
    if core != word {
        super::check_conjugator(&support.graph, &word, &conjugator, &core)?;
    }
    Ok(CyclicReduction {
        conjugator: support.restore(conjugator),
        core: support.restore(core),
    })
}

/// A conjugate of `word` that is the same for all words that cancellations, commutations and
/// cyclings turn into each other.
pub(crate) fn class_key(word: &[i32], commute: impl Fn(usize, usize) -> bool) -> Vec<i32> {
    let support = Support::new(&[word], commute);
    support.restore(CyclicNormalForm::new(&support.graph, &support.renumber(word)).key)
}

/// A word c with c⁻¹xc = y if x and y have the same [`class_key`]. It has been checked by
/// multiplying out.
pub(crate) fn conjugator(
    x: &[i32],
    y: &[i32],
    commute: impl Fn(usize, usize) -> bool,
) -> Result<Option<Vec<i32>>> {
    let support = Support::new(&[x, y], commute);
    let (x, y) = (support.renumber(x), support.renumber(y));
    let found = super::checked_conjugator(&support.graph, &x, &y)?;
    Ok(found.map(|c| support.restore(c)))
}
