//! Parsing the arguments, and asking afterwards which flags were typed.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::parser::ValueSource;
use clap::{ArgMatches, Parser};
use garside::{Error, Result, escaped};

use crate::files::note_input;

/// Those of the command, as against those of `garside` itself.
static MATCHES: OnceLock<ArgMatches> = OnceLock::new();

/// The flags that do nothing without a file of rows.
pub const OF_ROWS: &[&str] = &[
    "output",
    "column",
    "id_column",
    "strands_column",
    "header",
    "no_header",
    "encoding",
    "short_conjugators",
];
/// Those of a job or of a cluster.
pub const OF_JOBS: &[&str] = &["job", "processes", "hosts"];
/// Those that do nothing without a search.
pub const OF_SEARCHES: &[&str] = &["max_size", "spill_dir"];

/// The arguments of the process, with `-n8` taken apart. Since a word may start with a minus sign,
/// the parser would otherwise take it for one.
fn arguments() -> impl Iterator<Item = OsString> {
    std::env::args_os().flat_map(|argument| {
        let count = (argument.to_str())
            .and_then(|text| text.strip_prefix("-n=").or(text.strip_prefix("-n")))
            .filter(|count| count.parse::<u64>().is_ok());
        match count {
            Some(count) => vec!["-n".into(), count.into()],
            None => vec![argument],
        }
    })
}

/// The arguments. A complaint about them quotes them with their control characters escaped.
pub fn parse<Cli: Parser>() -> Cli {
    let mut matches = Cli::command()
        .try_get_matches_from(arguments())
        .unwrap_or_else(|error| {
            let safe = arguments().map(|argument| escaped(&argument.to_string_lossy()));
            Cli::command()
                .try_get_matches_from(safe)
                .err()
                .unwrap_or(error)
                .exit()
        });
    if let Some((_, own)) = matches.subcommand() {
        let path = |id| own.try_get_one::<PathBuf>(id).ok().flatten();
        ["hosts", "secret_file"]
            .into_iter()
            .filter_map(path)
            .for_each(note_input);
        MATCHES.get_or_init(|| own.clone());
    }
    Cli::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit())
}

/// The value of a flag, if the command has that flag and it was given.
pub fn value<T: Copy + Send + Sync + 'static>(id: &str) -> Option<T> {
    MATCHES.get()?.try_get_one(id).ok()?.copied()
}

/// Refuses any of the flags in `lists`, which go with the file that `needed` gives.
pub fn refuse_without(needed: &str, lists: &[&[&str]]) -> Result<()> {
    let matches = MATCHES.get().expect("the arguments are parsed first");
    let is_typed = |id: &&str| {
        matches.try_contains_id(id).is_ok_and(|found| found)
            && matches.value_source(id) == Some(ValueSource::CommandLine)
    };
    match lists.concat().into_iter().find(is_typed) {
        Some(id) => Err(Error::Input(format!(
            "--{} goes with {needed} FILE",
            id.replace('_', "-")
        ))),
        None => Ok(()),
    }
}
