//! `garside summit`.

use garside::{Question, Result, Summit, keys};

use crate::chosen::report_on;
use crate::each::WordOrEach;
use crate::output::{Report, Style, or_stopped};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside summit \"2 2 1 -2 -2\"
  garside summit --each knots.csv --output summits.jsonl")]
pub struct Arguments {
    #[command(flatten)]
    input: WordOrEach,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        self.input.run(Question::Summit, style, |word| {
            let [x] = self.input.group.elements([word], style)?;
            let (options, _progress) = self.input.resources.options(style);
            let report = garside::summit(&x, &options).map(|found| describe(found, style));
            or_stopped(report, report_on(x.group()))
        })
    }
}

fn describe(found: Summit, style: &Style) -> Report {
    let (report, printer) = (
        report_on(found.element.group()),
        style.printer(found.element.group()),
    );
    if style.json {
        return report.keys(keys::summit(found));
    }
    (report.line("inf", found.element.inf()))
        .line("form", printer.left_form(&found.element))
        .line("conjugator", printer.word(&found.conjugator))
}
