//! The answer to a row: its line, and the kind by which it is counted.

use std::fmt::Write;

use garside_jobs::{Answers, Tally};
use serde_json::json;

use super::Work;
use super::keys::Keys;
use super::output::{SEPARATOR, push_cell, push_text};
use crate::error::{Error, Stop};
use crate::notation::Word;
use crate::solve::cascade::Decider;
use crate::table::Row;

/// The stages that can decide a row. The place of each is part of the storage
/// format, as the low bits of an answer's kind.
pub(super) const STAGES: [Decider; 10] = [
    Decider::Invariants,
    Decider::Raag,
    Decider::Equality,
    Decider::Summit,
    Decider::Periodic,
    Decider::Sc,
    Decider::Uss,
    Decider::BlackGrey,
    Decider::Pieces,
    Decider::Parabolic,
];
/// Stands in place of a stage for the questions that have none.
const ANSWERED: u8 = 29;
pub(super) const UNDECIDED: u8 = 30;
pub(super) const REJECTED: u8 = 31;
/// Marks the first word of a class, or a pair that is conjugate or equal.
pub(super) const COUNTED: u8 = 32;
/// Marks a row that has two meanings.
pub(super) const NOTED: u8 = 64;

/// The number of classes, or of pairs whose answer is yes.
pub(super) fn counted(tally: &Tally) -> u64 {
    let kinds = (0..=u8::MAX).filter(|kind| kind & COUNTED != 0);
    kinds.map(|kind| tally[usize::from(kind)]).sum()
}

/// What is known about a row.
pub(super) enum Verdict<'a> {
    /// The first word of the class, unless it is this one, and the conjugator from it.
    Class(Option<(&'a Row<'a>, &'a [i32])>, Decider),
    /// The conjugator of a pair, if there is one.
    Pair(Option<&'a [i32]>, Decider),
}

/// Where the answer to a row goes.
pub(super) struct Reply<'a> {
    pub(super) work: Work,
    pub(super) index: u64,
    pub(super) row: &'a Row<'a>,
}

impl Reply<'_> {
    /// An answer is its line of CSV, then a zero byte and a message if there is one to pass on.
    pub(super) fn decided(&self, verdict: Verdict, group: &str, words: &[Word], out: &mut Answers) {
        let mut line = String::with_capacity(64);
        push_id(&mut line, self.row);
        let (conjugator, counted, by) = match verdict {
            Verdict::Class(first, by) => {
                push_id(&mut line, first.map_or(self.row, |first| first.0));
                (first.map(|first| first.1), first.is_none(), by)
            }
            Verdict::Pair(conjugator, by) => {
                line.push_str(if conjugator.is_some() {
                    "true,"
                } else {
                    "false,"
                });
                (conjugator, conjugator.is_some(), by)
            }
        };
        for (at, letter) in conjugator.unwrap_or_default().iter().enumerate() {
            line.push_str(if at > 0 { " " } else { "" });
            line.push_str(itoa::Buffer::new().format(*letter));
        }
        line.push_str(",ok,");
        let notice = words.iter().find_map(|word| word.notices().first());
        match notice {
            Some(notice) => push_cell(&mut line, &format!("{group}; {notice}")),
            None => push_cell(&mut line, group),
        }
        if self.work == Work::Pairs {
            let _ = write!(line, ",{by}");
        }
        line.push('\n');
        let stage = STAGES.iter().position(|&stage| stage == by);
        let mut kind = stage.expect("a stored set decides no row") as u8;
        kind |= if counted { COUNTED } else { 0 };
        if let Some(notice) = notice {
            kind |= NOTED;
            let _ = write!(line, "\0line {}: {notice}", self.row.line);
        }
        out.push(self.index, kind, line.as_bytes());
    }

    /// An answer with keys is its `"key":value` pairs, and a message as above.
    pub(super) fn answered(
        &self,
        keys: &Keys,
        counted: bool,
        group: &str,
        words: &[Word],
        out: &mut Answers,
    ) {
        let mut line = self.pairs("ok");
        for (key, value) in keys {
            let _ = write!(line, "{SEPARATOR}\"{key}\":{value}");
        }
        let _ = write!(line, "{SEPARATOR}\"group\":{}", json!(group));
        let mut kind = ANSWERED | if counted { COUNTED } else { 0 };
        if let Some(notice) = words.iter().find_map(|word| word.notices().first()) {
            kind |= NOTED;
            let _ = write!(
                line,
                "{SEPARATOR}\"detail\":{}\0line {}: {notice}",
                json!(notice),
                self.row.line
            );
        }
        out.push(self.index, kind, line.as_bytes());
    }

    /// The first pairs of an answer with keys.
    fn pairs(&self, status: &str) -> String {
        let mut line = String::with_capacity(256);
        let _ = match self.row.id {
            "" => write!(line, "\"id\":\"{}\"", self.row.line),
            id => write!(line, "\"id\":{}", json!(id)),
        };
        let _ = write!(line, "{SEPARATOR}\"status\":\"{status}\"");
        line
    }

    /// A row that is not a word of its group.
    pub(super) fn rejected(&self, error: &Error, out: &mut Answers) {
        self.failed(REJECTED, "rejected", &error.to_string(), out);
    }

    /// A row whose answer lies past a limit.
    pub(super) fn undecided(&self, cause: &Error, out: &mut Answers) {
        let cause = match cause {
            Error::Stopped(Stop::MaxSize) => {
                "its set of conjugates is larger than --max-size".into()
            }
            other => other.to_string(),
        };
        out.mark_provisional();
        self.failed(UNDECIDED, "undecided", &cause, out);
    }

    fn failed(&self, kind: u8, status: &str, cause: &str, out: &mut Answers) {
        // Later lines of a message only point at the place.
        let cause = cause
            .lines()
            .next()
            .unwrap_or_default()
            .replace(char::is_control, " ");
        let detail = format!("line {}: {cause}", self.row.line);
        if matches!(self.work, Work::Each(_) | Work::Equal(_)) {
            let line = format!(
                "{}{SEPARATOR}\"detail\":{}\0{detail}",
                self.pairs(status),
                json!(detail)
            );
            return out.push(self.index, kind, line.as_bytes());
        }
        let mut line = String::new();
        push_id(&mut line, self.row);
        let _ = write!(line, ",,{status},");
        push_cell(&mut line, &detail);
        let last = if self.work == Work::Pairs { "," } else { "" };
        let _ = write!(line, "{last}\n\0{detail}");
        out.push(self.index, kind, line.as_bytes());
    }
}

/// Appends a row's id and a comma.
fn push_id(line: &mut String, row: &Row) {
    if row.id.is_empty() {
        let _ = write!(line, "{}", row.line);
    } else {
        push_text(line, row.id);
    }
    line.push(',');
}
