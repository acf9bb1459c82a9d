//! What commutations alone can prove in an Artin group.
//!
//! Keep only the relations that say that two generators commute. The right-angled Artin group that
//! remains maps onto the Artin group, so its equalities and conjugators carry over. The converse
//! fails: σ₁ and σ₂ are conjugate as braids, and not there. So this filter proves "yes", never "no".
//!
//! In a group of many generators only those that occur are looked at, so the cost does not depend on its rank.

use std::borrow::Cow;

use garside_core::watch::{in_parts, need};

use super::cyclic::CyclicNormalForm;
use super::graph::{PlainGraph, generator, insert, ones};
use super::piling::{CyclicReduction, Piling};
use crate::error::Result;
use crate::group::Group;

/// Up to so many generators, all words share the graph of the whole group.
const FEW: usize = 12;

/// Which generators of a group commute.
pub(crate) struct Commutations<'a> {
    group: &'a Group,
    whole: Option<PlainGraph>,
}

/// The generators that a word is read in.
enum Alphabet<'a> {
    Whole(&'a PlainGraph),
    Own(Box<Support>),
}

/// The generators that occur in a word, renumbered from 1 in their order.
struct Support {
    graph: PlainGraph,
    /// The original number of each generator; entry 0 is unused.
    generators: Vec<i32>,
    /// The original generators as a bit set, and how many come before each of its blocks.
    set: Vec<u64>,
    before: Vec<i32>,
}

impl Support {
    fn new(word: &[i32], group: &Group) -> Self {
        let letters = || in_parts(word).flatten().map(|&a| generator(a));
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
        let graph = PlainGraph::new(size as usize, |a, b| {
            group.commute(generator(generators[a]), generator(generators[b]))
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
        let mut renumbered = Vec::with_capacity(word.len());
        in_parts(word).for_each(|part| renumbered.extend(part.iter().map(renumber)));
        renumbered
    }

    fn restore(&self, mut word: Vec<i32>) -> Vec<i32> {
        for letter in &mut word {
            *letter = letter.signum() * self.generators[generator(*letter)];
        }
        word
    }
}

impl Alphabet<'_> {
    fn graph(&self) -> &PlainGraph {
        match self {
            Self::Whole(graph) => graph,
            Self::Own(support) => &support.graph,
        }
    }

    fn renumber<'w>(&self, word: &'w [i32]) -> Cow<'w, [i32]> {
        match self {
            Self::Whole(_) => word.into(),
            Self::Own(support) => support.renumber(word).into(),
        }
    }

    fn restore(&self, word: Vec<i32>) -> Vec<i32> {
        match self {
            Self::Whole(_) => word,
            Self::Own(support) => support.restore(word),
        }
    }

    /// The original numbers, if they are not those of the whole group.
    fn generators(&self) -> &[i32] {
        match self {
            Self::Whole(_) => &[],
            Self::Own(support) => &support.generators,
        }
    }
}

impl<'a> Commutations<'a> {
    pub(crate) fn of(group: &'a Group) -> Self {
        let graph = || PlainGraph::new(group.generators(), |a, b| group.commute(a, b));
        let whole = (group.generators() <= FEW).then(graph);
        Self { group, whole }
    }

    fn alphabet(&self, word: &[i32]) -> Alphabet<'_> {
        need(word.len(), 32);
        match &self.whole {
            Some(graph) => Alphabet::Whole(graph),
            None => Alphabet::Own(Box::new(Support::new(word, self.group))),
        }
    }

    /// Cancels all that commutations and cyclings allow. The result has been checked by multiplying out.
    pub(crate) fn shorten(&self, word: &[i32]) -> Result<CyclicReduction> {
        let alphabet = self.alphabet(word);
        let word = alphabet.renumber(word);
        let CyclicReduction { conjugator, core } =
            Piling::new(alphabet.graph(), &word).reduce_cyclically();
        if core != *word {
            super::check_conjugator(alphabet.graph(), &word, &conjugator, &core)?;
        }
        Ok(CyclicReduction {
            conjugator: alphabet.restore(conjugator),
            core: alphabet.restore(core),
        })
    }

    /// The class of a word that [`Self::shorten`] leaves as it is.
    pub(crate) fn class(&self, core: &[i32]) -> Class<'_> {
        let alphabet = self.alphabet(core);
        let reduction = CyclicReduction {
            conjugator: Vec::new(),
            core: alphabet.renumber(core).into_owned(),
        };
        let form = CyclicNormalForm::of_reduction(alphabet.graph(), reduction);
        Class { alphabet, form }
    }
}

/// The class of a word under commutations and cyclings, and the way from the word to the class's
/// canonical one.
pub(crate) struct Class<'a> {
    alphabet: Alphabet<'a>,
    form: CyclicNormalForm,
}

impl Class<'_> {
    /// The canonical word.
    pub(crate) fn key(&self) -> Vec<i32> {
        self.alphabet.restore(self.form.key.clone())
    }

    /// If the keys are equal, a conjugator from this word to the other, checked by multiplying out.
    pub(crate) fn conjugator_to(&self, other: &Self) -> Result<Option<Vec<i32>>> {
        let (ours, theirs) = (&self.alphabet, &other.alphabet);
        if ours.generators() != theirs.generators() || self.form.key != other.form.key {
            return Ok(None);
        }
        let conjugator = self.form.cyclings_to(&other.form)?;
        let [x, y] = [self, other].map(|class| &class.form.reduction.core);
        super::check_conjugator(ours.graph(), x, &conjugator, y)?;
        Ok(Some(ours.restore(conjugator)))
    }
}
