//! The questions that can be asked of each word of a corpus.

use super::keys::{self, Keys};
use crate::error::{Error, Result};
use crate::group::Group;
use crate::names::names;
use crate::notation::Word;
use crate::options::Options;
use crate::raag::Raag;
use crate::solve::decomposition::decompose;
use crate::solve::inspection::inspect;
use crate::solve::summit::summit;

/// What [`Corpus::each`](crate::Corpus::each) asks of every word. A row has the JSON keys of the
/// command that asks it of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Question {
    /// The invariants of [`inspect`].
    Inspect,
    /// The pieces of [`decompose`].
    Decompose,
    /// The element of [`summit`].
    Summit,
    /// The left normal form, or the one normal form of a right-angled Artin group.
    NormalForm,
    /// The right normal form.
    RightForm,
    /// The symmetric normal form.
    SymmetricForm,
    /// The short word of [`Group::reduce`].
    Reduce,
}

names!(Question, "question":
    Inspect = "inspect",
    Decompose = "decompose",
    Summit = "summit",
    NormalForm = "normal-form",
    RightForm = "right-form",
    SymmetricForm = "symmetric-form",
    Reduce = "reduce",
);

/// Answers a question in a right-angled Artin group, always with a word.
type InRaag = fn(&Raag, &[i32]) -> Result<Vec<i32>>;

/// The refusal of a question that a right-angled Artin group cannot be asked.
pub(super) fn no_garside_structure(name: &str) -> Error {
    Error::Input(format!(
        "this needs a Garside structure, and {name} is a right-angled Artin group"
    ))
}

impl Question {
    /// The names of its keys in a Garside group.
    pub(super) fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Inspect => &keys::INSPECTION,
            Self::Decompose => &keys::DECOMPOSITION,
            Self::Summit => &keys::SUMMIT,
            Self::NormalForm | Self::RightForm => &keys::FORM,
            Self::SymmetricForm => &keys::FRACTION,
            Self::Reduce => &keys::WORD,
        }
    }

    pub(super) fn answer(self, group: &Group, word: &Word, options: &Options) -> Result<Keys> {
        let x = || group.evaluate(word);
        match self {
            Self::Inspect => keys::inspection(group, word, &inspect(&x()?, options)?),
            Self::Decompose => decompose(&x()?, options).map(|found| keys::decomposition(&found)),
            Self::Summit => summit(&x()?, options).map(keys::summit),
            Self::NormalForm => x().map(|x| keys::form(&x, x.factors())),
            Self::RightForm => x().map(|x| keys::form(&x, x.right_factors())),
            Self::SymmetricForm => keys::fraction(&x()?),
            Self::Reduce => match word.letters().is_none().then(x).transpose()? {
                Some(x) if keys::is_too_twisted(&x) => Err(keys::too_twisted(&x)),
                _ => group.reduce(word).map(keys::word),
            },
        }
    }

    /// How it is answered in the right-angled Artin group called `name`.
    pub(super) fn in_raag(self, name: &str) -> Result<InRaag> {
        match self {
            Self::NormalForm => Ok(|group, word| group.normal_form(word)),
            Self::Reduce => Ok(|group, word| group.reduce(word)),
            _ => Err(no_garside_structure(name)),
        }
    }
}
