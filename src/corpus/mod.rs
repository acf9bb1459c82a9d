//! Corpora: sorting many words into conjugacy classes, and asking a question of many rows.

mod classes;
mod description;
mod input;
mod item;
pub mod keys;
mod listing;
pub(crate) mod locations;
mod outcome;
mod output;
mod question;
mod run;
mod singly;
mod summary;
mod tuples;

use std::path::{Path, PathBuf};

use crate::braid::equality::EqualMethod;
use crate::error::Result;
use crate::group::{Group, Structure};
use crate::notation::Notation;
use crate::options::Options;
use crate::raag::Raag;
use crate::table::Wishes;
pub use question::Question;
pub(crate) use run::Work;
pub use summary::CorpusSummary;
pub use tuples::Pairs;

/// A file of words or of pairs of words, and how to read it.
///
/// It may hold one word to a line, a table with a word or a letter in each cell, or JSON, in
/// any form that [`read_text`](crate::read_text) takes. Columns are found by their names or their
/// content, and can be chosen by name or by number, counted from 1. Unless a group is given, a row
/// lies in the braid group on its own strand count, or else on one more than its largest index.
///
/// ```
/// use garside::{Corpus, Options};
///
/// # let directory = tempfile::tempdir()?;
/// # let [input, output] = ["in", "out"].map(|name| directory.path().join(name));
/// std::fs::write(&input, "name;word\na;1 1 2\nb;2 1 1\nc;1 -2\n")?;
/// let summary = Corpus::new(&input).classify(&output, &Options::new())?;
/// assert_eq!((summary.rows(), summary.classes()), (3, 2));
/// assert!(std::fs::read_to_string(&output)?.contains("\nb,a,-2,ok,braid:3\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Corpus {
    pub(crate) path: PathBuf,
    pub(crate) wishes: Wishes,
    pub(crate) notation: Option<Notation>,
    pub(crate) groups: Groups,
    pub(crate) json_lines: bool,
}

/// The groups that the rows lie in.
#[derive(Clone, Debug)]
pub(crate) enum Groups {
    /// Each row's own, in this structure.
    Own(Structure),
    Garside(Group),
    /// A right-angled Artin group, and what to call it.
    Raag(Raag, String),
}

impl Corpus {
    /// The corpus in a file, or on standard input for `-`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            wishes: Wishes::default(),
            notation: None,
            groups: Groups::Own(Structure::Classical),
            json_lines: false,
        }
    }

    /// Chooses the column of the words, or a range such as `2-11` or `2-` with one letter in each
    /// column. For pairs, call this once for each of the two.
    pub fn column(mut self, column: impl Into<String>) -> Self {
        self.wishes.words.push(column.into());
        self
    }

    /// Chooses the column of the ids. A row without an id goes by its line number.
    pub fn id_column(mut self, column: impl Into<String>) -> Self {
        self.wishes.id = Some(column.into());
        self
    }

    /// Chooses the column of the strand counts, which may also hold names such as `artin:D4`.
    pub fn strands_column(mut self, column: impl Into<String>) -> Self {
        self.wishes.strands = Some(column.into());
        self
    }

    /// Says whether the first row is a header, where the file does not show it.
    pub fn header(mut self, present: bool) -> Self {
        self.wishes.header = Some(present);
        self
    }

    /// Has [`Corpus::each`] and [`Corpus::equal_pairs`] write JSON Lines rather than CSV to an
    /// output without an extension, such as `-`.
    #[doc(hidden)]
    pub fn json_lines(mut self, on: bool) -> Self {
        self.json_lines = on;
        self
    }

    /// Names the encoding of a file that has no byte-order mark, such as `windows-1250`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.wishes.encoding = Some(label.into());
        self
    }

    /// Settles words that have two meanings, as [`Reader::notation`](crate::Reader::notation) does.
    pub fn notation(mut self, notation: Notation) -> Self {
        self.notation = Some(notation);
        self
    }

    /// Leaves each row in its own group, and computes in this structure.
    pub fn own_groups(mut self, structure: Structure) -> Self {
        self.groups = Groups::Own(structure);
        self
    }

    /// Puts every row in one group, whatever strand count it has.
    pub fn group(mut self, group: &Group) -> Self {
        self.groups = Groups::Garside(group.clone());
        self
    }

    /// Puts every row in one right-angled Artin group, which the output calls `name`.
    pub fn raag(mut self, group: &Raag, name: impl Into<String>) -> Self {
        self.groups = Groups::Raag(group.clone(), name.into());
        self
    }

    /// The name of the group of all rows, or `None` if each lies in its own.
    pub fn group_name(&self) -> Option<String> {
        match &self.groups {
            Groups::Own(_) => None,
            Groups::Garside(group) => Some(group.to_string()),
            Groups::Raag(_, name) => Some(name.clone()),
        }
    }

    /// The Garside structure to compute in, or `None` in a right-angled Artin group.
    pub fn structure(&self) -> Option<Structure> {
        match &self.groups {
            Groups::Own(structure) => Some(*structure),
            Groups::Garside(group) => Some(group.structure()),
            Groups::Raag(..) => None,
        }
    }

    /// Sorts the words into conjugacy classes, and writes a CSV row for each, in their order.
    ///
    /// The columns are `id`; `class`, the id of the first word of the class; `conjugator`, a checked
    /// conjugator from that word to this one; `status`, which is `ok`, `rejected` or `undecided`; and
    /// `detail`, the group or else the cause. The file appears whole or not at all, and depends on
    /// neither threads nor memory. [`Options::max_size`] limits each search by itself.
    ///
    /// An `output` of `-` is standard output, and one that ends in `.gz` is compressed.
    ///
    /// # Errors
    ///
    /// A bad row is no error. [`Error::Input`](crate::Error::Input) if the file as a whole cannot be
    /// understood, or has changed since its [job](Options::job) began, and
    /// [`Error::Stopped`](crate::Error::Stopped) on a time limit or the stop flag.
    pub fn classify(&self, output: impl AsRef<Path>, options: &Options) -> Result<CorpusSummary> {
        run::run(self, Work::Classes, output.as_ref(), options)
    }

    /// Decides each row's pair of words, and writes a CSV row for each, in their order.
    ///
    /// The columns are `id`, `conjugate` (`true` or `false`), `conjugator`, `status`, `detail` and
    /// `decided_by`. All else is as for [`Corpus::classify`].
    ///
    /// # Errors
    ///
    /// As for [`Corpus::classify`].
    pub fn conjugate_pairs(
        &self,
        output: impl AsRef<Path>,
        options: &Options,
    ) -> Result<CorpusSummary> {
        run::run(self, Work::Pairs, output.as_ref(), options)
    }

    /// Asks a question of each word, and writes a row for each, in their order, to a `.csv` or a
    /// `.jsonl` file.
    ///
    /// A row has `id`, `status`, the JSON keys of the question's command, `group` and `detail`. All
    /// else is as for [`Corpus::classify`].
    ///
    /// ```
    /// use garside::{Corpus, Options, Question};
    ///
    /// # let directory = tempfile::tempdir()?;
    /// # let [input, output] = ["in", "out.csv"].map(|name| directory.path().join(name));
    /// std::fs::write(&input, "1 2 -2\n")?;
    /// Corpus::new(&input).each(Question::Reduce, &output, &Options::new())?;
    /// assert!(std::fs::read_to_string(&output)?.ends_with("\n1,ok,1,[1],braid:3,\n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Corpus::classify`], and if the group of all rows does not have the question.
    pub fn each(
        &self,
        question: Question,
        output: impl AsRef<Path>,
        options: &Options,
    ) -> Result<CorpusSummary> {
        run::run(self, Work::Each(question), output.as_ref(), options)
    }

    /// Decides whether each row's two words are equal, under the key `equal`. All else is as for
    /// [`Corpus::each`].
    ///
    /// # Errors
    ///
    /// As for [`Corpus::each`].
    pub fn equal_pairs(
        &self,
        method: EqualMethod,
        output: impl AsRef<Path>,
        options: &Options,
    ) -> Result<CorpusSummary> {
        run::run(self, Work::Equal(method), output.as_ref(), options)
    }
}
