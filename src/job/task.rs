//! A call that can be a job, as a value.

use std::path::{Path, PathBuf};

use crate::braid::equality::EqualMethod;
use crate::corpus::locations::Locations;
use crate::corpus::{Corpus, CorpusSummary, Question};
use crate::element::Element;
use crate::error::Result;
use crate::group::Group;
use crate::notation::Word;
use crate::options::{Method, Options};
use crate::solve::conjugacy::{Conjugacy, conjugate};
use crate::solve::description::{Description, Reading, StoredCommand, StoredForm};
use crate::solve::graph::Set;
use crate::solve::simultaneous::simultaneous_conjugate;
use crate::solve::summit_set::{SummitSet, enumerate};

/// A call that can be a [`Job`](crate::Job). The command, `resume` and Python all run one of these.
///
/// ```
/// use garside::{Answer, Error, Group, JobFault, Options, Set, Task};
///
/// # let directory = tempfile::tempdir().unwrap();
/// let (x, options) = (Group::braid(6)?.parse("1 -2 3 -4 5")?, Options::new().job(directory.path()));
/// let answer = Task::enumerate(x.clone(), Set::Uss).run(&options);
/// assert!(matches!(answer?, Answer::Set(set) if set.size() == 54));
/// let other = Task::enumerate(x, Set::Sss).run(&options);
/// assert!(matches!(other, Err(Error::Job { fault: JobFault::OtherComputation, .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Task {
    /// A call of [`enumerate`].
    #[non_exhaustive]
    Enumerate {
        /// The element.
        x: Element,
        /// The set.
        set: Set,
    },
    /// A call of [`conjugate`].
    #[non_exhaustive]
    Conjugate {
        /// The first element.
        x: Element,
        /// The second element.
        y: Element,
        /// The value of [`Options::method`].
        method: Method,
        /// The value of [`Options::filters`].
        filters: bool,
    },
    /// A call of [`Group::conjugate`]. Its job remembers a [`Task::Conjugate`].
    #[doc(hidden)]
    #[non_exhaustive]
    ConjugateWords {
        /// The group.
        group: Group,
        /// The two words.
        words: [Word; 2],
        /// The value of [`Options::method`].
        method: Method,
        /// The value of [`Options::filters`].
        filters: bool,
    },
    /// A call of [`simultaneous_conjugate`].
    #[non_exhaustive]
    Simultaneous {
        /// The pairs.
        pairs: Vec<[Element; 2]>,
        /// The value of [`Options::filters`].
        filters: bool,
    },
    /// A call of [`Corpus::classify`].
    #[non_exhaustive]
    Classify {
        /// The words.
        corpus: Corpus,
        /// The file to write.
        output: PathBuf,
        /// The value of [`Options::filters`].
        filters: bool,
        /// The value of [`Options::short_conjugators`].
        short_conjugators: bool,
    },
    /// A call of [`Corpus::conjugate_pairs`].
    #[non_exhaustive]
    ConjugatePairs {
        /// The pairs.
        corpus: Corpus,
        /// The file to write.
        output: PathBuf,
        /// The value of [`Options::method`].
        method: Method,
        /// The value of [`Options::filters`].
        filters: bool,
        /// The value of [`Options::short_conjugators`].
        short_conjugators: bool,
    },
    /// A call of [`Corpus::each`].
    #[non_exhaustive]
    Each {
        /// The words.
        corpus: Corpus,
        /// The file to write.
        output: PathBuf,
        /// What is asked of each.
        question: Question,
    },
    /// A call of [`Corpus::equal_pairs`].
    #[non_exhaustive]
    EqualPairs {
        /// The pairs.
        corpus: Corpus,
        /// The file to write.
        output: PathBuf,
        /// How they are compared.
        method: EqualMethod,
    },
}

/// What a [`Task`] gives.
#[derive(Debug)]
#[non_exhaustive]
pub enum Answer {
    /// The set that was enumerated.
    Set(Box<SummitSet>),
    /// Whether a pair is conjugate, or several are by one conjugator.
    Conjugacy(Conjugacy),
    /// The counts of a corpus, whose output has been written.
    Corpus(CorpusSummary),
}

impl Task {
    /// A [`Task::Enumerate`].
    pub fn enumerate(x: Element, set: Set) -> Self {
        Self::Enumerate { x, set }
    }

    /// A [`Task::Conjugate`].
    pub fn conjugate([x, y]: [Element; 2], method: Method, filters: bool) -> Self {
        Self::Conjugate {
            x,
            y,
            method,
            filters,
        }
    }

    /// A [`Task::ConjugateWords`].
    #[doc(hidden)]
    pub fn conjugate_words(group: Group, words: [Word; 2], method: Method, filters: bool) -> Self {
        Self::ConjugateWords {
            group,
            words,
            method,
            filters,
        }
    }

    /// A [`Task::Simultaneous`].
    pub fn simultaneous(pairs: Vec<[Element; 2]>, filters: bool) -> Self {
        Self::Simultaneous { pairs, filters }
    }

    /// A [`Task::Classify`].
    pub fn classify(corpus: Corpus, output: PathBuf, filters: bool) -> Self {
        Self::Classify {
            corpus,
            output,
            filters,
            short_conjugators: false,
        }
    }

    /// A [`Task::ConjugatePairs`].
    pub fn conjugate_pairs(corpus: Corpus, output: PathBuf, method: Method, filters: bool) -> Self {
        Self::ConjugatePairs {
            corpus,
            output,
            method,
            filters,
            short_conjugators: false,
        }
    }

    /// A [`Task::Each`].
    pub fn each(corpus: Corpus, output: PathBuf, question: Question) -> Self {
        Self::Each {
            corpus,
            output,
            question,
        }
    }

    /// A [`Task::EqualPairs`].
    pub fn equal_pairs(corpus: Corpus, output: PathBuf, method: EqualMethod) -> Self {
        Self::EqualPairs {
            corpus,
            output,
            method,
        }
    }

    /// Sets [`Options::short_conjugators`] for a [`Task::Classify`] or a [`Task::ConjugatePairs`].
    /// Any other task leaves that to its options.
    #[must_use]
    pub fn short_conjugators(mut self, on: bool) -> Self {
        if let Self::Classify {
            short_conjugators, ..
        }
        | Self::ConjugatePairs {
            short_conjugators, ..
        } = &mut self
        {
            *short_conjugators = on;
        }
        self
    }

    /// Makes the call. The task's own settings take the place of those in `options`.
    ///
    /// # Errors
    ///
    /// Those of the call, but [`Error::Job`](crate::Error::Job) if the directory of
    /// [`Options::job`] cannot be used.
    pub fn run(&self, options: &Options) -> Result<Answer> {
        let mut options = options.clone();
        options.job_faults = true;
        self.answer(&options)
    }

    pub(super) fn answer(&self, options: &Options) -> Result<Answer> {
        let deciding =
            |method: &Method, filters: &bool| options.clone().method(*method).filters(*filters);
        Ok(match self {
            Self::Enumerate { x, set } => Answer::Set(Box::new(enumerate(x, *set, options)?)),
            Self::Conjugate {
                x,
                y,
                method,
                filters,
            } => Answer::Conjugacy(conjugate(x, y, &deciding(method, filters))?),
            Self::ConjugateWords {
                group,
                words: [x, y],
                method,
                filters,
            } => Answer::Conjugacy(group.conjugate(x, y, &deciding(method, filters))?),
            Self::Simultaneous { pairs, filters } => {
                let options = deciding(&Method::Auto, filters);
                Answer::Conjugacy(simultaneous_conjugate(pairs, &options)?)
            }
            Self::Classify {
                corpus,
                output,
                filters,
                short_conjugators,
            } => {
                let options =
                    deciding(&Method::Auto, filters).short_conjugators(*short_conjugators);
                Answer::Corpus(corpus.classify(output, &options)?)
            }
            Self::ConjugatePairs {
                corpus,
                output,
                method,
                filters,
                short_conjugators,
            } => {
                let options = deciding(method, filters).short_conjugators(*short_conjugators);
                Answer::Corpus(corpus.conjugate_pairs(output, &options)?)
            }
            Self::Each {
                corpus,
                output,
                question,
            } => Answer::Corpus(corpus.each(*question, output, options)?),
            Self::EqualPairs {
                corpus,
                output,
                method,
            } => Answer::Corpus(corpus.equal_pairs(*method, output, options)?),
        })
    }
}

impl Description {
    /// The call that made the job in `directory`.
    pub(super) fn task(&self, directory: &Path) -> Result<Task> {
        let files = |reading: &Reading| -> Result<_> {
            let ([input, output], json_lines) = Locations::find(directory)?;
            Ok((
                self.read_corpus(reading, input)?.json_lines(json_lines),
                output,
            ))
        };
        Ok(match &self.command {
            StoredCommand::Classify {
                filters,
                short_conjugators,
                corpus,
            } => {
                let (corpus, output) = files(corpus)?;
                Task::classify(corpus, output, *filters).short_conjugators(*short_conjugators)
            }
            StoredCommand::ConjugatePairs {
                method,
                filters,
                short_conjugators,
                corpus,
            } => {
                let (corpus, output) = files(corpus)?;
                Task::conjugate_pairs(corpus, output, *method, *filters)
                    .short_conjugators(*short_conjugators)
            }
            StoredCommand::Each { question, corpus } => {
                let (corpus, output) = files(corpus)?;
                Task::each(corpus, output, question.parse()?)
            }
            StoredCommand::EqualPairs { method, corpus } => {
                let (corpus, output) = files(corpus)?;
                Task::equal_pairs(corpus, output, *method)
            }
            StoredCommand::Simultaneous { filters, pairs } => {
                let group = self.group()?;
                let pair = |[x, y]: &[StoredForm; 2]| Ok([x.element(&group)?, y.element(&group)?]);
                Task::simultaneous(pairs.iter().map(pair).collect::<Result<_>>()?, *filters)
            }
            StoredCommand::Enumerate { set, x } => Task::Enumerate {
                x: x.element(&self.group()?)?,
                set: *set,
            },
            StoredCommand::Conjugate {
                method,
                filters,
                x,
                y,
            } => Task::Conjugate {
                x: x.element(&self.group()?)?,
                y: y.element(&self.group()?)?,
                method: *method,
                filters: *filters,
            },
        })
    }
}
