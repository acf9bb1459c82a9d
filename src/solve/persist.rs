//! Running a computation in its job.

use std::sync::Arc;

use super::description::Description;
use crate::error::{Error, Result};
use crate::options::Options;

/// Runs `compute` on the job of `options`, if they have one. It may make one search.
pub(crate) fn persist<T>(
    options: &Options,
    description: impl FnOnce() -> Description,
    compute: impl FnOnce(&Options) -> Result<T>,
) -> Result<T> {
    let Some(path) = &options.job else {
        return compute(options);
    };
    let exchange = options.settings.exchange.as_deref();
    let job = garside_jobs::Job::open(
        path,
        &description().encode(),
        options.checkpoint_every,
        exchange,
    );
    let job = Arc::new(job.map_err(|error| options.job_error(error))?);
    let mut inside = options.on(&job);
    inside.open_job = Some(path.clone());
    inside.holds_search = job.holds_search().map_err(Error::search)?;
    let answer = compute(&inside)?;
    job.finish(exchange).map_err(Error::search)?;
    Ok(answer)
}

impl Options {
    /// These options for the one search that belongs to an open job, and is taken to be stored in it.
    pub(crate) fn on(&self, job: &Arc<garside_jobs::Job>) -> Self {
        let mut options = self.clone();
        (options.job, options.settings.job) = (None, Some(Arc::clone(job)));
        options.holds_search = true;
        options
    }
}
