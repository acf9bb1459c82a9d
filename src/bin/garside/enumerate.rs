//! `garside enumerate`.

use std::path::PathBuf;
use std::time::Instant;

use clap::ValueEnum;
use garside::{Export, Result, Set, Stop, SummitSet};

use crate::input::{GroupArguments, report_on};
use crate::output::{Report, Style, grouped};
use crate::resources::Resources;

/// Visit every element of a summit set of a word
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  garside enumerate --set uss \"1 -2 3 -4 5\" --export uss.jsonl"
)]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    /// The set
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    set: SetName,
    /// Write the elements to a .jsonl or .csv file
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    /// Export a conjugator from the word to each element
    #[arg(long, requires = "export")]
    conjugators: bool,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum SetName {
    /// The set of sliding circuits
    #[default]
    Sc,
    /// The ultra summit set
    Uss,
    /// The super summit set
    Sss,
    /// The word's black component of the ultra summit set
    Black,
    /// The word's grey component of the ultra summit set
    #[value(alias = "gray")]
    Grey,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let started = Instant::now();
        let [x] = self.group.elements([&self.word], style)?;
        let export = self.export.map(Export::to).transpose()?;
        let set = match self.set {
            SetName::Sc => Set::Sc,
            SetName::Uss => Set::Uss,
            SetName::Sss => Set::Sss,
            SetName::Black => Set::Black,
            SetName::Grey => Set::Grey,
        };
        let (options, progress) = self.resources.options(style);
        let found = garside::enumerate(&x, set, &options)?;
        drop(progress);
        let report = describe(
            report_on(x.group()),
            &found,
            started.elapsed().as_secs_f64(),
        );
        if let Some(export) = export {
            match found.stopped() {
                None | Some(Stop::MaxSize) => export.conjugators(self.conjugators).write(&found)?,
                Some(_) => style.notice("the set is not complete, so nothing was exported"),
            }
            if found.stopped() == Some(Stop::MaxSize) {
                style.notice("the export holds only the elements visited before the size limit");
            }
        }
        Ok(report)
    }
}

fn describe(report: Report, found: &SummitSet, seconds: f64) -> Report {
    let bound = if found.is_complete() { "" } else { "at least " };
    let report = report
        .field("set", found.set().to_string())
        .key("size", found.size())
        .line("size", format!("{bound}{}", grouped(found.size())))
        .key("arrows", found.arrows())
        .line("arrows", format!("{bound}{}", grouped(found.arrows())))
        .field("inf", found.inf())
        .field("length", found.canonical_length())
        .key("complete", found.is_complete())
        .key("seconds", seconds)
        .line("seconds", format!("{seconds:.3}"));
    match found.stopped() {
        Some(stop) => report.stopped(stop),
        None => report,
    }
}
