//! `garside conjugate`.

use std::path::{Path, PathBuf};

use garside::{Conjugacy, Decider, Element, Error, Group, Job, Method, Result, Task, keys};
use serde_json::Value;

use crate::chosen::{Chosen, report_on};
use crate::corpus::TableArguments;
use crate::flags::{OF_ROWS, refuse_without};
use crate::input::{GroupArguments, letters};
use crate::job::{JobArguments, resume_command};
use crate::names::OneOf;
use crate::output::{Report, Style, or_stopped, yes_or_no};
use crate::resources::Resources;
use crate::task::Call;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside conjugate \"1 -2 3\" \"3 1 -2\"
  garside conjugate --pairs pairs.tsv --output answers.csv
  garside conjugate --pairs pairs.tsv --simultaneous")]
#[command(group = clap::ArgGroup::new("of_pairs").args(["output", "simultaneous"]))]
pub struct Arguments {
    /// The first word
    #[arg(allow_hyphen_values = true, required_unless_present = "pairs")]
    x: Option<String>,
    /// The second word
    #[arg(allow_hyphen_values = true, required_unless_present = "pairs")]
    y: Option<String>,
    /// Decide the pair in each row of this file, or of standard input for -
    #[arg(long, value_name = "FILE", requires = "of_pairs", conflicts_with_all = ["x", "y", "stored"])]
    pairs: Option<PathBuf>,
    /// The CSV file to write, with one row for each pair; - for standard output
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// With --pairs, find one conjugator for all the rows
    #[arg(long, conflicts_with_all = ["method", "short_conjugators"])]
    simultaneous: bool,
    /// Ask for a pure conjugator: one that permutes no strands
    #[arg(long, conflicts_with_all = ["pairs", "stored", "job", "cluster"])]
    pure: bool,
    /// Twist by the automorphism F with these images of the generators: find c with c⁻¹·X·F(c) = Y
    #[arg(long, value_name = "IMAGES", allow_hyphen_values = true, conflicts_with_all = ["pure", "pairs", "stored", "job", "cluster"])]
    twist: Option<String>,
    /// How to search
    #[arg(long, default_value_t, value_parser = OneOf(Method::ALL))]
    method: Method,
    /// Skip the cheap tests that come before the search
    #[arg(long)]
    no_filters: bool,
    /// With --pairs, spend time on shortening each conjugator, as for a single pair
    #[arg(long)]
    short_conjugators: bool,
    /// Answer without a search, from the set in a finished job of enumerate
    #[arg(long = "in", value_name = "DIR", conflicts_with_all = ["job", "cluster", "method", "no_filters"])]
    stored: Option<PathBuf>,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    table: TableArguments,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let (method, filters) = (self.method, !self.no_filters);
        let call = Call::new(&self.job, &self.resources, style);
        if let (Some(file), Some(output)) = (&self.pairs, &self.output) {
            let corpus = self.table.corpus(file, &self.group, style)?;
            let task = Task::conjugate_pairs(corpus, output.clone(), method, filters);
            return call.run(&task.short_conjugators(self.short_conjugators));
        }
        if let Some(file) = &self.pairs {
            return call.run(&Task::simultaneous(self.read_pairs(file, style)?, filters));
        }
        refuse_without("--pairs", &[OF_ROWS, &["simultaneous"]])?;
        if self.pure || self.twist.is_some() {
            return self.pure_or_twisted(style);
        }
        if let Some(directory) = &self.stored {
            return self.look_up(directory, style);
        }
        let (chosen, [x, y]) = self.group.any_words(self.words(), style)?;
        let needs_garside = method != Method::Auto || self.job.job.is_some();
        if let Chosen::Raag { group, .. } = &chosen
            && !needs_garside
        {
            // No search is needed, but other processes may be waiting for this one.
            let terms = || chosen.report().key("conjugate", format!("{x:?} {y:?}"));
            if let Err(error) = self.resources.start(&self.job, style, terms) {
                return or_stopped(Err(error), undecided(chosen.report()));
            }
            let conjugator = group.conjugate(letters(&x), letters(&y))?;
            return Ok(decided(
                &chosen,
                conjugator.as_deref(),
                Decider::Raag,
                style,
            ));
        }
        call.run(&Task::conjugate_words(
            chosen.garside()?,
            [x, y],
            method,
            filters,
        ))
    }

    /// The two words, which are there unless a file of pairs is.
    fn words(&self) -> [&str; 2] {
        [&self.x, &self.y].map(|word| word.as_deref().unwrap_or_default())
    }

    /// The pairs of all rows.
    fn read_pairs(&self, file: &Path, style: &Style) -> Result<Vec<[Element; 2]>> {
        if self.job.cluster.is_given()
            && (file == Path::new("-") || file.metadata().is_ok_and(|found| !found.is_file()))
        {
            let cause =
                "every process reads the pairs itself, so they must be in a file, not a pipe";
            return Err(Error::Input(cause.into()));
        }
        let read = self.table.corpus(file, &self.group, style)?.read_pairs()?;
        style.notice(format_args!(
            "pairs: {}, read as {}",
            read.pairs.len(),
            read.read_as
        ));
        read.notices.iter().for_each(|notice| style.notice(notice));
        Ok(read.pairs)
    }

    fn pure_or_twisted(&self, style: &Style) -> Result<Report> {
        let ([x, y], images) = match &self.twist {
            Some(twist) => self.group.twisted(self.words(), twist, style)?,
            None => (self.group.elements(self.words(), style)?, Vec::new()),
        };
        let (options, _progress) = self.resources.options(style);
        let options = options.method(self.method).filters(!self.no_filters);
        let answer = match self.pure {
            true => garside::pure_conjugate(&x, &y, &options),
            false => garside::twisted_conjugate(&x, &y, &images, &options),
        };
        let report = answer.map(|answer| describe_in(x.group(), &answer, style));
        or_stopped(report, undecided(report_on(x.group())))
    }

    /// Answers from a stored set, in the group and the structure of that set.
    fn look_up(&self, directory: &Path, style: &Style) -> Result<Report> {
        let (options, _progress) = self.resources.options(style);
        let job = Job::open(directory)?;
        let set = match job.summit_set(&options) {
            Err(error @ Error::Stopped(_)) => match job.task()? {
                Task::Enumerate { x, .. } => {
                    return or_stopped(Err(error), undecided(report_on(x.group())));
                }
                _ => return Err(error),
            },
            set => set?,
        };
        let (place, stored) = (directory.display(), set.group());
        if !set.is_complete() {
            let resume = resume_command(directory);
            return Err(Error::Input(format!(
                "the set in {place} is not complete; finish it with: {resume}"
            )));
        }
        let (group, [x, y]) = self.group.words_or(stored, self.words(), style)?;
        let identity = |group: &garside::Group| {
            group
                .definition()
                .map_or_else(|| group.to_string(), str::to_owned)
        };
        if identity(&group) != identity(stored) {
            return Err(Error::Input(format!(
                "the set in {place} lies in {stored}, not in {group}"
            )));
        }
        let answer = set.decide(&stored.evaluate(&x)?, &stored.evaluate(&y)?, &options);
        let report = answer.map(|answer| describe_in(stored, &answer, style));
        or_stopped(report, undecided(report_on(stored)))
    }
}

/// The group of a task that asks for one conjugator.
pub fn group(task: &Task) -> Option<&Group> {
    match task {
        Task::Conjugate { x, .. } => Some(x.group()),
        Task::ConjugateWords { group, .. } => Some(group),
        Task::Simultaneous { pairs, .. } => pairs.first().map(|[x, _]| x.group()),
        _ => None,
    }
}

pub fn describe(task: &Task, answer: &Conjugacy, style: &Style) -> Report {
    describe_in(
        group(task).expect("only a pair has this answer"),
        answer,
        style,
    )
}

fn describe_in(group: &Group, answer: &Conjugacy, style: &Style) -> Report {
    let chosen = Chosen::Garside(group.clone());
    decided(&chosen, answer.conjugator(), answer.decided_by(), style)
}

fn decided(chosen: &Chosen, conjugator: Option<&[i32]>, by: Decider, style: &Style) -> Report {
    let mut report = (chosen.report())
        .key("conjugate", conjugator.is_some())
        .line("conjugate", yes_or_no(conjugator.is_some()))
        .key(
            "conjugator",
            conjugator.filter(|_| style.json).map(keys::list),
        );
    if let Some(word) = conjugator.filter(|_| !style.json) {
        report = report.line("conjugator", chosen.printer(style).word(word));
    }
    report
        .key("decided_by", by.to_string())
        .line("decided by", by)
}

pub fn undecided(report: Report) -> Report {
    let unknown = ["conjugate", "conjugator", "decided_by"];
    let report = report.line("conjugate", "undecided");
    unknown
        .iter()
        .fold(report, |report, key| report.key(key, Value::Null))
}
