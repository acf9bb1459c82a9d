//! Running a task, whether its own command or `resume` has made it.

use std::path::Path;
use std::time::Instant;

use garside::{Answer, Error, Result, Task};

use crate::chosen::report_on;
use crate::enumerate::ExportArguments;
use crate::job::JobArguments;
use crate::output::{Report, Style, or_stopped};
use crate::resources::Resources;
use crate::{conjugate, corpus, files};

/// What a task is run with. A job remembers none of it.
pub struct Call<'a> {
    pub job: &'a JobArguments,
    pub resources: &'a Resources,
    pub export: &'a ExportArguments,
    pub style: &'a Style,
    pub started: Instant,
}

impl<'a> Call<'a> {
    /// A call that starts now, and exports nothing.
    pub fn new(job: &'a JobArguments, resources: &'a Resources, style: &'a Style) -> Self {
        Self {
            job,
            resources,
            export: &ExportArguments::NONE,
            style,
            started: Instant::now(),
        }
    }

    /// Answers a task, or continues to.
    pub fn run(&self, task: &Task) -> Result<Report> {
        let is_piped = corpus::files(task).is_some_and(|(_, output)| output == Path::new("-"));
        or_stopped(self.attempt(task), unanswered(task)).map(|report| report.aside(is_piped))
    }

    fn attempt(&self, task: &Task) -> Result<Report> {
        let export = self.export.prepare(task, self)?;
        if let Some((_, output)) = corpus::files(task) {
            files::check_output(output)?;
            self.job.make_room_for(output);
        }
        let (options, progress) = self.resources.start(self.job, self.style, || {
            self.terms(task)
                .key("export", self.export.terms(export.as_ref()))
        })?;
        let is_graph = export
            .as_ref()
            .is_some_and(|export| export.list_kind().is_none());
        let options =
            (export.iter()).fold(options.gather(is_graph), |all, export| export.limit(all));
        let answer = task.run(&options);
        drop(progress);
        let report = answer.and_then(|answer| match answer {
            Answer::Set(found) => self.export.conclude(export, &found, &options, self),
            Answer::Conjugacy(answer) => Ok(conjugate::describe(task, &answer, self.style)),
            Answer::Corpus(summary) => Ok(corpus::describe(task, &summary, self.style)),
            _ => Err(Error::Check("the command cannot show this answer".into())),
        });
        let mut report = or_stopped(report, unanswered(task))?;
        if corpus::files(task).is_some() {
            report = report.seconds_since(self.started);
        }
        (self.job).advise(Ok(report), &self.export.spelled(), self.style)
    }

    /// What all processes must agree on. Only the first writes an output.
    fn terms(&self, task: &Task) -> Report {
        let (key, terms) = match task {
            Task::Enumerate { x, set, .. } => ("enumerate", format!("{x:?} {set}")),
            Task::Classify {
                corpus,
                filters,
                short_conjugators: short,
                ..
            } => ("corpus", format!("{corpus:?} {filters} {short}")),
            Task::ConjugatePairs {
                corpus,
                method,
                filters,
                short_conjugators: short,
                ..
            } => ("corpus", format!("{corpus:?} {method} {filters} {short}")),
            Task::Each {
                corpus, question, ..
            } => ("corpus", format!("{corpus:?} {question}")),
            Task::EqualPairs { corpus, method, .. } => {
                ("corpus", format!("{corpus:?} equal {method}"))
            }
            _ => ("conjugate", format!("{task:?}")),
        };
        unanswered(task).key(key, terms)
    }
}

/// The report of a task that has stopped before its answer.
fn unanswered(task: &Task) -> Report {
    match (task, conjugate::group(task)) {
        (Task::Enumerate { x, .. }, _) => report_on(x.group()),
        (_, Some(group)) => conjugate::undecided(report_on(group)),
        _ => corpus::unanswered(task),
    }
}
