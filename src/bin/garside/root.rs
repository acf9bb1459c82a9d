//! `garside root`.

use garside::Result;
use serde_json::Value;

use crate::chosen::Chosen;
use crate::input::{GroupArguments, letters};
use crate::output::{Report, Style, or_stopped, yes_or_no};
use crate::resources::Resources;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside root -n 4 \"D^2\" 3")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    /// The degree: 2 for a square root
    #[arg(allow_negative_numbers = true, value_parser = degree)]
    k: u64,
    /// Use the one search that serves every Garside group, and no shortcut
    #[arg(long)]
    no_filters: bool,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
}

fn degree(text: &str) -> Result<u64, &'static str> {
    let degree = text.parse().ok().filter(|&k| k > 0);
    degree.ok_or("the degree is a whole number from 1 to 2^60")
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let (chosen, [word]) = self.group.any_words([&self.word], style)?;
        let root = match &chosen {
            Chosen::Garside(group) => {
                let (options, _progress) = self.resources.options(style);
                let options = options.filters(!self.no_filters);
                garside::root(&group.evaluate(&word)?, self.k, &options)
            }
            Chosen::Raag { group, .. } => group.root(letters(&word), self.k),
        };
        let describe = |root: Option<Vec<i32>>| {
            let exists = root.is_some();
            let mut report =
                (chosen.report().key("exists", exists)).line("exists", yes_or_no(exists));
            if let Some(word) = &root {
                report = report.line("root", chosen.printer(style).word(word));
            }
            report.key("root", root)
        };
        let undecided = chosen.report().line("exists", "undecided");
        let undecided = undecided
            .key("exists", Value::Null)
            .key("root", Value::Null);
        or_stopped(root.map(describe), undecided)
    }
}
