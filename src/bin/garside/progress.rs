//! The progress line on a terminal.

use std::io::IsTerminal;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use garside::{Options, Progress};
use indicatif::{HumanBytes, ProgressBar, ProgressStyle};

use crate::output::{Style, grouped};

/// A line on standard error that appears with the first report and is cleared when dropped.
#[derive(Default)]
pub struct ProgressLine(Arc<OnceLock<ProgressBar>>);

impl ProgressLine {
    pub fn attach(options: Options, style: &Style) -> (Options, Self) {
        let line = Self::default();
        if style.quiet || !std::io::stderr().is_terminal() {
            return (options, line);
        }
        let (bar, started) = (Arc::clone(&line.0), Instant::now());
        let options = options.progress(move |progress| {
            let bar = bar.get_or_init(|| {
                let template = ProgressStyle::with_template("{wide_msg}");
                ProgressBar::no_length().with_style(template.expect("the template is valid"))
            });
            bar.set_message(describe(progress, started));
        });
        (options, line)
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some(bar) = self.0.get() {
            bar.finish_and_clear();
        }
    }
}

fn describe(progress: &Progress, started: Instant) -> String {
    let rate = progress.elements as f64 / started.elapsed().as_secs_f64();
    format!(
        "{} elements, frontier {}, {}/s, {}",
        grouped(progress.elements),
        grouped(progress.frontier),
        grouped(rate as u64),
        HumanBytes(progress.memory)
    )
}
