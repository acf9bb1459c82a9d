//! Running the command as a user would.

#![allow(dead_code, reason = "each test program uses its own part")]

pub mod running;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

/// What a finished process left behind.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs a command with the given standard input.
    pub fn of(command: &mut Command, input: &str) -> Self {
        let piped = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        // A command that reads nothing may have exited already.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        Self {
            status: output.status.code().expect("the command was killed"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// A temporary directory for one test.
pub struct Place(pub tempfile::TempDir);

impl Place {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// The answer of a command without its time, and the file that it exports.
    pub fn exported(&self, arguments: &[&str]) -> (Value, Vec<u8>) {
        let file = self.path("export.jsonl");
        let json = timeless(answer(&[arguments, &["--export", &file]].concat()));
        let bytes = fs::read(&file).unwrap();
        fs::remove_file(file).unwrap();
        (json, bytes)
    }
}

pub fn timeless(mut json: Value) -> Value {
    json.as_object_mut().unwrap().remove("seconds");
    json
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_garside"));
    command.args(arguments);
    command
}

pub fn run(arguments: &[&str]) -> Run {
    Run::of(&mut command(arguments), "")
}

/// The JSON of a command that must answer.
#[track_caller]
pub fn answer(arguments: &[&str]) -> Value {
    let run = Run::of(command(arguments).arg("--json"), "");
    assert_eq!(run.status, 0, "{arguments:?}: {run:?}");
    run.json()
}

/// The message of a command that must refuse its input.
#[track_caller]
pub fn refusal(arguments: &[&str]) -> String {
    let run = run(arguments);
    assert_eq!(
        (run.status, run.stdout.as_str()),
        (2, ""),
        "{arguments:?}: {run:?}"
    );
    run.stderr
}

/// A word from the JSON.
pub fn letters(word: &Value) -> Vec<i32> {
    serde_json::from_value(word.clone()).unwrap()
}

pub fn spaced(word: &[i32]) -> String {
    word.iter()
        .map(i32::to_string)
        .collect::<Vec<_>>()
        .join(" ")
}

/// `1 -2 3 … ±(n-1)`.
pub fn rigid(strands: usize) -> Vec<i32> {
    (1..strands as i32)
        .map(|i| if i % 2 == 1 { i } else { -i })
        .collect()
}

/// δ = `n-1 … 2 1`.
pub fn delta(strands: usize) -> Vec<i32> {
    (1..strands as i32).rev().collect()
}

/// ε = `1 n-1 … 2 1`.
pub fn epsilon(strands: usize) -> Vec<i32> {
    [vec![1], delta(strands)].concat()
}

/// The word ε, whose ultra summit set has (n-2)·2^(n-3) elements.
pub fn periodic(strands: usize) -> String {
    spaced(&epsilon(strands))
}
