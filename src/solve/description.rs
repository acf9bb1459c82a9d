//! What a job computes, as it is written into its directory. This is part of the storage format.

use std::path::{Path, PathBuf};

use garside_core::form::Packed;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use super::graph::Set;
use crate::braid::equality::EqualMethod;
use crate::element::Element;
use crate::error::{Error, Result};
use crate::group::{Group, Kind, Structure, stored_name};
use crate::names::by_name;
use crate::options::Method;

/// Starts the name of the job of a piece, inside that of a pair of reducible braids.
pub(crate) const PIECE: &str = "piece-";

/// Two computations are the same exactly when their descriptions have the same JSON.
#[derive(Serialize, Deserialize)]
pub(crate) struct Description {
    #[serde(flatten)]
    pub(crate) command: StoredCommand,
    pub(crate) group: String,
    pub(crate) structure: StoredStructure,
    /// See [`Group::definition`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) definition: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "kebab-case")]
pub(crate) enum StoredCommand {
    Enumerate {
        #[serde(with = "by_name")]
        set: Set,
        x: StoredForm,
    },
    Conjugate {
        #[serde(with = "by_name")]
        method: Method,
        filters: bool,
        x: StoredForm,
        y: StoredForm,
    },
    Simultaneous {
        filters: bool,
        pairs: Vec<[StoredForm; 2]>,
    },
    Classify {
        filters: bool,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        short_conjugators: bool,
        corpus: Reading,
    },
    ConjugatePairs {
        #[serde(with = "by_name")]
        method: Method,
        filters: bool,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        short_conjugators: bool,
        corpus: Reading,
    },
    Each {
        question: String,
        corpus: Reading,
    },
    EqualPairs {
        #[serde(with = "by_name")]
        method: EqualMethod,
        corpus: Reading,
    },
}

impl StoredCommand {
    /// How the command's corpus is read, if it has one.
    pub(crate) fn reading(&self) -> Option<&Reading> {
        match self {
            Self::Classify { corpus, .. }
            | Self::ConjugatePairs { corpus, .. }
            | Self::Each { corpus, .. }
            | Self::EqualPairs { corpus, .. } => Some(corpus),
            Self::Enumerate { .. } | Self::Conjugate { .. } | Self::Simultaneous { .. } => None,
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum StoredStructure {
    Classical,
    Dual,
    /// One from outside the crate, which its name alone cannot bring back.
    Custom,
}

/// How a job reads its corpus.
#[derive(Serialize, Deserialize)]
pub(crate) struct Reading {
    pub(crate) columns: Vec<String>,
    pub(crate) id_column: Option<String>,
    pub(crate) strands_column: Option<String>,
    pub(crate) encoding: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) header: Option<bool>,
    pub(crate) notation: Option<String>,
    /// The group file, if the group is a right-angled Artin group.
    pub(crate) raag: Option<String>,
}

/// A left normal form, packed as in the keys of a search.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredForm {
    inf: i64,
    packed: Vec<u64>,
}

impl StoredForm {
    fn of(x: &Element) -> Self {
        Self {
            inf: x.inf(),
            packed: x.packed().words.clone(),
        }
    }

    pub(crate) fn element(&self, group: &Group) -> Result<Element> {
        if !group.engine().is_normal_form(&self.packed) {
            return Err(Error::Input(format!(
                "the job's word does not belong to {group}"
            )));
        }
        Element::checked(
            group,
            Packed {
                inf: self.inf,
                words: self.packed.clone(),
            },
        )
    }
}

impl Description {
    pub(crate) fn enumerate(x: &Element, set: Set) -> Self {
        Self::new(
            x.group(),
            StoredCommand::Enumerate {
                set,
                x: StoredForm::of(x),
            },
        )
    }

    pub(crate) fn conjugate(x: &Element, y: &Element, method: Method, filters: bool) -> Self {
        Self::new(
            x.group(),
            StoredCommand::Conjugate {
                method,
                filters,
                x: StoredForm::of(x),
                y: StoredForm::of(y),
            },
        )
    }

    pub(crate) fn simultaneous(pairs: &[[Element; 2]], filters: bool) -> Self {
        let stored = |pair: &[Element; 2]| pair.each_ref().map(StoredForm::of);
        let (group, pairs) = (pairs[0][0].group(), pairs.iter().map(stored).collect());
        Self::new(group, StoredCommand::Simultaneous { filters, pairs })
    }

    pub(crate) fn new(group: &Group, command: StoredCommand) -> Self {
        let structure = match (group.kind(), group.structure()) {
            (Kind::Custom, _) => StoredStructure::Custom,
            (_, Structure::Classical) => StoredStructure::Classical,
            (_, Structure::Dual) => StoredStructure::Dual,
        };
        Self {
            command,
            group: group
                .definition()
                .map_or_else(|| group.to_string(), |_| stored_name(&group.to_string())),
            structure,
            definition: group.definition().map(str::to_owned),
        }
    }

    /// Where this computation is kept as a piece of the job in `outer`.
    pub(crate) fn piece_directory(&self, outer: &Path) -> PathBuf {
        outer.join(format!("{PIECE}{:032x}", xxh3_128(&self.encode())))
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a description is plain data")
    }

    pub(crate) fn decode(bytes: &[u8], directory: &Path) -> Result<Self> {
        serde_json::from_slice(bytes).map_err(|error| {
            Error::Input(format!(
                "{} holds a kind of job that this garside does not know ({error}); use a newer garside",
                directory.display()
            ))
        })
    }

    /// The group, which must be one that the crate provides.
    pub(crate) fn group(&self) -> Result<Group> {
        let group = |structure| match &self.definition {
            Some(text) => Group::from_definition(&self.group, text, structure),
            None => Group::named(&self.group, structure),
        };
        match self.structure {
            StoredStructure::Classical => group(Structure::Classical),
            StoredStructure::Dual => group(Structure::Dual),
            StoredStructure::Custom => Err(Error::Input(format!(
                "the group {:?} of this job was defined by a program; only that program can use it",
                self.group
            ))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_normal_forms_are_read() {
        let group = Group::braid(4).unwrap();
        let code = |word: &[i32]| group.element(word).unwrap().packed().words[0];
        let read = |packed: &[u64]| {
            StoredForm {
                inf: -1,
                packed: packed.to_vec(),
            }
            .element(&group)
        };
        let (identity, delta) = (0x3210, 0x0123);
        assert!(read(&[]).is_ok() && read(&[code(&[1]), code(&[1, 2])]).is_ok());
        for packed in [
            &[0][..],
            &[u64::MAX],
            &[0x3110],
            &[code(&[1]) | 1 << 40],
            &[identity],
            &[delta],
            &[code(&[1]), code(&[2])],
        ] {
            assert!(matches!(read(packed), Err(Error::Input(_))), "{packed:x?}");
        }
    }
}
