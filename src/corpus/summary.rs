//! The counts and messages of a whole corpus.

use garside_jobs::Tally;

use super::Work;
use super::input::Account;
use super::outcome::{COUNTED, NOTED, REJECTED, STAGES, UNDECIDED};
use crate::solve::cascade::Decider;

/// How many rejected rows a summary quotes.
const QUOTED: usize = 10;

/// What a call on a [`Corpus`](crate::Corpus) found.
#[derive(Clone, Debug)]
pub struct CorpusSummary {
    work: Work,
    group: Option<String>,
    tally: Box<Tally>,
    rejections: Vec<String>,
    first_notice: Option<String>,
    account: Account,
}

impl CorpusSummary {
    pub(super) fn new(work: Work, group: Option<String>) -> Self {
        Self {
            work,
            group,
            tally: Box::new([0; 256]),
            rejections: Vec::new(),
            first_notice: None,
            account: Account::default(),
        }
    }

    /// Keeps the message of an answer, if it is among the first, and returns the rest.
    pub(super) fn take<'a>(&mut self, kind: u8, answer: &'a [u8]) -> &'a [u8] {
        if kind & NOTED == 0 && kind != REJECTED && kind != UNDECIDED {
            return answer;
        }
        let mut parts = answer.splitn(2, |&byte| byte == 0);
        let (line, message) = (parts.next(), parts.next());
        let message = || String::from_utf8_lossy(message.unwrap_or_default()).into_owned();
        if kind & NOTED != 0 {
            self.first_notice.get_or_insert_with(message);
        } else if kind == REJECTED && self.rejections.len() < QUOTED {
            self.rejections.push(message());
        }
        line.unwrap_or_default()
    }

    pub(super) fn finish(mut self, tally: Tally, account: Account) -> Self {
        (*self.tally, self.account) = (tally, account);
        let noted = self.count(|kind| kind & NOTED != 0);
        let first = self.first_notice.take();
        let notice = |first| format!("{first} (rows with such a note in their detail: {noted})");
        self.account.notices.extend(first.map(notice));
        self
    }

    fn count(&self, wanted: impl Fn(u8) -> bool) -> u64 {
        let kinds = (0..=u8::MAX).filter(|&kind| wanted(kind));
        kinds.map(|kind| self.tally[usize::from(kind)]).sum()
    }

    /// The name of the group, unless each row had its own.
    pub fn group(&self) -> Option<&str> {
        self.group.as_deref()
    }

    /// The number of words or pairs, rejected and undecided ones included.
    pub fn rows(&self) -> u64 {
        self.count(|_| true)
    }

    /// The number of classes among the words that were decided; 0 for pairs.
    pub fn classes(&self) -> u64 {
        self.count(|kind| self.work == Work::Classes && kind & COUNTED != 0)
    }

    /// The number of pairs that are conjugate; 0 for a classification.
    pub fn conjugate_pairs(&self) -> u64 {
        self.count(|kind| self.work == Work::Pairs && kind & COUNTED != 0)
    }

    /// The number of pairs that are equal; 0 unless that was asked.
    pub fn equal_pairs(&self) -> u64 {
        self.count(|kind| matches!(self.work, Work::Equal(_)) && kind & COUNTED != 0)
    }

    /// The number of rows that could not be read.
    pub fn rejected(&self) -> u64 {
        self.count(|kind| kind == REJECTED)
    }

    /// The number of rows whose answer lies past a limit.
    pub fn undecided(&self) -> u64 {
        self.count(|kind| kind == UNDECIDED)
    }

    /// The stages that decided any rows, cheapest first, and how many each did.
    pub fn decided_by(&self) -> Vec<(Decider, u64)> {
        let rows = |stage: u8| self.count(|kind| kind % COUNTED == stage);
        let counts = STAGES.into_iter().zip((0..).map(rows).take(STAGES.len()));
        let mut counts: Vec<_> = counts.filter(|&(_, rows)| rows > 0).collect();
        // Pieces and closures come before every search.
        counts.sort_by_key(|(stage, _)| {
            matches!(stage, Decider::Sc | Decider::Uss | Decider::BlackGrey)
        });
        counts
    }

    /// The line and the cause of the first ten rejected rows.
    pub fn rejections(&self) -> &[String] {
        &self.rejections
    }

    /// How the file was read, for people: its layout, and the role of each column.
    pub fn read_as(&self) -> &str {
        &self.account.layout
    }

    /// The start of the first word as it was understood, in signed indices, and its line.
    pub fn first_word(&self) -> Option<&str> {
        self.account.first_word.as_deref()
    }

    /// The guesses that were made in reading the file. Show these to whoever wrote it.
    pub fn notices(&self) -> &[String] {
        &self.account.notices
    }
}
