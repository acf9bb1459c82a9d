//! `garside classify`, and what the other commands that answer rows share with it.

use std::path::{Path, PathBuf};

use garside::{Corpus, CorpusSummary, Result, Task};
use serde_json::{Map, Value};

use crate::chosen::Chosen;
use crate::input::GroupArguments;
use crate::job::JobArguments;
use crate::output::{BAD_INPUT, Report, STOPPED, Style, complain, grouped};
use crate::resources::Resources;
use crate::task::Call;

#[derive(clap::Args)]
#[command(after_help = "\
The file has one word to a line, or is a table or JSON; it may be compressed.
The output has the columns id, class, conjugator, status and detail.
Exit status: 2 if a row was rejected, else 3 if one is undecided; the others are still answered.

Example:\n  garside classify knots.csv --output classes.csv")]
pub struct Classify {
    /// The file of words, or - for standard input
    file: PathBuf,
    /// The CSV file to write, with one row for each word; - for standard output
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,
    /// Skip the cheap tests that come before the search
    #[arg(long)]
    no_filters: bool,
    /// Spend time on shortening each conjugator, as for a single pair
    #[arg(long)]
    short_conjugators: bool,
    #[command(flatten)]
    table: TableArguments,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    job: JobArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading a file of words")]
pub struct TableArguments {
    /// The column of the words, by name or number, or a range such as 2-11 or 2- with one letter in each column; for pairs, give it twice
    #[arg(long, value_name = "NAME")]
    column: Vec<String>,
    /// The column of the ids [default: id or name, or else the line number]
    #[arg(long, value_name = "NAME")]
    id_column: Option<String>,
    /// The column of the strand counts [default: strands or n]
    #[arg(long, value_name = "NAME")]
    strands_column: Option<String>,
    /// The first row names the columns [default: as the file shows]
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The first row is no header and no title
    #[arg(long)]
    no_header: bool,
    /// The code page of a file that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl TableArguments {
    pub fn corpus(&self, file: &Path, group: &GroupArguments, style: &Style) -> Result<Corpus> {
        let corpus = match group.given(style)? {
            None => Corpus::new(file).own_groups(group.structure),
            Some(Chosen::Garside(group)) => Corpus::new(file).group(&group),
            Some(Chosen::Raag { name, group }) => Corpus::new(file).raag(&group, name),
        };
        let corpus = self.column.iter().fold(corpus, Corpus::column);
        let corpus = self.id_column.iter().fold(corpus, Corpus::id_column);
        let corpus = self
            .strands_column
            .iter()
            .fold(corpus, Corpus::strands_column);
        let corpus = self.encoding.iter().fold(corpus, Corpus::encoding);
        let header = (self.header || self.no_header).then_some(self.header);
        let corpus = header.into_iter().fold(corpus, Corpus::header);
        Ok(style.notation.into_iter().fold(corpus, Corpus::notation))
    }
}

impl Classify {
    pub fn run(self, style: &Style) -> Result<Report> {
        let call = Call::new(&self.job, &self.resources, style);
        let corpus = self.table.corpus(&self.file, &self.group, style)?;
        let task = Task::classify(corpus, self.output, !self.no_filters);
        call.run(&task.short_conjugators(self.short_conjugators))
    }
}

/// The input and the output of a task that answers rows.
pub fn files(task: &Task) -> Option<(&Corpus, &Path)> {
    match task {
        Task::Classify { corpus, output, .. }
        | Task::ConjugatePairs { corpus, output, .. }
        | Task::Each { corpus, output, .. }
        | Task::EqualPairs { corpus, output, .. } => Some((corpus, output)),
        _ => None,
    }
}

/// A key of a summary, and its value.
type Count = (&'static str, fn(&CorpusSummary) -> u64);

/// The number of rows, and what is counted among them.
fn counts(task: &Task) -> &'static [Count] {
    const WORDS: Count = ("words", CorpusSummary::rows);
    const PAIRS: Count = ("pairs", CorpusSummary::rows);
    match task {
        Task::Classify { .. } => &[WORDS, ("classes", CorpusSummary::classes)],
        Task::ConjugatePairs { .. } => {
            &[PAIRS, ("conjugate_pairs", CorpusSummary::conjugate_pairs)]
        }
        Task::EqualPairs { .. } => &[WORDS, PAIRS, ("equal_pairs", CorpusSummary::equal_pairs)],
        _ => &[WORDS],
    }
}

fn has_stages(task: &Task) -> bool {
    matches!(task, Task::Classify { .. } | Task::ConjugatePairs { .. })
}

/// A report that starts by saying which group was used.
fn report(task: &Task) -> Report {
    let corpus = files(task).map(|(corpus, _)| corpus);
    let group = corpus.and_then(Corpus::group_name);
    let report = Report::default()
        .line("group", group.as_deref().unwrap_or("each row's own"))
        .key("group", group);
    match corpus.and_then(Corpus::structure) {
        Some(structure) => report.key("structure", structure.to_string()),
        None => report,
    }
}

pub fn unanswered(task: &Task) -> Report {
    let keys = counts(task)
        .iter()
        .map(|count| count.0)
        .chain(["rejected", "undecided"]);
    let unknown = |report: Report, key| report.key(key, Value::Null);
    let report = keys
        .chain(has_stages(task).then_some("decided_by"))
        .fold(report(task), unknown);
    report.line("output", "not written")
}

pub fn describe(task: &Task, summary: &CorpusSummary, style: &Style) -> Report {
    summary
        .notices()
        .iter()
        .for_each(|notice| style.notice(notice));
    for rejection in summary.rejections() {
        complain(format_args!("error: {rejection}"));
    }
    let unquoted = summary.rejected() - summary.rejections().len() as u64;
    if unquoted > 0 && !summary.rejections().is_empty() {
        let (rows, output) = (
            grouped(unquoted),
            files(task).expect("it has a summary").1.display(),
        );
        complain(format_args!(
            "error: {rows} more rejected, as {output} shows"
        ));
    }

    let mut report = report(task)
        .key("read_as", summary.read_as())
        .line("read as", summary.read_as())
        .key("first_word", summary.first_word());
    if let Some(word) = summary.first_word() {
        report = report.line("first word", word);
    }
    let failures: [Count; 2] = [
        ("rejected", CorpusSummary::rejected),
        ("undecided", CorpusSummary::undecided),
    ];
    for &(key, count) in counts(task).iter().chain(&failures) {
        report = report.key(key, count(summary));
        // People are told of pairs alone.
        if key != "words" || !matches!(task, Task::EqualPairs { .. }) {
            report = report.line(
                key.strip_suffix("_pairs").unwrap_or(key),
                grouped(count(summary)),
            );
        }
    }
    let stages = summary.decided_by();
    let json = stages
        .iter()
        .map(|(stage, rows)| (stage.to_string(), Value::from(*rows)));
    let text = stages
        .iter()
        .map(|(stage, rows)| format!("{stage} {}", grouped(*rows)));
    if has_stages(task) {
        report = report.key("decided_by", json.collect::<Map<_, _>>());
    }
    if !stages.is_empty() {
        report = report.line("decided by", text.collect::<Vec<_>>().join("; "));
    }
    report.status(match (summary.rejected(), summary.undecided()) {
        (0, 0) => 0,
        (0, _) => STOPPED,
        _ => BAD_INPUT,
    })
}
