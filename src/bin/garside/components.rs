//! `garside components`.

use garside::{Components, Group, Result};

use crate::chosen::report_on;
use crate::input::GroupArguments;
use crate::output::{Report, Style, grouped, or_stopped};
use crate::resources::Resources;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside components \"2 1 4 3 2 1 5 4 2 4\"")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let [x] = self.group.elements([&self.word], style)?;
        let (options, _progress) = self.resources.options(style);
        let found = garside::components(&x, &options);
        let report = found.map(|found| describe(x.group(), &found));
        or_stopped(report, report_on(x.group()))
    }
}

fn describe(group: &Group, found: &Components) -> Report {
    let counts = [
        ("size", "size", found.size),
        ("cycling_orbits", "cycling orbits", found.cycling_orbits),
        ("arrows", "arrows", found.arrows),
        ("black_arrows", "black arrows", found.black_arrows),
        ("grey_arrows", "grey arrows", found.grey_arrows),
        (
            "two_coloured_arrows",
            "two-coloured",
            found.two_coloured_arrows,
        ),
        (
            "black_components",
            "black components",
            found.black_components,
        ),
        ("grey_components", "grey components", found.grey_components),
    ];
    let add =
        |report: Report, (key, label, count)| report.key(key, count).line(label, grouped(count));
    counts.into_iter().fold(report_on(group), add)
}
