//! `garside centralizer`.

use garside::{Result, keys};

use crate::chosen::Chosen;
use crate::input::{GroupArguments, letters};
use crate::output::{Report, Style, or_stopped};
use crate::resources::Resources;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside centralizer -n 5 \"1 1 3\"")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    /// Twist by the automorphism F with these images of the generators: find the c with c⁻¹·WORD·F(c) = WORD
    #[arg(long, value_name = "IMAGES", allow_hyphen_values = true)]
    twist: Option<String>,
    /// Search the whole set of sliding circuits, even for a braid
    #[arg(long)]
    no_filters: bool,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        if let Some(twist) = &self.twist {
            let ([x], images) = self.group.twisted([&self.word], twist, style)?;
            let (options, _progress) = self.resources.options(style);
            let found =
                garside::twisted_centralizer(&x, &images, &options.filters(!self.no_filters));
            let chosen = Chosen::Garside(x.group().clone());
            return or_stopped(
                found.map(|words| describe(&chosen, words, style)),
                chosen.report(),
            );
        }
        let (chosen, [word]) = self.group.any_words([&self.word], style)?;
        let generators = match &chosen {
            Chosen::Garside(group) => {
                let (options, _progress) = self.resources.options(style);
                garside::centralizer(&group.evaluate(&word)?, &options.filters(!self.no_filters))
            }
            Chosen::Raag { group, .. } => group.centralizer(letters(&word)),
        };
        let report = generators.map(|generators| describe(&chosen, generators, style));
        or_stopped(report, chosen.report())
    }
}

fn describe(chosen: &Chosen, generators: Vec<Vec<i32>>, style: &Style) -> Report {
    if style.json {
        return chosen.report().key("generators", keys::lists(&generators));
    }
    let printer = chosen.printer(style);
    let mut report = chosen.report().line("generators", generators.len());
    for generator in &generators {
        report = report.line("", printer.word(generator));
    }
    report
}
