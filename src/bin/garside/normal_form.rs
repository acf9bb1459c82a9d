//! `garside normal-form`.

use clap::ValueEnum;
use garside::{Question, Result, keys};

use crate::chosen::Chosen;
use crate::each::WordOrEach;
use crate::flags::{OF_SEARCHES, refuse_without};
use crate::input::letters;
use crate::output::{Report, Style};
use crate::spelling;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside normal-form --form symmetric \"1 -2 1\"
  garside normal-form --each words.txt --output forms.jsonl")]
pub struct Arguments {
    /// Which normal form
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    form: FormName,
    #[command(flatten)]
    input: WordOrEach,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum FormName {
    /// A power of Δ, then left-weighted factors
    #[default]
    Left,
    /// Right-weighted factors, then a power of Δ
    Right,
    /// The inverse of a positive denominator, then a positive numerator
    Symmetric,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let question = match self.form {
            FormName::Left => Question::NormalForm,
            FormName::Right => Question::RightForm,
            FormName::Symmetric => Question::SymmetricForm,
        };
        self.input
            .run(question, style, |word| self.one(word, style))
    }

    fn one(&self, word: &str, style: &Style) -> Result<Report> {
        refuse_without("--each", &[OF_SEARCHES])?;
        let (chosen, [word]) = self.input.group.any_words([word], style)?;
        let (report, printer) = (chosen.report(), chosen.printer(style));
        if let (Chosen::Raag { group, .. }, FormName::Left) = (&chosen, self.form) {
            let word = group.normal_form(letters(&word))?;
            return Ok(spelling::with_word(report, style, &printer, word));
        }
        let x = chosen.garside()?.evaluate(&word)?;
        let sized =
            |report: Report| (report.line("inf", x.inf())).line("length", x.canonical_length());
        Ok(match (self.form, style.json) {
            (FormName::Left, true) => report.keys(keys::form(&x, x.factors())),
            (FormName::Right, true) => report.keys(keys::form(&x, x.right_factors())),
            (FormName::Symmetric, true) => report.keys(keys::fraction(&x)?),
            (FormName::Left, false) => sized(report).line("form", printer.left_form(&x)),
            (FormName::Right, false) => sized(report).line("form", printer.right_form(&x)),
            (FormName::Symmetric, false) => report.line("form", printer.symmetric_form(&x)),
        })
    }
}
