//! Jobs and spilling, through the real command.

#![cfg(all(unix, feature = "cli"))]

#[path = "../common/mod.rs"]
mod common;
mod damage;
mod format;
mod interruptions;
mod pieces;
mod related;
mod stored;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use common::running::{Running, saved_size, signal, until};
use common::{Place, Run, command, periodic, timeless};

/// The report of a command that must stop before its answer.
#[track_caller]
fn stopped(arguments: &[&str]) -> Run {
    let run = Run::of(command(arguments).arg("--json"), "");
    assert_eq!(run.status, 3, "{run:?}");
    run
}

impl Running {
    /// Waits until the job has a checkpoint of more than `size` elements, or the command has ended.
    fn await_progress(&mut self, job: &str, size: u64) {
        until(|| saved_size(job) > size || self.has_ended());
    }

    /// Sends a signal and waits for the end.
    fn signal(mut self, name: &str) -> Run {
        if !self.has_ended() {
            signal(name, self.id());
        }
        self.end()
    }
}

/// Every file under a directory, by its relative path.
fn snapshot(directory: impl AsRef<Path>) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(directory).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            files.extend(
                snapshot(entry.path())
                    .into_iter()
                    .map(|(path, bytes)| (name.join(path), bytes)),
            );
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

/// Makes `directory` hold exactly these files.
fn restore(directory: &str, files: &BTreeMap<PathBuf, Vec<u8>>) {
    let _ = fs::remove_dir_all(directory);
    for (path, bytes) in files {
        let path = Path::new(directory).join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
}
