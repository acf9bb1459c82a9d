//! `garside reduce`.

use garside::Result;

use crate::input::{Chosen, GroupArguments, letters};
use crate::output::{Report, Style};
use crate::spelling;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside reduce aBabacABABAbbCB --notation letters")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    #[command(flatten)]
    group: GroupArguments,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let (chosen, [word]) = self.group.any_words([&self.word], style)?;
        let (report, printer) = (chosen.report(), chosen.printer(style));
        let short = match &chosen {
            Chosen::Raag { group, .. } => group.reduce(letters(&word))?,
            Chosen::Garside(group) => {
                if word.letters().is_none() {
                    let x = group.evaluate(&word)?;
                    if spelling::is_too_twisted(&x) {
                        return spelling::with_form(report, style, &x);
                    }
                }
                group.reduce(&word)?
            }
        };
        Ok(spelling::with_word(report, style, &printer, short))
    }
}
