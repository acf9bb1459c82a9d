//! `garside inspect`.

use garside::keys::{self, Keys};
use garside::{Group, Question, Result};
use serde_json::Value;

use crate::chosen::report_on;
use crate::each::WordOrEach;
use crate::output::{Report, Style, or_stopped, yes_or_no};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside inspect \"1 -2 3\"
  garside inspect --each knots.csv --output types.csv")]
pub struct Arguments {
    #[command(flatten)]
    input: WordOrEach,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        self.input.run(Question::Inspect, style, |word| {
            let (group, [word]) = self.input.group.words([word], style)?;
            let x = group.evaluate(&word)?;
            let (options, _progress) = self.input.resources.options(style);
            let keys = garside::inspect(&x, &options)
                .and_then(|found| keys::inspection(&group, &word, &found));
            or_stopped(keys.map(|keys| describe(&group, keys)), report_on(&group))
        })
    }
}

fn describe(group: &Group, keys: Keys) -> Report {
    let line = |report: Report, (key, value): &(&str, Value)| {
        let label = key.replace('_', " ");
        match value {
            Value::Null => report,
            Value::Bool(answer) => report.line(label, yes_or_no(*answer)),
            Value::String(text) => report.line(label, text),
            Value::Array(items) => report.line(
                label,
                items
                    .iter()
                    .map(Value::to_string)
                    .collect::<Vec<_>>()
                    .join(" "),
            ),
            number => report.line(label, number),
        }
    };
    keys.iter().fold(report_on(group), line).keys(keys)
}
