//! `garside resume`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use garside::{Error, Job, Result, Task};

use crate::cluster::ClusterArguments;
use crate::corpus::Batch;
use crate::enumerate::ExportArguments;
use crate::job::JobArguments;
use crate::output::{Report, Style};
use crate::resources::{Resources, duration};
use crate::{conjugate, enumerate};

#[derive(clap::Args)]
#[command(
    after_help = "A job remembers what it computes, but no limits, resources or exports.\n\n\
                  Example:\n  garside resume my-job --time-limit 1h"
)]
pub struct Arguments {
    /// The directory that was given to --job
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    #[command(flatten)]
    export: ExportArguments,
    /// The time between checkpoints [default: from 1s, growing to 1m]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    checkpoint_every: Option<Duration>,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    cluster: ClusterArguments,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let started = Instant::now();
        let task = Job::open(&self.directory)?.task()?;
        let job = JobArguments {
            job: Some(self.directory),
            checkpoint_every: self.checkpoint_every,
            cluster: self.cluster,
        };
        match task {
            Task::Enumerate { x, set, .. } => {
                enumerate::answer(&x, set, &self.export, &job, &self.resources, style, started)
            }
            _ if self.export.is_given() => {
                Err(Error::Input("--export needs a job of enumerate".into()))
            }
            Task::Conjugate {
                x,
                y,
                method,
                filters,
                ..
            } => conjugate::answer([&x, &y], method, filters, &job, &self.resources, style),
            Task::Classify {
                corpus,
                output,
                filters,
                ..
            } => {
                let pairs = None;
                Batch {
                    corpus,
                    output,
                    pairs,
                    filters,
                }
                .answer(&job, &self.resources, style)
            }
            Task::ConjugatePairs {
                corpus,
                output,
                method,
                filters,
                ..
            } => {
                let pairs = Some(method);
                Batch {
                    corpus,
                    output,
                    pairs,
                    filters,
                }
                .answer(&job, &self.resources, style)
            }
            _ => Err(Error::Input(
                "this kind of job is continued by repeating its command".into(),
            )),
        }
    }
}
