//! The flags that give a search its resources and limits.

use std::time::Duration;

use garside::Options;

use crate::output::Style;
use crate::progress::ProgressLine;

#[derive(clap::Args)]
#[command(next_help_heading = "Resources and limits")]
pub struct Resources {
    /// Stop once more than N elements have been visited
    #[arg(long, value_name = "N", value_parser = count)]
    max_size: Option<u64>,
    /// Stop after this long, such as 90s, 10m or 1h30m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
}

impl Resources {
    /// The options of the search, and its progress line, which is cleared when dropped.
    pub fn options(&self, style: &Style) -> (Options, ProgressLine) {
        let mut options = Options::new().threads(style.threads.map_or(0, usize::from));
        if let Some(elements) = self.max_size {
            options = options.max_size(elements);
        }
        if let Some(limit) = self.time_limit {
            options = options.time_limit(limit);
        }
        ProgressLine::attach(options, style)
    }
}

/// Reads `1000000`, `1_000_000` or `1e6`.
fn count(text: &str) -> Result<u64, String> {
    let plain = text.replace('_', "").to_ascii_lowercase();
    let (digits, exponent) = plain.split_once('e').unwrap_or((&plain, "0"));
    let value =
        || (digits.parse::<u64>().ok()?).checked_mul(10_u64.checked_pow(exponent.parse().ok()?)?);
    value().ok_or_else(|| "expected a whole number below 2^64, such as 50000 or 1e9".into())
}

/// Reads a time with units, or a bare number of seconds.
fn duration(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).map_err(|error| error.to_string()),
        Err(_) => humantime::parse_duration(text).map_err(|error| error.to_string()),
    }
}
