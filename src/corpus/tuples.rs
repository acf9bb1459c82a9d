//! All rows of a file of pairs at once, for simultaneous conjugacy.

use garside_core::watch::need;

use super::input::Input;
use super::item::RowReader;
use super::{Corpus, Groups};
use crate::element::Element;
use crate::error::{Error, Result};
use crate::group::Group;
use crate::notation::Word;

/// What a row takes besides its letters and its factors.
const ROW_BYTES: usize = 256;

/// What [`Corpus::read_pairs`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pairs {
    /// The two elements of each row.
    pub pairs: Vec<[Element; 2]>,
    /// How the file was read, for people.
    pub read_as: String,
    /// What its reader should hear about it.
    pub notices: Vec<String>,
}

impl Corpus {
    /// Reads the pairs of all rows into one group, for
    /// [`simultaneous_conjugate`](crate::simultaneous_conjugate). Unless a group is given, it is the
    /// one that the rows name, or else the braid group on the fewest strands that all words need.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the file has no row or a bad one, or if rows name different groups.
    #[doc(hidden)]
    pub fn read_pairs(&self) -> Result<Pairs> {
        if let Groups::Raag(_, name) = &self.groups {
            return Err(super::question::no_garside_structure(name));
        }
        let reader = RowReader::new(self);
        let mut input = Input::open(self, &reader.reader, true, false)?;
        // The group so far, and the line that has named it if one has.
        let (mut rows, mut common): (Vec<_>, Option<(Group, Option<u64>)>) = (Vec::new(), None);
        let mut held = 0;
        input.each_row(|row| {
            let words: [Word; 2] = reader.words(row)?;
            let group = reader.group(row, &words)?;
            let is_named = !row.strands.is_empty() || words.iter().any(|w| w.strands().is_some());
            match &common {
                Some((other, Some(line))) if is_named && *other != group => {
                    return Err(Error::Input(format!(
                        "the row lies in {group}, but line {line} lies in {other}; give one group for all"
                    )));
                }
                Some((_, Some(_))) => {}
                Some((other, None)) if !is_named && other.generators() >= group.generators() => {}
                _ => common = Some((group, is_named.then_some(row.line))),
            }
            held += ROW_BYTES + words[0].bytes() + words[1].bytes();
            need(held, 1);
            rows.push((row.line, words));
            Ok(())
        })?;
        let Some((group, named)) = common else {
            return Err(input.located(Error::Input("there is no pair to conjugate".into())));
        };
        let pair = |(line, [x, y]): &(u64, [Word; 2])| {
            let located = |error: Error| input.located(error.within(format!("line {line}")));
            let element = |word| group.evaluate(word).map_err(located);
            let pair = [element(x)?, element(y)?];
            held += 8 * pair.iter().map(|x| x.packed().words.len()).sum::<usize>();
            need(held, 1);
            Ok(pair)
        };
        let pairs = rows.iter().map(pair).collect::<Result<_>>()?;
        let mut account = input.account();
        let has_twists =
            |(_, words): &(u64, [Word; 2])| words.iter().any(|w| w.letters().is_none());
        if matches!(self.groups, Groups::Own(_)) && named.is_none() && rows.iter().any(has_twists) {
            (account.notices).push(format!(
                "Δ and δ depend on the group, which is taken as {group}"
            ));
        }
        Ok(Pairs {
            pairs,
            read_as: account.layout,
            notices: account.notices,
        })
    }
}
