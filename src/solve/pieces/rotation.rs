//! A periodic piece as a rotation, and the braids that commute with it.
//!
//! The piece is conjugate to a power of δ, which turns all strands round an empty centre, or of δσ₁,
//! which turns all but the first round that one. The strands that turn fall into d cycles of one
//! length, and each block of d neighbours holds one strand of every cycle. What commutes with the
//! rotation is a braid of the d cycles round the centre, repeated in every block (Bessis, Digne and
//! Michel, *Springer theory in braid groups and the Birman-Ko-Lee monoid*).

use std::collections::{BTreeMap, HashMap};

use garside_core::gcd;
use garside_core::letters::inverse;
use garside_core::watch::{need, spend};
use garside_jobs::Settings;

use super::tree::PieceTree;
use crate::braid::cable::permuted;
use crate::braid::periodic::Periodic;
use crate::braid::permutations::{permutation_of_word, word_of_permutation};
use crate::element::Element;
use crate::error::Result;
use crate::notation::bands::band;
use crate::solve::paths::Conjugate;

/// A periodic piece with a label on each tube, which is the same throughout a cycle.
pub(crate) struct Rotation {
    /// A conjugator from the piece to the rotation.
    conjugator: Vec<i32>,
    strands: usize,
    /// The number of strands at the centre: 0 or 1.
    centre: usize,
    /// The labels of the cycles, as they stand in the first block.
    labels: Vec<usize>,
}

impl Rotation {
    pub(crate) fn new(tree: &PieceTree, labels: &[usize], settings: &Settings) -> Result<Self> {
        let (strands, class) = (tree.tubes(), tree.periodic.expect("the piece is periodic"));
        let (centre, power) = match class {
            Periodic::Delta(power) => (0, power),
            Periodic::Epsilon(power) => (1, power),
        };
        let turning = strands - centre;
        let cycles = gcd(power.rem_euclid(turning as i128) as usize, turning);
        let mut conjugator = Vec::new();
        if strands > 2 && cycles < strands {
            let onward = class.conjugator(&tree.summit.element, &Conjugate::slider(settings))?;
            let mut way = (&tree.summit.conjugator * onward)?;
            if centre == 1 {
                way = (&way * way.group().element(&[1])?)?;
            }
            conjugator = way.spell(true)?;
        }
        let labels = permuted(labels, &permutation_of_word(strands, &conjugator));
        Ok(Self {
            conjugator,
            strands,
            centre,
            labels: labels[centre..centre + cycles].to_vec(),
        })
    }

    /// A braid of the cycles, repeated in every block.
    fn repeated(&self, word: impl IntoIterator<Item = i32>) -> Vec<i32> {
        let blocks = (self.centre..self.strands).step_by(self.labels.len());
        let copies = |letter: i32| {
            blocks
                .clone()
                .map(move |first| letter + letter.signum() * first as i32)
        };
        word.into_iter().flat_map(copies).collect()
    }

    /// The conjugator from this piece to `other` that does `between` to the rotation.
    fn through(&self, between: Vec<i32>, other: &Self) -> Vec<i32> {
        spend(self.conjugator.len() + between.len());
        let there = self.conjugator.iter().copied().chain(between);
        there.chain(inverse(&other.conjugator)).collect()
    }

    /// A conjugator that keeps the labels, to a piece of the same class with as many of each label.
    pub(crate) fn conjugator_to(&self, other: &Self) -> Vec<i32> {
        let by_label = |labels: &[usize]| {
            let mut cycles: Vec<_> = (0..labels.len()).collect();
            cycles.sort_by_key(|&cycle| labels[cycle]);
            cycles
        };
        let ends = permuted(&by_label(&other.labels), &by_label(&self.labels));
        self.through(self.repeated(word_of_permutation(ends)), other)
    }

    /// δ, or δσ₁ if a strand is at the centre.
    fn least_rotation(&self) -> impl Iterator<Item = i32> + use<> {
        (1..self.strands as i32).rev().chain(1..=self.centre as i32)
    }

    /// The k-th roots of the piece that keep its labels: one for each kind of rotation that has any.
    ///
    /// A root is a rotation too, about the same centre unless the piece is central. Each of its cycles
    /// joins equally many cycles of the piece, and those must have one label.
    pub(crate) fn roots(&self, tree: &PieceTree, k: i64) -> Result<Vec<Element>> {
        let (Periodic::Delta(power) | Periodic::Epsilon(power)) =
            tree.periodic.expect("the piece is periodic");
        let (group, strands) = (tree.cable.tubes.group(), self.strands as i128);
        let is_central = self.labels.len() == self.strands && strands > 2;
        let about_a_strand = is_central.then(|| (1, power / strands * (strands - 1)));
        let mut roots = Vec::new();
        for (centre, power) in [(self.centre, power)].into_iter().chain(about_a_strand) {
            let (0, Ok(power)) = (power % i128::from(k), i64::try_from(power / i128::from(k)))
            else {
                continue;
            };
            let turning = self.strands - centre;
            let cycles = gcd(power.rem_euclid(turning as i64) as usize, turning);
            let Some(labels) = self.joined(centre - self.centre, cycles) else {
                continue;
            };
            let standard = Self {
                conjugator: Vec::new(),
                strands: self.strands,
                centre,
                labels,
            };
            let rotation: Vec<_> = standard.least_rotation().collect();
            let back = group.element(&self.conjugator_to(&standard))?.inverse();
            roots.push(group.element(&rotation)?.pow(power)?.conjugated_by(&back)?);
        }
        Ok(roots)
    }

    /// The labels in an order that repeats with the period `cycles` after the first `fixed`, which is
    /// 0 or 1, if they have such an order.
    fn joined(&self, fixed: usize, cycles: usize) -> Option<Vec<usize>> {
        let (mut sorted, mut labels) = (self.labels.clone(), Vec::new());
        let repeats = (sorted.len() - fixed) / cycles;
        sorted.sort_unstable();
        if fixed == 1 {
            let odd = (sorted.chunk_by(usize::eq)).find(|run| run.len() % repeats != 0)?[0];
            labels.push(sorted.remove(sorted.partition_point(|&label| label < odd)));
        }
        let firsts = sorted.iter().step_by(repeats).cycle();
        labels.extend(firsts.take(sorted.len()));
        let is_even = sorted.chunks(repeats).all(|run| run[0] == run[repeats - 1]);
        is_even.then_some(labels)
    }

    /// Generators of the braids that commute with the piece and keep its labels.
    ///
    /// They are a band between each cycle and the next with its label, the square of one band for
    /// every two labels, and one loop round the centre for each label. Conjugating by the first kind
    /// gives the squares of all other bands, and with them every pure braid of the cycles.
    pub(crate) fn stabilizer(&self) -> Vec<Vec<i32>> {
        // The last cycle with each label so far, and the closest two with each pair of labels.
        let (mut last, mut closest) = (HashMap::new(), BTreeMap::new());
        let mut words = Vec::new();
        for (t, &label) in (1..).zip(&self.labels) {
            match last.insert(label, t) {
                Some(s) => words.push(self.repeated(band(t, s, 1))),
                None if self.labels.len() < self.strands => words.push(self.round_the_centre(t)),
                None => {}
            }
            spend(last.len() + self.strands);
            need(
                closest.len() + words.len(),
                64 + 8 * (self.conjugator.len() + self.strands),
            );
            for (&other, &s) in last.iter().filter(|entry| *entry.0 != label) {
                let pair = closest
                    .entry((label.min(other), label.max(other)))
                    .or_insert((t, s));
                *pair = std::cmp::min_by_key(*pair, (t, s), |(t, s)| t - s);
            }
        }
        words.extend(
            closest
                .into_values()
                .map(|(t, s)| self.repeated(band(t, s, 2))),
        );
        words
            .into_iter()
            .map(|word| self.through(word, self))
            .collect()
    }

    /// The braid in which the cycle t, counted from 1, goes once round the centre. The least
    /// rotation is that of the first, after the last has been brought to the front.
    fn round_the_centre(&self, t: i32) -> Vec<i32> {
        let to_front = |t: i32| self.repeated((1..t).rev());
        let (own, last) = (to_front(t), to_front(self.labels.len() as i32));
        (own.iter()
            .copied()
            .chain(inverse(&last))
            .chain(self.least_rotation())
            .chain(inverse(&own)))
        .collect()
    }
}
