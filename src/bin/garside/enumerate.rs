//! `garside enumerate`.

use std::path::PathBuf;
use std::time::Instant;

use garside::{Error, Export, Options, Result, Set, Stop, SummitSet, Task};

use crate::chosen::report_on;
use crate::input::GroupArguments;
use crate::job::{JobArguments, quoted};
use crate::names::OneOf;
use crate::output::{Report, Style, grouped};
use crate::resources::Resources;
use crate::signals;
use crate::task::Call;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  garside enumerate --set uss \"1 -2 3 -4 5\" --export uss.jsonl"
)]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    /// The sliding circuits, the ultra or super summit set, the word's black or grey component, or its positive conjugates
    #[arg(long, default_value_t, value_parser = OneOf(Set::ALL))]
    set: Set,
    #[command(flatten)]
    export: ExportArguments,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    job: JobArguments,
}

#[derive(clap::Args)]
pub struct ExportArguments {
    /// Write the elements to a .jsonl or .csv file, or the graph to .dot, .graphml or .svg
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    /// Export a conjugator from the word to each element
    #[arg(long, requires = "export")]
    conjugators: bool,
    /// Export the graph with one vertex for each cycling orbit
    #[arg(long, requires = "export")]
    cycling_orbits: bool,
    /// Have each process write its own share of the list, to FILE with .part-K-of-N in its name
    #[arg(long, requires = "export")]
    parts: bool,
}

impl ExportArguments {
    pub const NONE: Self = Self {
        export: None,
        conjugators: false,
        cycling_orbits: false,
        parts: false,
    };

    /// The export that this process is to write or help with, once it has been checked as far as it can be.
    pub fn prepare(&self, task: &Task, call: &Call) -> Result<Option<Export>> {
        let Some(path) = &self.export else {
            return Ok(None);
        };
        let Task::Enumerate { x, set, .. } = task else {
            return Err(Error::Input("--export needs a job of enumerate".into()));
        };
        let is_follower = call.job.cluster.is_follower();
        call.job.make_room_for(path);
        let export = crate::export::prepare(path, self.parts, is_follower)?;
        let export = export
            .conjugators(self.conjugators)
            .cycling_orbits(self.cycling_orbits);
        if !is_follower {
            export.check(x, *set, &call.resources.options(call.style).0)?;
        }
        Ok(Some(export))
    }

    /// Writes what [`Self::prepare`] gave, and reports on the set.
    pub fn conclude(
        &self,
        export: Option<Export>,
        found: &SummitSet,
        options: &Options,
        call: &Call,
    ) -> Result<Report> {
        let report = describe(found, call.started);
        match export.map(|export| write(export, self.parts, found, options, call.style)) {
            Some(Err(Error::Stopped(stop))) => {
                call.style.notice("the export was not finished");
                return Ok(report.stopped(stop));
            }
            written => written.transpose()?,
        };
        Ok(found.stopped().into_iter().fold(report, Report::stopped))
    }

    /// What all processes must agree on, of the export that [`Self::prepare`] gave.
    pub fn terms(&self, export: Option<&Export>) -> String {
        format!("{:?} {}", export.map(Export::list_kind), self.parts)
    }

    /// These flags, as they would be typed again.
    pub fn spelled(&self) -> String {
        let flag = |on: bool, name| if on { name } else { "" };
        let conjugators = flag(self.conjugators, " --conjugators");
        let orbits = flag(self.cycling_orbits, " --cycling-orbits");
        let parts = flag(self.parts, " --parts");
        let spell =
            |path: &PathBuf| format!(" --export {}{conjugators}{orbits}{parts}", quoted(path));
        self.export.as_ref().map(spell).unwrap_or_default()
    }
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let mut call = Call::new(&self.job, &self.resources, style);
        call.export = &self.export;
        let [x] = self.group.elements([&self.word], style)?;
        call.run(&Task::enumerate(x, self.set))
    }
}

fn write(
    export: Export,
    parts: bool,
    found: &SummitSet,
    options: &Options,
    style: &Style,
) -> Result<()> {
    match found.stopped() {
        None | Some(Stop::MaxSize) => export
            .stop_flag(signals::stop_flag())
            .write_together(found, parts, options)?,
        Some(_) => style.notice("the set is not complete, so nothing was exported"),
    }
    if found.stopped() == Some(Stop::MaxSize) {
        style.notice("the export holds only the elements visited before the size limit");
    }
    Ok(())
}

pub fn describe(found: &SummitSet, started: Instant) -> Report {
    let bound = if found.is_complete() { "" } else { "at least " };
    let mut report = report_on(found.group())
        .field("set", found.set().to_string())
        .key("size", found.size())
        .line("size", format!("{bound}{}", grouped(found.size())))
        .key("arrows", found.arrows())
        .line("arrows", format!("{bound}{}", grouped(found.arrows())));
    if found.set() != Set::Positive {
        report = (report.field("inf", found.inf())).field("length", found.canonical_length());
    }
    report
        .key("complete", found.is_complete())
        .seconds_since(started)
}
