//! `garside decompose`.

use garside::{Decomposition, Group, Piece, Question, Result, keys};

use crate::chosen::report_on;
use crate::each::WordOrEach;
use crate::output::{Report, Style, or_stopped};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside decompose \"1 -2 5 5\"
  garside decompose --each knots.csv --output pieces.jsonl")]
pub struct Arguments {
    #[command(flatten)]
    input: WordOrEach,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        self.input.run(Question::Decompose, style, |word| {
            let [x] = self.input.group.elements([word], style)?;
            let (options, _progress) = self.input.resources.options(style);
            let found = garside::decompose(&x, &options);
            let report = found.map(|found| describe(x.group(), &found, style));
            or_stopped(report, report_on(x.group()))
        })
    }
}

fn describe(group: &Group, found: &Decomposition, style: &Style) -> Report {
    if style.json {
        return report_on(group).keys(keys::decomposition(found));
    }
    let printer = style.printer(group);
    let curves: Vec<_> = found
        .curves
        .iter()
        .map(|[first, last]| format!("{first}-{last}"))
        .collect();
    let mut report = report_on(group)
        .line("type", found.nielsen_thurston.name())
        .line("conjugator", printer.word(&found.conjugator))
        .line("word", printer.word(&found.word))
        .line(
            "curves",
            if curves.is_empty() {
                "none".into()
            } else {
                curves.join(" ")
            },
        )
        .line("dilatation", stretch(found.dilatation(), found.entropy))
        .line("pieces", found.pieces.len());
    for piece in &found.pieces {
        let Piece {
            strands,
            period,
            tubes,
            nielsen_thurston,
            ..
        } = piece;
        let mut line =
            format!("{strands} strands, period {period}, {tubes} tubes, {nielsen_thurston}");
        if piece.entropy != Some(0.0) {
            line += &format!(
                ", dilatation {}",
                stretch(piece.dilatation(), piece.entropy)
            );
        }
        let word = printer.clone().strands(*tubes).word(&piece.word);
        report = report.line("", format!("{line}: {word}"));
    }
    report
}

fn stretch(dilatation: Option<f64>, entropy: Option<f64>) -> String {
    match (dilatation, entropy) {
        (Some(dilatation), _) if dilatation < 1e12 => dilatation.to_string(),
        (Some(dilatation), _) => format!("{dilatation:e}"),
        (None, Some(entropy)) => format!("exp({entropy:.6})"),
        (None, None) => "unknown".into(),
    }
}
