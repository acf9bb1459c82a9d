//! `garside conjugate`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use garside::{Conjugacy, Element, Error, Group, Job, Method, Result};
use serde_json::Value;

use crate::input::{GroupArguments, report_on};
use crate::job::{JobArguments, resume_command};
use crate::output::{Report, Style, yes_or_no};
use crate::resources::Resources;

/// Decide whether X and Y are conjugate, and find c with c⁻¹Xc = Y
#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside conjugate \"1 -2 3\" \"3 1 -2\"")]
pub struct Arguments {
    /// The first word
    #[arg(allow_hyphen_values = true)]
    x: String,
    /// The second word
    #[arg(allow_hyphen_values = true)]
    y: String,
    /// How to search
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    method: MethodName,
    /// Skip the cheap tests that come before the search
    #[arg(long)]
    no_filters: bool,
    /// Answer without a search, from the set in a finished job of enumerate
    #[arg(long = "in", value_name = "DIR", conflicts_with_all = ["job", "cluster", "method", "no_filters"])]
    stored: Option<PathBuf>,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    job: JobArguments,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum MethodName {
    #[default]
    Auto,
    Sc,
    Uss,
    #[value(alias = "black-gray")]
    BlackGrey,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        if let Some(directory) = &self.stored {
            return self.look_up(directory, style);
        }
        let [x, y] = self.group.elements([&self.x, &self.y], style)?;
        let method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Sc => Method::Sc,
            MethodName::Uss => Method::Uss,
            MethodName::BlackGrey => Method::BlackGrey,
        };
        answer(
            [&x, &y],
            method,
            !self.no_filters,
            &self.job,
            &self.resources,
            style,
        )
    }

    /// Answers from a stored set, in the group and the structure of that set.
    fn look_up(&self, directory: &Path, style: &Style) -> Result<Report> {
        let (options, _progress) = self.resources.options(style);
        let set = Job::open(directory)?.summit_set(&options)?;
        let (place, stored) = (directory.display(), set.group());
        if !set.is_complete() {
            let resume = resume_command(directory);
            return Err(Error::Input(format!(
                "the set in {place} is not complete; finish it with: {resume}"
            )));
        }
        let (group, [x, y]) = self.group.or(stored).words([&self.x, &self.y], style)?;
        if group.to_string() != stored.to_string() {
            return Err(Error::Input(format!(
                "the set in {place} lies in {stored}, not in {group}"
            )));
        }
        describe(
            stored,
            set.decide(&stored.evaluate(&x)?, &stored.evaluate(&y)?, &options),
            style,
        )
    }
}

/// Decides whether two elements are conjugate, or continues to.
pub fn answer(
    [x, y]: [&Element; 2],
    method: Method,
    filters: bool,
    job: &JobArguments,
    resources: &Resources,
    style: &Style,
) -> Result<Report> {
    let task =
        || report_on(x.group()).key("conjugate", format!("{x:?} {y:?} {method:?} {filters}"));
    let (options, progress) = resources.start(job, style, task)?;
    let answer = garside::conjugate(x, y, &options.method(method).filters(filters));
    drop(progress);
    job.advise(describe(x.group(), answer, style), "")
}

fn describe(group: &Group, answer: Result<Conjugacy>, style: &Style) -> Result<Report> {
    let report = report_on(group);
    let answer = match answer {
        Err(Error::Stopped(stop)) => return Ok(undecided(report).stopped(stop)),
        answer => answer?,
    };
    let mut report = report
        .key("conjugate", answer.is_conjugate())
        .line("conjugate", yes_or_no(answer.is_conjugate()))
        .key("conjugator", answer.conjugator());
    if let Some(word) = answer.conjugator() {
        report = report.line("conjugator", style.printer(group).word(word));
    }
    Ok(report
        .key("decided_by", answer.decided_by().to_string())
        .line("decided by", answer.decided_by()))
}

fn undecided(report: Report) -> Report {
    let keys = ["conjugate", "conjugator", "decided_by"];
    let report = report.line("conjugate", "undecided");
    keys.iter()
        .fold(report, |report, key| report.key(key, Value::Null))
}
