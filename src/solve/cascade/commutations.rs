//! The filter that says "yes" from the words alone.
//!
//! The right-angled Artin group that keeps only the commutations maps onto the group, so its
//! conjugators carry over. Words that are conjugate there form a *family*. Only the first word of
//! each family, shortened, goes on to the next stage.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};
use garside_core::letters::{freely_reduced, inverse};
use garside_jobs::Settings;

use super::parts::{Placement, Placements, each, memberships, partition};
use super::{Cascade, Decider};
use crate::error::{Error, Result};
use crate::notation::Word;
use crate::raag::Raag;
use crate::raag::filter::{Class, Commutations};

/// So many words have their cyclic normal forms in memory at a time.
const CHUNK_WORDS: usize = 4096;

/// A word that is conjugate to another, and no longer.
pub(super) struct Shortened<'a> {
    /// Borrowed if it could not be shortened.
    pub(super) word: Cow<'a, Word>,
    /// From the other word to this one.
    conjugator: Vec<i32>,
}

impl<'a> Shortened<'a> {
    /// Cancels what commutations and cyclings allow, if there is that `filter`.
    pub(super) fn new(word: &'a Word, filter: Option<&Commutations>) -> Result<Self> {
        let Some((letters, filter)) = word.letters().zip(filter) else {
            let (word, conjugator) = (Cow::Borrowed(word), Vec::new());
            return Ok(Self { word, conjugator });
        };
        let short = filter.shorten(letters)?;
        Ok(Self {
            word: Cow::Owned(short.core.try_into()?),
            conjugator: short.conjugator,
        })
    }

    /// Its class under commutations and cyclings, if there is that `filter` and it has only letters.
    fn class<'f>(&self, filter: Option<&'f Commutations>) -> Option<Class<'f>> {
        let Cow::Owned(core) = &self.word else {
            return None;
        };
        Some(filter?.class(core.letters()?))
    }

    /// The conjugator between the original words, given one between the shortened ones. Each of
    /// its three parts has been checked by multiplying out.
    pub(super) fn lift(&self, middle: &[i32], other: &Self) -> Vec<i32> {
        let there = self.conjugator.iter().chain(middle).copied();
        freely_reduced(there.chain(inverse(&other.conjugator)))
    }
}

/// A word of a family.
struct FamilyMember<'a> {
    short: Shortened<'a>,
    /// Absent if the word is a family of its own.
    class: Option<Class<'a>>,
}

impl FamilyMember<'_> {
    fn conjugator_to(&self, other: &Self) -> Result<Vec<i32>> {
        let classes = self.class.as_ref().zip(other.class.as_ref());
        let middle = classes.map_or(Ok(None), |(ours, theirs)| ours.conjugator_to(theirs))?;
        Ok(self.short.lift(&found(middle)?, &other.short))
    }
}

fn found(conjugator: Option<Vec<i32>>) -> Result<Vec<i32>> {
    conjugator.ok_or_else(|| Error::Check("words with one key have no conjugator".into()))
}

/// In a right-angled Artin group, the families are the classes.
pub(crate) fn in_raag(group: &Raag, words: &[&[i32]], settings: &Settings) -> Result<Placements> {
    let keys = each(words, settings, |word| group.class_key(word).map(Some))?;
    let classes = partition(keys);
    each(&memberships(&classes), settings, |&(at, class)| {
        let mut place = Placement::first(classes[class][0], Decider::Raag);
        if place.first != at {
            place.conjugator = found(group.conjugate(words[place.first], words[at])?)?;
        }
        Ok(Some(place))
    })
}

impl Cascade<'_> {
    /// The commutations of the group, if filters are on.
    pub(super) fn filter(&self) -> Option<Commutations<'_>> {
        self.filters.then(|| Commutations::of(self.group))
    }

    /// Places the words of each family with its first, and has the `next` stage place those.
    pub(super) fn by_commutations(
        &self,
        words: &[&Word],
        next: impl FnOnce(&[&Word]) -> Result<Placements>,
    ) -> Result<Placements> {
        let (settings, filter) = (self.settings, self.filter());
        let (filter, some) = (filter.as_ref(), words.len().min(CHUNK_WORDS));
        let mut heads: Vec<FamilyMember> = Vec::with_capacity(some.min(16));
        let (mut positions, mut known) = (Vec::with_capacity(some), HashMap::with_capacity(some));
        // For each word its family, and the conjugator from the head unless it is the head.
        let mut kin = Vec::with_capacity(words.len());
        for chunk in words.chunks(CHUNK_WORDS) {
            let shortened = each(chunk, settings, |word| Shortened::new(word, filter))?;
            // The shortened words of a family are equally long.
            let length = |at: usize| shortened[at].word.letters().map(<[_]>::len);
            let unrelated = words.len() == 2 && length(0) != length(1);
            let classes = each(&shortened, settings, |short| {
                let class = (!unrelated).then(|| short.class(filter)).flatten();
                Ok((class.as_ref().map(Class::key), class))
            })?;
            let mut others = Vec::with_capacity(chunk.len());
            for (short, (key, class)) in shortened.into_iter().zip(classes) {
                let member = FamilyMember { short, class };
                let family =
                    key.map_or(heads.len(), |key| *known.entry(key).or_insert(heads.len()));
                if family == heads.len() {
                    positions.push(kin.len() + others.len());
                    heads.push(member);
                    others.push((family, None));
                } else {
                    others.push((family, Some(member)));
                }
            }
            kin.extend(each(&others, settings, |(family, member)| {
                let onward = member
                    .as_ref()
                    .map(|member| heads[*family].conjugator_to(member));
                Ok((*family, onward.transpose()?))
            })?);
        }
        drop(known);
        let heads: Vec<_> = heads.into_iter().map(|head| head.short).collect();
        let mut of_heads = match heads.len() {
            1 => vec![Some(Placement::first(0, Decider::Raag))],
            _ => next(&heads.iter().map(|head| &*head.word).collect::<Vec<_>>())?,
        };
        for (at, placement) in of_heads.iter_mut().enumerate() {
            if let Some(found) = placement.as_mut().filter(|found| found.first != at) {
                found.conjugator = heads[found.first].lift(&found.conjugator, &heads[at]);
            }
        }
        let place = |(family, onward): (usize, Option<Vec<i32>>)| {
            let Placement {
                first,
                conjugator,
                by,
            } = of_heads[family].as_ref()?;
            let by = if onward.is_some() { Decider::Raag } else { *by };
            let conjugator = match onward {
                Some(onward) if conjugator.is_empty() => onward,
                _ => freely_reduced(conjugator.iter().copied().chain(onward.unwrap_or_default())),
            };
            Some(Placement {
                first: positions[*first],
                conjugator,
                by,
            })
        };
        Ok(kin.into_iter().map(place).collect())
    }
}
