//! `garside dynnikov`.

use garside::{Error, Result, braid};

use crate::chosen::Chosen;
use crate::input::GroupArguments;
use crate::output::{Report, Style};
use crate::resources::PlainLimits;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside dynnikov \"1 -2 1\"")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    _limits: PlainLimits,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let (chosen, [word]) = self.group.any_words([&self.word], style)?;
        let strands = match &chosen {
            Chosen::Garside(group) => group.strands(),
            Chosen::Raag { .. } => None,
        };
        let strands =
            strands.ok_or_else(|| Error::Input("only braids have Dynnikov coordinates".into()))?;
        let coordinates = braid::dynnikov(strands, &word)?;
        let decimals: Vec<_> = coordinates.iter().map(ToString::to_string).collect();
        Ok(chosen
            .report()
            .line("coordinates", decimals.join(" "))
            .raw_key("coordinates", format!("[{}]", decimals.join(","))))
    }
}
