//! `garside status` and `garside verify`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use garside::{Error, Job, Result, Task};
use indicatif::HumanBytes;

use crate::input::report_on;
use crate::output::{Report, Style, grouped, yes_or_no};
use crate::resources::Limits;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside status my-job")]
pub struct Status {
    /// The directory that was given to --job
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

impl Status {
    pub fn run(self) -> Result<Report> {
        let job = Job::open(&self.directory)?;
        let age = job
            .checkpoint_time()
            .map(|time| time.elapsed().unwrap_or_default().as_secs());
        let spelled = |seconds| humantime::format_duration(Duration::from_secs(seconds));
        Ok(describe(&job)
            .key("frontier", job.frontier())
            .line("frontier", grouped(job.frontier()))
            .key("parts", job.parts())
            .line("processes", job.parts().len())
            .key("bytes", job.bytes())
            .line("on disk", HumanBytes(job.bytes()))
            .key("seconds", job.elapsed().as_secs_f64())
            .line("time spent", spelled(job.elapsed().as_secs()))
            .key("checkpoint_age", age)
            .line(
                "checkpoint",
                age.map_or("none yet".into(), |age| format!("{} ago", spelled(age))),
            ))
    }
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  garside verify my-job")]
pub struct Verify {
    /// The directory that was given to --job
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Verify {
    pub fn run(self, style: &Style) -> Result<Report> {
        let started = Instant::now();
        let job = Job::open(&self.directory)?;
        let (options, _progress) = self.limits.options(style);
        let orbits = match job.verify(&options) {
            Err(Error::Stopped(stop)) => {
                return Ok(describe(&job)
                    .key("verified", false)
                    .line("verified", "not yet")
                    .stopped(stop));
            }
            orbits => orbits?,
        };
        let seconds = started.elapsed().as_secs_f64();
        let (unit, checked) = match job.task()? {
            Task::Classify { .. } | Task::ConjugatePairs { .. } => ("answers", "the checksums of "),
            _ => ("orbits", ""),
        };
        Ok(describe(&job)
            .key("verified", true)
            .key(unit, orbits)
            .line(
                "verified",
                format!("{checked}all {} stored {unit}", grouped(orbits)),
            )
            .key("seconds", seconds)
            .line("seconds", format!("{seconds:.3}")))
    }
}

fn describe(job: &Job) -> Report {
    let report = match job.task() {
        Ok(Task::Enumerate { x, set, .. }) => report_on(x.group())
            .field("command", "enumerate")
            .field("set", set.to_string()),
        Ok(Task::Conjugate { x, .. }) => report_on(x.group()).field("command", "conjugate"),
        Ok(Task::Classify { .. }) => Report::default().field("command", "classify"),
        Ok(Task::ConjugatePairs { .. }) => Report::default().field("command", "conjugate-pairs"),
        // The progress of a job that another program made is still worth showing.
        _ => Report::default(),
    };
    report
        .key("size", job.size())
        .line("size", grouped(job.size()))
        .key("arrows", job.arrows())
        .line("arrows", grouped(job.arrows()))
        .key("complete", job.is_complete())
        .line("complete", yes_or_no(job.is_complete()))
}
