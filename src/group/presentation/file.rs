//! The file of a presentation: a line `generators: a b`, and then relations such as `a b a = b b`.

use std::fmt;
use std::str::FromStr;

use garside_core::structure::tabulated::MAX_GENERATORS;
use garside_core::watch;

use super::{Positive, Presentation, Relation};
use crate::error::{Error, Result, at_line, excerpt};
use crate::group::files::{check_names, lines};
use crate::notation::Reader;

/// The most letters on one side of a relation, and the most relations.
const MAX_LETTERS: usize = 1000;
const MAX_RELATIONS: usize = 50_000;

impl FromStr for Presentation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (mut names, mut written) = (Vec::new(), Vec::new());
        let (mut declared, mut declaring) = (None, false);
        for (line, content) in lines(text) {
            watch::spend(content.len());
            let content = content.replace('"', "");
            let content = content
                .trim()
                .trim_start_matches(['<', '⟨'])
                .trim_end_matches(['>', '⟩']);
            let (generators, relations) = match content.split_once(':') {
                Some((key, rest)) => match key.trim().to_lowercase().as_str() {
                    "generators" => (Some(rest), ""),
                    "relations" => (None, rest),
                    _ => {
                        let cause = format!(
                            "expected `generators:` or a relation, found `{}:`",
                            excerpt(key)
                        );
                        return Err(at_line(line, cause));
                    }
                },
                None => match content.split_once('|') {
                    Some((generators, relations)) => (Some(generators), relations),
                    None if declaring && !content.contains('=') => (Some(content), ""),
                    None => (None, content),
                },
            };
            // The list goes on only if it is plainly unfinished: a relation may have lost its `=`.
            declaring =
                generators.is_some_and(|list| list.trim().is_empty() || list.ends_with(','));
            if let Some(list) = generators {
                declared.get_or_insert(line);
                let list = list.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
                names.extend(list.filter(|name| !name.is_empty()).map(str::to_owned));
            }
            let relations = relations
                .split([',', ';'])
                .filter(|text| !text.trim().is_empty());
            written.extend(relations.map(|text| (line, text.trim().replace("==", "="))));
        }
        let Some(line) = declared else {
            return Err(Error::Input(
                "the file has no line like `generators: a b`".into(),
            ));
        };
        if names.is_empty() {
            return Err(at_line(line, "no generators are listed"));
        }
        if names.len() > MAX_GENERATORS {
            let cause = format!(
                "{} generators are past the limit of {MAX_GENERATORS}",
                names.len()
            );
            return Err(Error::Limit(cause));
        }
        let mut presentation = Self {
            names,
            relations: Vec::new(),
        };
        let reader = if presentation.is_numbered() {
            Reader::new().generators(presentation.names.len())
        } else {
            check_names(&presentation.names).map_err(|cause| at_line(line, cause))?;
            Reader::new().names(&presentation.names)
        };
        for (line, text) in written {
            let added = presentation.add(line, &text, &reader);
            added.map_err(|error| error.within(format_args!("line {line}")))?;
        }
        Ok(presentation)
    }
}

impl Presentation {
    /// Whether the generators are called 1, 2, 3, ….
    pub(in crate::group) fn is_numbered(&self) -> bool {
        (1..)
            .zip(&self.names)
            .all(|(i, name): (usize, _)| *name == i.to_string())
    }

    /// Adds `u = v`, or a longer chain of equal words.
    fn add(&mut self, line: usize, text: &str, reader: &Reader) -> Result<()> {
        if !text.contains('=') {
            let cause = format!(
                "expected a relation such as `a b a = b b`, found `{}`",
                excerpt(text)
            );
            return Err(Error::Input(cause));
        }
        let first = self.side(text.split('=').next().unwrap_or_default().trim(), reader)?;
        for side in text.split('=').skip(1) {
            let sides = [first.clone(), self.side(side.trim(), reader)?];
            self.relations.push(Relation { line, sides });
            if self.relations.len() > MAX_RELATIONS {
                return Err(Error::Limit(format!(
                    "the relations pass the limit of {MAX_RELATIONS}"
                )));
            }
        }
        Ok(())
    }

    fn side(&self, text: &str, reader: &Reader) -> Result<Positive> {
        let place = format!("in `{}`", excerpt(text));
        let word = reader.read(text).map_err(|error| error.within(&place))?;
        // Among names, `1` means the identity and not the first generator.
        let is_named = self.is_numbered() || text.contains(|c: char| c.is_alphabetic() || c == '_');
        let is_positive = |letters: &&[i32]| is_named && letters.iter().min() > Some(&0);
        let Some(letters) = word.letters().filter(is_positive) else {
            return Err(Error::Input(format!(
                "{place}, each side of a relation must be a product of one or more generators, without inverses"
            )));
        };
        if letters.len() > MAX_LETTERS {
            return Err(Error::Limit(format!(
                "{place}, {} letters are past the limit of {MAX_LETTERS}",
                letters.len()
            )));
        }
        watch::spend(text.len() + letters.len());
        Ok(letters.iter().map(|&letter| letter as u8 - 1).collect())
    }
}

/// Writes the same text however the file was laid out, and in whatever order it had its relations.
impl fmt::Display for Presentation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "generators: {}", self.names.join(" "))?;
        let sides = self.relations.iter().map(|relation| &relation.sides);
        let ordered: std::collections::BTreeSet<_> =
            sides.map(|[u, v]| (u.min(v), u.max(v))).collect();
        (ordered.iter()).try_for_each(|(u, v)| writeln!(f, "{} = {}", self.spell(u), self.spell(v)))
    }
}
