//! Roots of a braid, piece by piece.
//!
//! A root has the canonical reduction system of its power (González-Meneses, *The nth root of a braid
//! is unique up to conjugacy*). So its outer piece is a root of the outer piece that keeps the labels
//! of the tubes. A cycle of T tubes of that root falls into g = gcd(T, k) cycles of the power, and
//! their return braids are the (k/g)-th power of its own.

use std::collections::{BTreeMap, HashMap};

use garside_core::gcd;
use garside_core::letters::inverse;
use garside_jobs::Settings;

use super::{by_summit, carried_back, evident, lattice};
use crate::braid::cable::{cabled, permuted};
use crate::braid::permutations::{Permutations, cycles_of};
use crate::element::Element;
use crate::error::{Error, Result, Stop};
use crate::options::{Options, go_on};
use crate::solve::cascade::{Cascade, Labelled};
use crate::solve::pieces::rotation::Rotation;
use crate::solve::pieces::{PieceTree, reduce};

/// A root of a braid in the classical structure, if it has one.
pub(super) fn root(x: &Element, k: i64, settings: &Settings) -> Result<Option<Element>> {
    let factors = Permutations::of(x);
    if !may_have_root(factors.exponent_sum(), &factors.permutation(), k) {
        return Ok(None);
    }
    by_summit(x, settings, |y| {
        if let Some(root) = evident(y, k)? {
            return Ok(Some(root));
        }
        let (found, options) = (reduce(y, settings)?, Options::new());
        let tree = (found.pieces).map_or_else(|| PieceTree::new(y, &[], settings), Ok)?;
        let mut roots = Roots {
            cascade: Cascade::for_pair(y.group(), &options, settings),
            settings,
            known: HashMap::new(),
        };
        let back = y.group().element(&found.conjugator)?.inverse();
        let root = |word: Vec<i32>| y.group().element(&word)?.conjugated_by(&back);
        roots.of(&tree, k)?.map(root).transpose()
    })
}

/// Whether an exponent sum and a permutation are those of a k-th power. The cycles of length ℓ of
/// such a power come in groups, whose size is at least the part of k made of the primes of ℓ.
fn may_have_root(exponent_sum: i128, ends: &[usize], k: i64) -> bool {
    let mut counts = BTreeMap::new();
    for cycle in cycles_of(ends) {
        *counts.entry(cycle.len()).or_insert(0) += 1;
    }
    let fits = |(&length, &count): (&usize, &i64)| {
        let mut rest = k;
        while let common @ 2.. = gcd((rest % length as i64) as usize, length) {
            rest /= common as i64;
        }
        count % (k / rest) == 0
    };
    exponent_sum % i128::from(k) == 0 && counts.iter().all(fits)
}

struct Roots<'a> {
    cascade: Cascade<'a>,
    settings: &'a Settings,
    /// The answers so far, by tree and degree. A piece is asked once for each root of the one above.
    known: HashMap<(*const PieceTree, i64), Option<Vec<i32>>>,
}

impl Roots<'_> {
    /// A word for a root of the braid that a tree stands for.
    fn of(&mut self, tree: &PieceTree, k: i64) -> Result<Option<Vec<i32>>> {
        let key = (std::ptr::from_ref(tree), k);
        if !self.known.contains_key(&key) {
            go_on(self.settings)?;
            let root = self.compute(tree, k)?;
            self.known.insert(key, root);
        }
        Ok(self.known[&key].clone())
    }

    fn compute(&mut self, tree: &PieceTree, k: i64) -> Result<Option<Vec<i32>>> {
        let cable = &tree.cable;
        if k == 1 {
            let insides = cable.insides.iter().enumerate();
            let insides = insides.filter_map(|(tube, inside)| Some((tube, inside.clone()?)));
            return spelled(tree, insides.collect(), &cable.tubes).map(Some);
        }
        let ends = Permutations::of(&cable.tubes).permutation();
        if !may_have_root(tree.exponent_sum, &ends, k) {
            return Ok(None);
        }
        let labelled = self.cascade.label(&[tree])?.and_then(|mut all| all.pop());
        let labelled = labelled.ok_or(Error::Stopped(Stop::MaxSize))?;
        let outer = match tree.periodic {
            Some(_) => Rotation::new(tree, &labelled.labels, self.settings)?.roots(tree, k)?,
            None => Vec::from_iter(self.of_pseudo_anosov(tree, k)?),
        };
        for outer in outer {
            if let Some(insides) = self.insides(&labelled, &outer, k)? {
                return spelled(tree, insides, &outer).map(Some);
            }
        }
        Ok(None)
    }

    /// The one root of an outer piece that is pseudo-Anosov, if it has any.
    fn of_pseudo_anosov(&self, tree: &PieceTree, k: i64) -> Result<Option<Element>> {
        let y = &tree.summit.element;
        let root = match evident(y, k)? {
            Some(root) => Some(root),
            None => lattice::root(y, k, i64::MAX, self.settings)?.ok_or_else(|| {
                Error::Check("the centralizer of a pseudo-Anosov braid is not Z²".into())
            })?,
        };
        carried_back(root, &tree.summit)
    }

    /// What a root with the outer piece `outer` has inside each tube, if there is such a root.
    fn insides(
        &mut self,
        labelled: &Labelled,
        outer: &Element,
        k: i64,
    ) -> Result<Option<Vec<(usize, Element)>>> {
        let (tree, ends) = (labelled.tree, Permutations::of(outer).permutation());
        if permuted(&labelled.labels, &ends) != labelled.labels {
            return Ok(None);
        }
        let mut insides = Vec::new();
        for cycle in cycles_of(&ends) {
            let Some(inner) = &tree.cycles[tree.cycle_of(cycle[0])].inner else {
                continue;
            };
            let parts = gcd((k % cycle.len() as i64) as usize, cycle.len());
            let Some(word) = self.of(inner, k / parts as i64)? else {
                return Ok(None);
            };
            let turn = tree.cable.inside(cycle[0]).group().element(&word)?;
            insides.extend(spread(labelled, &cycle, &turn, k)?);
        }
        Ok(Some(insides))
    }
}

/// The braids inside a cycle of tubes of a root, given its return braid `turn` at the first.
///
/// With `turn` in the last tube and nothing in the others, the k-th power has a power of `turn` in
/// each tube. Conjugating by some hᵢ inside the tube i makes those the braids that are wanted.
fn spread(
    labelled: &Labelled,
    cycle: &[usize],
    turn: &Element,
    k: i64,
) -> Result<Vec<(usize, Element)>> {
    let (tree, group, length) = (labelled.tree, turn.group(), cycle.len());
    let from_class = |tube| &labelled.conjugators[tree.cycle_of(tube)];
    let mut h = vec![group.identity(); length];
    for (mut at, &tube) in cycle.iter().enumerate() {
        let part = &tree.cycles[tree.cycle_of(tube)].tubes;
        if part[0] != tube {
            continue;
        }
        let word: Vec<_> = inverse(from_class(cycle[0]))
            .chain(from_class(tube).clone())
            .collect();
        h[at] = group.element(&word)?;
        for &tube in &part[..part.len() - 1] {
            let (turns, next) = (
                (at as i64 + k) / length as i64,
                (at as i64 + k) % length as i64,
            );
            h[next as usize] = (turn.pow(-turns)? * &h[at] * tree.cable.inside(tube))?;
            at = next as usize;
        }
    }
    let inside = |at: usize| {
        let rest = h.get(at + 1).cloned().map_or_else(|| turn * &h[0], Ok)?;
        Ok((cycle[at], (h[at].inverse() * rest)?))
    };
    (0..length).map(inside).collect()
}

/// The word of a braid with the tubes of a tree.
fn spelled(tree: &PieceTree, insides: Vec<(usize, Element)>, outer: &Element) -> Result<Vec<i32>> {
    let words = insides
        .iter()
        .map(|(tube, inside)| Ok((*tube, inside.word()?)));
    let words = words.collect::<Result<Vec<_>>>()?;
    cabled(&tree.cable.widths, words, &outer.word()?)
}
