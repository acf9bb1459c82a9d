//! `garside reduce`.

use garside::{Question, Result, keys};

use crate::chosen::Chosen;
use crate::each::WordOrEach;
use crate::flags::{OF_SEARCHES, refuse_without};
use crate::input::letters;
use crate::output::{Report, Style};
use crate::spelling;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside reduce aBabacABABAbbCB --notation letters
  garside reduce --each words.txt --output short.jsonl")]
pub struct Arguments {
    #[command(flatten)]
    input: WordOrEach,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        (self.input).run(Question::Reduce, style, |word| self.one(word, style))
    }

    fn one(&self, word: &str, style: &Style) -> Result<Report> {
        refuse_without("--each", &[OF_SEARCHES])?;
        let (chosen, [word]) = self.input.group.any_words([word], style)?;
        let (report, printer) = (chosen.report(), chosen.printer(style));
        let short = match &chosen {
            Chosen::Raag { group, .. } => group.reduce(letters(&word))?,
            Chosen::Garside(group) => {
                if word.letters().is_none() {
                    let x = group.evaluate(&word)?;
                    if keys::is_too_twisted(&x) {
                        return spelling::with_form(report, style, &x);
                    }
                }
                group.reduce(&word)?
            }
        };
        Ok(spelling::with_word(report, style, &printer, short))
    }
}
