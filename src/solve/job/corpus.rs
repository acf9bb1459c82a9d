//! The files of a job on a corpus, as its description names them. This is part of the storage format.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::notation::table::Wishes;
use crate::solve::corpus::Groups;
use crate::{Corpus, Error, Result};

#[derive(Serialize, Deserialize)]
pub(super) struct Files {
    input: String,
    pub(super) output: String,
    columns: Vec<String>,
    id_column: Option<String>,
    strands_column: Option<String>,
    encoding: Option<String>,
    notation: Option<String>,
    /// The group file, if the group is a right-angled Artin group.
    pub(super) raag: Option<String>,
}

/// A path that means the same from any working directory.
fn absolute(path: &Path) -> Result<String> {
    if path == Path::new("-") {
        return Ok("-".into());
    }
    let whole = std::path::absolute(path).map_err(|source| Error::io(path, source))?;
    whole.into_os_string().into_string().map_err(|_| {
        Error::Input(format!(
            "a job cannot remember {}: its path is not Unicode",
            path.display()
        ))
    })
}

impl Files {
    pub(super) fn new(corpus: &Corpus, output: &Path) -> Result<Self> {
        let wishes = corpus.wishes.clone();
        Ok(Self {
            input: absolute(&corpus.path)?,
            output: absolute(output)?,
            columns: wishes.words,
            id_column: wishes.id,
            strands_column: wishes.strands,
            encoding: wishes.encoding,
            notation: corpus.notation.map(|notation| notation.to_string()),
            raag: match &corpus.groups {
                Groups::Raag(group, _) => Some(group.to_string()),
                _ => None,
            },
        })
    }

    pub(super) fn corpus(&self, groups: Groups) -> Result<Corpus> {
        Ok(Corpus {
            path: self.input.clone().into(),
            wishes: Wishes {
                words: self.columns.clone(),
                id: self.id_column.clone(),
                strands: self.strands_column.clone(),
                encoding: self.encoding.clone(),
            },
            notation: self.notation.as_deref().map(str::parse).transpose()?,
            groups,
        })
    }
}
