//! `garside draw`.

use std::path::PathBuf;

use garside::{Error, Options, Result};

use crate::chosen::report_on;
use crate::input::GroupArguments;
use crate::output::{Report, Style};
use crate::resources::PlainLimits;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside draw \"1 -2 1 -2\" braid.svg")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    /// The .svg file to write
    file: PathBuf,
    /// Draw a conjugate whose canonical reduction curves are round, and shade their tubes
    #[arg(long)]
    tubes: bool,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    _limits: PlainLimits,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let (group, [word]) = self.group.words([&self.word], style)?;
        let Some(strands) = group.strands() else {
            let cause = format!("only braids have diagrams, and the group is {group}");
            return Err(Error::Input(cause));
        };
        crate::files::check_output(&self.file)?;
        let report = report_on(&group).field("file", self.file.display().to_string());
        if !self.tubes {
            return garside::braid::draw(strands, &word, &self.file).map(|()| report);
        }
        let found = garside::decompose(&group.evaluate(&word)?, &Options::new())?;
        found.draw(&self.file)?;
        let conjugator = style.printer(&group).word(&found.conjugator);
        Ok((report.line("conjugator", conjugator)).key("conjugator", found.conjugator))
    }
}
