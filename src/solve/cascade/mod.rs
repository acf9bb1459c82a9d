//! The one cascade of filters that decides conjugacy, for a pair or for many words at once.
//!
//! Each stage takes a list, and gives only the answers that it can prove. A filter splits the list
//! into parts that no class spans, and hands each part of two or more to the next stage. So no stage
//! compares a list pair by pair. The stages are, in order:
//!
//! 1. commutations, which shorten the words and find some conjugators;
//! 2. invariants, of the words if they are braids, and otherwise of their normal forms;
//! 3. the summit infimum and supremum, after sliding;
//! 4. periodic braids;
//! 5. reducible braids, piece by piece, and a pair in another Artin group, by its parabolic closures;
//! 6. a search of the sets of sliding circuits.

mod commutations;
mod invariants;
mod large_sets;
mod meeting;
mod parabolic;
pub(crate) mod parts;
mod pieces;
mod sets;
#[cfg(test)]
mod tests;

use std::hash::{Hash, Hasher};

use garside_jobs::Settings;
use xxhash_rust::xxh3::Xxh3Default;

use super::conjugator::{self, Effort};
use super::paths::Conjugate;
use crate::braid::periodic::Periodic;
use crate::element::Element;
use crate::error::{Error, Result, Stop};
use crate::group::Group;
use crate::names::names;
use crate::notation::Word;
use crate::options::{Method, Options};
use commutations::Shortened;
pub(crate) use commutations::in_raag;
pub(crate) use invariants::exponent_sums;
use invariants::{CHEAP_STRANDS, braid_of_element, braid_of_word, split_braids};
pub(crate) use parts::{Placement, Placements};
use parts::{each, split};
pub(crate) use pieces::Labelled;

/// The test that settled a conjugacy problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decider {
    /// The two elements are equal.
    Equality,
    /// A class invariant differs, such as the exponent sum or the Burau characteristic polynomial.
    Invariants,
    /// Cancellations, commutations and rotations turn one word into the other. In a right-angled
    /// Artin group, nothing else does.
    Raag,
    /// The summit infimum or the summit length differs.
    Summit,
    /// One of them is a periodic braid, whose class needs no search.
    Periodic,
    /// One of them is a reducible braid, and the pieces of their canonical reduction systems tell.
    Pieces,
    /// Looking both up in a set that was already known.
    StoredSet,
    /// A search of the sets of sliding circuits.
    Sc,
    /// A search of the ultra summit sets.
    Uss,
    /// A search of the black component of one element and the grey component of the other.
    BlackGrey,
    /// The types of their parabolic closures differ, or they were compared inside those.
    Parabolic,
    /// They are conjugate, and the permutations of the centralizer tell whether by a pure element.
    Centralizer,
    /// Comparing a product of the entries of one tuple with the same product of the other's.
    Products,
    /// A search of the conjugates of two tuples whose entries have the best infima and suprema.
    Box,
}

names!(Decider, "test":
    Equality = "equality",
    Invariants = "invariants",
    Raag = "raag",
    Summit = "summit",
    Periodic = "periodic",
    Pieces = "pieces",
    StoredSet = "stored-set",
    Sc = "sc",
    Uss = "uss",
    BlackGrey = "black-grey",
    Parabolic = "parabolic",
    Centralizer = "centralizer",
    Products = "products",
    Box = "box",
);

/// Placements whose conjugators are yet to be spelled and checked. The first of a class has none.
type Unspelled = Placements<Option<Element>>;

/// What a cascade is given.
#[derive(Clone, Copy)]
enum Scope<'a> {
    /// Any two words or elements.
    Pair(&'a Options),
    /// Any number of words with the same [`Cascade::bucket`].
    Bucket,
}

/// Sorts words or elements of a Garside group into conjugacy classes.
#[derive(Clone, Copy)]
pub(crate) struct Cascade<'a> {
    group: &'a Group,
    scope: Scope<'a>,
    filters: bool,
    /// Whether conjugators between braids are worth a further effort.
    short: bool,
    settings: &'a Settings,
}

pub(crate) fn hash(value: impl Hash) -> u64 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl<'a> Cascade<'a> {
    pub(crate) fn for_pair(group: &'a Group, options: &'a Options, settings: &'a Settings) -> Self {
        Self {
            group,
            scope: Scope::Pair(options),
            filters: !options.no_filters,
            short: options.short_conjugators.unwrap_or(!options.no_filters),
            settings,
        }
    }

    pub(crate) fn for_bucket(group: &'a Group, filters: bool, settings: &'a Settings) -> Self {
        Self {
            group,
            scope: Scope::Bucket,
            filters,
            short: false,
            settings,
        }
    }

    /// Turns [`Options::short_conjugators`] on or off.
    pub(crate) fn short_conjugators(self, short: bool) -> Self {
        Self { short, ..self }
    }

    fn is_pair(&self) -> bool {
        matches!(self.scope, Scope::Pair(_))
    }

    fn method(&self) -> Method {
        match self.scope {
            Scope::Pair(options) => options.method,
            Scope::Bucket => Method::Auto,
        }
    }

    /// Whether the stages may be used that a plain search does without. A job that holds a search
    /// has to finish it.
    fn has_shortcuts(&self) -> bool {
        let holds_search = matches!(self.scope, Scope::Pair(options) if options.holds_search);
        self.filters && self.method() == Method::Auto && !holds_search
    }

    /// A number that is the same for conjugate words, from the invariants that every word can
    /// afford. Jobs rely on it to stay the same.
    pub(crate) fn bucket(&self, word: &Word) -> Result<u64> {
        let group = self.group;
        if let Some(strands) = group.strands().filter(|_| self.filters) {
            let too_long =
                || Error::Limit("the word is too long once Δ and δ are spelled out".into());
            let braid = braid_of_word(strands, word).ok_or_else(too_long)?;
            return Ok(match strands <= CHEAP_STRANDS {
                true => hash((strands, braid.fingerprint())),
                false => hash((strands, braid.exponent_sum())),
            });
        }
        let x = group.evaluate(&Shortened::new(word, self.filter().as_ref())?.word)?;
        let y = Conjugate::slide_to_circuit(&x, self.settings)?.element;
        let sums = self.filters.then(|| exponent_sums(&y));
        Ok(hash((
            group.strands(),
            group.generators(),
            y.inf(),
            y.sup(),
            sums,
        )))
    }

    /// Places words of the group. Every conjugator has been checked.
    pub(crate) fn words(&self, words: &[&Word]) -> Result<Placements> {
        let strands = self.group.strands().filter(|_| self.filters);
        if words.len() == 1 {
            let by = strands.map_or(Decider::Summit, |_| Decider::Invariants);
            return Ok(vec![Some(Placement::first(0, by))]);
        }
        let evaluated = |words: &[&Word]| {
            let elements = each(words, self.settings, |word| self.group.evaluate(word))?;
            let elements: Vec<_> = elements.iter().collect();
            match strands {
                Some(_) => self.by_summits(&elements),
                None => self.by_invariants(&elements),
            }
        };
        let found = self.by_commutations(words, |words| match strands {
            Some(n) if self.is_pair() || n > CHEAP_STRANDS => split_braids(
                words,
                |word| braid_of_word(n, word),
                self.settings,
                evaluated,
            ),
            _ => evaluated(words),
        })?;
        self.polish(found, |at| self.group.evaluate(words[at]))
    }

    /// The same for two or more elements.
    pub(crate) fn elements(&self, elements: &[&Element]) -> Result<Placements> {
        self.polish(self.by_invariants(elements)?, |at| Ok(elements[at].clone()))
    }

    /// Shortens the conjugators between braids, if that is wanted. One that commutations give for
    /// a pair is made of parts of its words, and is left alone. So is that of a periodic pair, which
    /// would take a hundred times as long to shorten as to find.
    fn polish(
        &self,
        found: Placements,
        element: impl Fn(usize) -> Result<Element> + Sync,
    ) -> Result<Placements> {
        let Some(strands) = self.group.strands().filter(|_| self.short) else {
            return Ok(found);
        };
        let numbered: Vec<_> = found.iter().enumerate().collect();
        each(&numbered, self.settings, |&(at, found)| {
            let mut found = found.clone();
            if let Some(Placement {
                first,
                conjugator: word,
                by,
            }) = &mut found
                && !(self.is_pair() && matches!(by, Decider::Raag | Decider::Periodic))
                && conjugator::needs_polish(strands, word)
            {
                let effort = if matches!(by, Decider::Pieces | Decider::Periodic) {
                    Effort::Little
                } else {
                    Effort::Full
                };
                *word = conjugator::polished(
                    &element(*first)?,
                    &element(at)?,
                    std::mem::take(word),
                    effort,
                )?;
            }
            Ok(found)
        })
    }

    fn by_invariants(&self, elements: &[&Element]) -> Result<Placements> {
        if !self.filters || !self.is_pair() || self.are_equal(elements) {
            return self.by_summits(elements);
        }
        if self.group.strands().is_some() {
            let next = |part: &[&Element]| self.by_summits(part);
            return split_braids(elements, braid_of_element, self.settings, next);
        }
        let sums = each(elements, self.settings, |x| Ok(exponent_sums(x)))?;
        split(elements, &sums, Decider::Invariants, |_, part| {
            self.by_summits(part)
        })
    }

    fn are_equal(&self, elements: &[&Element]) -> bool {
        self.is_pair() && elements[0] == elements[1]
    }

    /// Slides the elements, splits them by their summit values, and spells what later stages find.
    fn by_summits(&self, elements: &[&Element]) -> Result<Placements> {
        if self.are_equal(elements) {
            return Ok(vec![Some(Placement::first(0, Decider::Equality)); 2]);
        }
        let slide = |x: &&Element| Conjugate::slide_to_circuit(x, self.settings);
        let ends = each(elements, self.settings, slide)?;
        let ends: Vec<_> = ends.iter().collect();
        // Not a filter that can be turned off: only such sets have keys of one shape. If a class
        // has a rigid element, its sliding circuits are all rigid.
        let values = each(&ends, self.settings, |Conjugate { element: y, .. }| {
            Ok((
                y.inf(),
                y.sup(),
                (!self.is_pair() || self.has_shortcuts()) && y.is_rigid(),
            ))
        })?;
        let found = split(&ends, &values, Decider::Summit, |_, ends| {
            self.by_periods(ends)
        })?;
        let found: Vec<_> = elements.iter().zip(found).collect();
        each(&found, self.settings, |(y, found)| {
            let Some(Placement {
                first,
                conjugator,
                by,
            }) = found
            else {
                return Ok(None);
            };
            let mut placement = Placement::first(*first, *by);
            if let Some(c) = conjugator {
                placement.conjugator = conjugator::word(elements[*first], y, c.clone())?;
            }
            Ok(Some(placement))
        })
    }

    /// Algorithm D of the periodic paper: periodic braids are conjugate exactly when they are led to
    /// the same power of δ or ε.
    fn by_periods(&self, ends: &[&Conjugate]) -> Result<Unspelled> {
        if !self.filters {
            return self.by_search(ends);
        }
        let slide = Conjugate::slider(self.settings);
        let classes = each(ends, self.settings, |end| Periodic::of(&end.element))?;
        split(ends, &classes, Decider::Periodic, |class, ends| {
            let Some(class) = class else {
                return match (self.has_shortcuts(), self.group.strands()) {
                    (true, Some(_)) => self.by_pieces(ends),
                    (true, None) => self.by_closures(ends),
                    (false, _) => self.by_search(ends),
                };
            };
            let all_equal = ends.iter().all(|end| end.element == ends[0].element);
            let ways = each(ends, self.settings, |end| match all_equal {
                true => Ok(end.conjugator.clone()),
                false => &end.conjugator * class.conjugator(&end.element, &slide)?,
            })?;
            let mut placements = vec![Some(Placement::first(0, Decider::Periodic)); ends.len()];
            for (placement, way) in placements.iter_mut().flatten().zip(&ways).skip(1) {
                placement.conjugator = Some((&ways[0] / way)?);
            }
            Ok(placements)
        })
    }

    /// Searches. For a pair that is at most one search, which its job holds.
    fn by_search(&self, ends: &[&Conjugate]) -> Result<Unspelled> {
        let &[x, y] = ends else {
            return match self.filters && self.group.strands().is_some() {
                true => sets::in_any_sets(ends, self.settings),
                false => sets::in_whole_sets(ends, self.settings),
            };
        };
        let (conjugator, by) = match meeting::meet([x, y], self.method(), self.settings) {
            Err(Error::Stopped(Stop::MaxSize)) => return Ok(vec![None, None]),
            answer => answer?,
        };
        Ok(pair(conjugator, by))
    }
}

/// The placements of two elements, given the conjugator from the first to the second if there is one.
fn pair(conjugator: Option<Element>, by: Decider) -> Unspelled {
    let second = Placement {
        first: usize::from(conjugator.is_none()),
        conjugator,
        by,
    };
    vec![Some(Placement::first(0, by)), Some(second)]
}
