//! `garside normal-form`.

use garside::{Notation, Printer, Result};

use crate::input::{GroupArguments, report_on};
use crate::output::{Report, Style};

/// Print the left normal form of a word
#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside normal-form \"1 -2 1\"")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    #[command(flatten)]
    group: GroupArguments,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let [x] = self.group.elements([&self.word], style)?;
        let factors = x.factors();
        let printer = Printer::new(Notation::default());
        let mut form = format!("D^{}", x.inf());
        for factor in &factors {
            form += " . ";
            form += &printer.word(factor);
        }
        Ok(report_on(x.group())
            .field("inf", x.inf())
            .field("length", factors.len())
            .line("form", form)
            .key("factors", factors))
    }
}
