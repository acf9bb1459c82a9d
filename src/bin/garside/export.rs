//! `garside export`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use garside::{Error, Export, Result};

use crate::chosen::report_on;
use crate::cluster::ClusterArguments;
use crate::enumerate::describe;
use crate::job::resume_command;
use crate::output::{Report, STOPPED, Style, or_stopped};
use crate::resources::Limits;
use crate::signals;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside export my-job set.jsonl --conjugators")]
pub struct Arguments {
    /// The directory that was given to --job
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// The file to write; its extension chooses the format, as for enumerate --export
    file: PathBuf,
    /// Export a conjugator from the job's word to each element
    #[arg(long)]
    conjugators: bool,
    /// Export the graph with one vertex for each cycling orbit
    #[arg(long)]
    cycling_orbits: bool,
    /// Have each process write its own share of the list, to FILE with .part-K-of-N in its name
    #[arg(long)]
    parts: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    cluster: ClusterArguments,
}

/// The export to `path`, which has been tried if this process is to write there.
pub fn prepare(path: &Path, parts: bool, is_follower: bool) -> Result<Export> {
    let export = match is_follower && !parts {
        true => Export::elsewhere(path)?,
        false => crate::files::check_output(path).and_then(|()| Export::to(path))?,
    };
    if parts && export.list_kind().is_none() {
        return Err(Error::Input(
            "--parts goes with a .jsonl or .csv file".into(),
        ));
    }
    Ok(export)
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let started = Instant::now();
        let export = prepare(&self.file, self.parts, self.cluster.is_follower())?
            .conjugators(self.conjugators)
            .cycling_orbits(self.cycling_orbits);
        if self.cluster.is_given() && export.list_kind().is_none() {
            return Err(Error::Input(
                "a graph is put together by one process; leave out --processes and --hosts".into(),
            ));
        }
        let terms =
            Report::default().key("export", format!("{:?} {}", export.list_kind(), self.parts));
        let (job, options, _progress) =
            crate::status::open(&self.directory, &self.limits, &self.cluster, style, terms)?;
        let found = match job.summit_set(&options) {
            Ok(found) => found,
            Err(error) => return or_stopped(Err(error), Report::default()),
        };
        let (is_list, options) = (export.list_kind().is_some(), options.job(&self.directory));
        let export = export.stop_flag(signals::stop_flag());
        if let Err(error) = export.write_together(&found, self.parts, &options) {
            if is_list && matches!(error, Error::Stopped(_)) {
                style.notice("repeat the command to continue the export");
            }
            return or_stopped(Err(error), report_on(found.group()));
        }
        let report = describe(&found, started);
        if found.is_complete() {
            return Ok(report);
        }
        style.notice(format_args!(
            "the job is not finished, so the file holds only the elements visited so far; continue it with: {}",
            self.cluster.around(&resume_command(&self.directory))
        ));
        Ok(report.status(STOPPED))
    }
}
