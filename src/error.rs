//! Why a call gives no answer.

use std::fmt;

use garside_core::Refusal;
use garside_jobs::{Outcome, Reason};

/// Why a call gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument makes no sense, such as an index outside the group.
    #[error("{0}")]
    Input(String),
    /// A request lies past one of the stated limits.
    #[error("{0}")]
    Limit(String),
    /// A result failed the check that precedes every answer. This is a bug in the library, or in
    /// a structure given to it.
    #[error("internal check failed: {0}")]
    Check(String),
    /// A limit or a signal stopped the computation before it had an answer.
    #[error("stopped before the answer: {0}")]
    Stopped(Stop),
    /// A file could not be read or written.
    #[error("{}: {source}", shown(path))]
    #[non_exhaustive]
    Io {
        /// The file.
        path: std::path::PathBuf,
        /// The cause.
        source: std::io::Error,
    },
    /// The machinery of a search failed: its threads, its files or its connections. This includes
    /// a job that is damaged, is in use, or fails verification.
    #[error("{0}")]
    Search(String),
    /// The directory of a job cannot be used. Only [`Task::run`](crate::Task::run) tells these
    /// faults apart. Other calls report them as [`Error::Input`] or [`Error::Search`].
    #[error("{message}")]
    #[non_exhaustive]
    Job {
        /// What is wrong with it.
        fault: JobFault,
        /// The same for people, with the place.
        message: String,
    },
}

/// Why the directory of a job cannot be used. It has been left as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum JobFault {
    /// Another process is running the job. A later attempt may succeed.
    InUse,
    /// It holds another computation, or the same one on another input.
    OtherComputation,
    /// It holds something that is no job.
    NotAJob,
    /// A later release has written it.
    NewerFormat,
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Input(message) => Self::Input(message),
            Refusal::Limit(message) => Self::Limit(message),
        }
    }
}

impl JobFault {
    fn of(error: &garside_jobs::Error) -> Option<Self> {
        use garside_jobs::Error::{OtherInput, OtherSearch, Storage};
        use garside_jobs::storage::Error::{Different, Foreign, InUse, NewerFormat};
        match error {
            Storage(InUse(_)) => Some(Self::InUse),
            Storage(Different(_)) | OtherSearch(_) | OtherInput(_) => Some(Self::OtherComputation),
            Storage(Foreign(_)) => Some(Self::NotAJob),
            Storage(NewerFormat(..)) => Some(Self::NewerFormat),
            _ => None,
        }
    }
}

impl Error {
    pub(crate) fn io(path: &std::path::Path, source: std::io::Error) -> Self {
        let path = path.to_owned();
        Self::Io { path, source }
    }

    pub(crate) fn search(error: garside_jobs::Error) -> Self {
        match (JobFault::of(&error), error) {
            (_, garside_jobs::Error::Stopped(reason)) => Self::Stopped(Stop::because(reason)),
            (_, garside_jobs::Error::Refused(cause)) => Self::Limit(cause),
            (None | Some(JobFault::InUse), error) => Self::Search(error.to_string()),
            (Some(_), error) => Self::Input(error.to_string()),
        }
    }

    /// As [`Error::search`], with [`Error::Job`] where that fits.
    pub(crate) fn job(error: garside_jobs::Error) -> Self {
        let message = error.to_string();
        match JobFault::of(&error) {
            Some(fault) => Self::Job { fault, message },
            None => Self::search(error),
        }
    }

    /// Whether the request was at fault, so that repeating it is of no use: bad input, a stated
    /// limit, or a directory that is not its job. The command then exits with status 2.
    pub fn is_refusal(&self) -> bool {
        match self {
            Self::Input(_) | Self::Limit(_) => true,
            Self::Job { fault, .. } => *fault != JobFault::InUse,
            _ => false,
        }
    }

    /// Says where bad input was found, such as in which file.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            Self::Limit(message) => Self::Limit(format!("{place}: {message}")),
            other => other,
        }
    }
}

/// A user's text for a message, with every character escaped that could steer a terminal, break a
/// line or reorder it.
#[doc(hidden)]
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match steers(c) {
            true => safe.extend(c.escape_default()),
            false => safe.push(c),
        }
    }
    safe
}

fn steers(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Enough of some input to recognise it by, safe to print.
pub(crate) fn excerpt(text: &str) -> String {
    let printable = |c: char| if steers(c) { '\u{fffd}' } else { c };
    let more = text.chars().nth(40).map(|_| '…');
    text.chars().take(40).map(printable).chain(more).collect()
}

/// A fault in a line of a file.
pub(crate) fn at_line(line: usize, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("line {line}: {cause}"))
}

/// A path for a message.
pub(crate) fn shown(path: &std::path::Path) -> String {
    escaped(&path.to_string_lossy())
}

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a computation stopped before its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// More elements were visited than [`Options::max_size`](crate::Options::max_size) allows.
    MaxSize,
    /// The [`Options::time_limit`](crate::Options::time_limit) ran out.
    TimeLimit,
    /// The [`Options::stop_flag`](crate::Options::stop_flag) was set.
    Interrupted,
}

impl Stop {
    /// The value of `stopped` in the command's JSON: `max-size`, `time-limit` or `signal`.
    pub fn name(self) -> &'static str {
        match self {
            Self::MaxSize => "max-size",
            Self::TimeLimit => "time-limit",
            Self::Interrupted => "signal",
        }
    }

    /// Why a search stopped, if it did.
    pub(crate) fn of(outcome: &Outcome) -> Option<Self> {
        match outcome {
            Outcome::Complete | Outcome::Met => None,
            Outcome::Stopped(reason) => Some(Self::because(*reason)),
        }
    }

    pub(crate) fn because(reason: Reason) -> Self {
        match reason {
            Reason::MaxSize => Self::MaxSize,
            Reason::Deadline => Self::TimeLimit,
            Reason::Signal => Self::Interrupted,
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MaxSize => "the size limit was passed",
            Self::TimeLimit => "the time limit ran out",
            Self::Interrupted => "interrupted",
        })
    }
}
