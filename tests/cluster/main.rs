//! Clusters of real processes on loopback.

#![cfg(all(unix, feature = "cli"))]

mod answers;
#[path = "../common/mod.rs"]
mod common;
mod failures;
mod joining;
#[cfg(target_os = "linux")]
mod launching;

use std::fs;
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU16, Ordering};
use std::time::{Duration, Instant};

use common::{Run, answer, command, epsilon, spaced};
use garside::Job;
use serde_json::Value;

/// A temporary directory for one test.
struct Place(tempfile::TempDir);

impl Place {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    fn file(&self, name: &str, content: &str) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// A hosts file of free ports below the range that the system hands out, so that no connection
    /// takes them.
    fn hosts(&self, count: usize) -> String {
        static NEXT: AtomicU16 = AtomicU16::new(0);
        let base = 20_000 + (std::process::id() % 50) as u16 * 200;
        let ports = std::iter::repeat_with(|| base + NEXT.fetch_add(1, Ordering::Relaxed));
        let free = ports.filter(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok());
        let lines: String = free
            .take(count)
            .map(|port| format!("127.0.0.1:{port}\n"))
            .collect();
        self.file("hosts", &lines)
    }

    /// Starts all `count` processes of a cluster.
    fn cluster(&self, count: usize, arguments: &[&str]) -> Vec<Running> {
        let hosts = self.hosts(count);
        (0..count)
            .map(|rank| Running::start(&mut member(&hosts, rank, arguments)))
            .collect()
    }

    /// The answer of a command without its time, and the file that it exports.
    fn exported(&self, arguments: &[&str]) -> (Value, Vec<u8>) {
        let file = self.path("export.jsonl");
        let mut json = answer(&[arguments, &["--export", &file]].concat());
        json.as_object_mut().unwrap().remove("seconds");
        let bytes = fs::read(&file).unwrap();
        fs::remove_file(file).unwrap();
        (json, bytes)
    }
}

fn member(hosts: &str, rank: usize, arguments: &[&str]) -> Command {
    let mut command = command(arguments);
    command
        .args(["--hosts", hosts, "--process", &rank.to_string()])
        .env_remove("GARSIDE_SECRET");
    command
}

/// The word ε, whose ultra summit set has (n-2)·2^(n-3) elements.
fn periodic(strands: usize) -> String {
    spaced(&epsilon(strands))
}

/// Waits for a condition, and fails rather than hang.
#[track_caller]
fn until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(120), "waited in vain");
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn saved_size(job: &str) -> u64 {
    Job::open(job).map_or(0, |job| job.size())
}

fn signal(name: &str, process: u32) {
    let script = format!("kill -s {name} {process}");
    assert!(
        Command::new("sh")
            .args(["-c", &script])
            .status()
            .unwrap()
            .success()
    );
}

/// A running command, which is killed when dropped.
struct Running(Option<Child>);

impl Running {
    fn start(command: &mut Command) -> Self {
        let piped = command
            .arg("--json")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        Self(Some(piped.spawn().unwrap()))
    }

    fn id(&self) -> u32 {
        self.0.as_ref().unwrap().id()
    }

    fn has_ended(&mut self) -> bool {
        self.0.as_mut().unwrap().try_wait().unwrap().is_some()
    }

    /// Waits for the end. Death by a signal has the status -1.
    fn end(mut self) -> Run {
        until(|| self.has_ended());
        let output = self.0.take().unwrap().wait_with_output().unwrap();
        Run {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Waits for a failure whose one message has all of `phrases`.
    #[track_caller]
    fn fails(self, phrases: &[&str]) {
        let run = self.end();
        assert_eq!((run.status, &*run.stdout), (1, ""), "{run:?}");
        let errors: Vec<_> = run
            .stderr
            .lines()
            .filter(|line| !line.contains("frontier"))
            .collect();
        assert!(
            errors.len() == 1 && phrases.iter().all(|phrase| errors[0].contains(phrase)),
            "{run:?}"
        );
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = (child.kill(), child.wait());
        }
    }
}
