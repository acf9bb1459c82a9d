//! `classify` and `conjugate --pairs`, through the real command.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod each;
mod files;
mod format;
mod inputs;
mod moving;
mod outputs;
mod pairs;
mod resources;
mod soundness;

use std::fs;
use std::path::Path;

use common::{Place, Run, command, spaced};
use garside::{Group, Random};

/// A finished run, and the text that it wrote.
struct Outcome {
    run: Run,
    text: String,
}

impl Place {
    /// Runs a command that writes `out.csv`, and takes that file away.
    fn finish(&self, arguments: &[&str], stdin: &str) -> Outcome {
        let run = Run::of(command(arguments).arg("--json"), stdin);
        let text = fs::read_to_string(self.path("out.csv")).unwrap_or_default();
        let _ = fs::remove_file(self.path("out.csv"));
        Outcome { run, text }
    }

    fn batch(&self, start: &[&str], content: impl AsRef<[u8]>, flags: &[&str]) -> Outcome {
        let files = [
            &*self.write("in", content),
            "--output",
            &self.path("out.csv"),
        ]
        .map(String::from);
        self.finish(
            &[start, &files.each_ref().map(String::as_str), flags].concat(),
            "",
        )
    }

    fn classify(&self, content: impl AsRef<[u8]>, flags: &[&str]) -> Outcome {
        self.batch(&["classify"], content, flags)
    }

    fn pairs(&self, content: impl AsRef<[u8]>, flags: &[&str]) -> Outcome {
        self.batch(&["conjugate", "--pairs"], content, flags)
    }
}

impl Outcome {
    #[track_caller]
    fn with_status(self, status: i32) -> Self {
        assert_eq!(self.run.status, status, "{:?}", self.run);
        self
    }

    /// A column of an output whose ids need no quotes.
    fn column(&self, column: usize) -> Vec<&str> {
        let rows = self.text.lines().skip(1);
        rows.map(|row| row.split(',').nth(column).unwrap())
            .collect()
    }

    fn count(&self, key: &str) -> u64 {
        self.run.json()[key].as_u64().unwrap()
    }
}

/// Copies a directory with all that is in it.
fn copy(from: impl AsRef<Path>, to: impl AsRef<Path>) {
    fs::create_dir_all(&to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.as_ref().join(entry.file_name());
        if entry.path().is_dir() {
            copy(entry.path(), target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}

fn indices(text: &str) -> Vec<i32> {
    text.split_whitespace()
        .map(|index| index.parse().unwrap())
        .collect()
}

/// c⁻¹xc.
fn conjugated(x: &[i32], c: &[i32]) -> Vec<i32> {
    let inverse: Vec<i32> = c.iter().rev().map(|&letter| -letter).collect();
    [&inverse, x, c].concat()
}

/// Random words and some periodic ones, with their reverses, which no invariant tells from them;
/// and of each a conjugate, and two that are spelled anew, which commutations seldom undo.
fn corpus(group: &Group, seeds: usize, seed: u64) -> Vec<Vec<i32>> {
    let (mut random, rank) = (Random::new(seed), group.generators());
    let delta: Vec<i32> = (1..=rank as i32).rev().collect();
    let epsilon = [&[1], &delta[..]].concat();
    let mut words = vec![
        vec![],
        delta.repeat(2),
        delta.repeat(rank + 1),
        delta,
        epsilon,
    ];
    words.extend((0..seeds).map(|at| random.word(rank, 1 + at % 14).unwrap()));
    words.extend(
        words
            .clone()
            .into_iter()
            .map(|word| word.into_iter().rev().collect()),
    );
    for word in words.clone() {
        let mut conjugate = || conjugated(&word, &random.word(rank, 6).unwrap());
        words.push(conjugate());
        words
            .extend([conjugate(), conjugate()].map(|c| group.element(&c).unwrap().word().unwrap()));
    }
    words.sort_by_cached_key(|_| random.word(1 << 20, 1).unwrap());
    words
}

/// One word to a line, so that the id of a word is its position from 1.
fn lines(words: &[Vec<i32>]) -> String {
    words
        .iter()
        .map(|word| format!("[{}]\n", spaced(word)))
        .collect()
}
