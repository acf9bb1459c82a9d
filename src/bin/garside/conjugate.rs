//! `garside conjugate`.

use clap::ValueEnum;
use garside::{Error, Method, Result};
use serde_json::Value;

use crate::input::{GroupArguments, report_on};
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
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum MethodName {
    #[default]
    Auto,
    Sc,
    Uss,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let [x, y] = self.group.elements([&self.x, &self.y], style)?;
        let (options, _progress) = self.resources.options(style);
        let options = options.filters(!self.no_filters).method(match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Sc => Method::Sc,
            MethodName::Uss => Method::Uss,
        });
        let report = report_on(x.group());
        let answer = match garside::conjugate(&x, &y, &options) {
            Err(Error::Stopped(stop)) => return Ok(undecided(report).stopped(stop)),
            answer => answer?,
        };
        let mut report = report
            .key("conjugate", answer.is_conjugate())
            .line("conjugate", yes_or_no(answer.is_conjugate()))
            .key("conjugator", answer.conjugator());
        if let Some(word) = answer.conjugator() {
            report = report.line("conjugator", style.printer(x.group()).word(word));
        }
        Ok(report
            .key("decided_by", answer.decided_by().to_string())
            .line("decided by", answer.decided_by()))
    }
}

fn undecided(report: Report) -> Report {
    let keys = ["conjugate", "conjugator", "decided_by"];
    let report = report.line("conjugate", "undecided");
    keys.iter()
        .fold(report, |report, key| report.key(key, Value::Null))
}
