//! Commands that run beside a test.

use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use garside::Job;

use super::Run;

/// Waits for a condition, and fails rather than hang.
#[track_caller]
pub fn until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(120), "waited in vain");
        std::thread::sleep(Duration::from_millis(2));
    }
}

pub fn saved_size(job: &str) -> u64 {
    Job::open(job).map_or(0, |job| job.size())
}

pub fn signal(name: &str, process: u32) {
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
pub struct Running(Option<Child>);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let piped = command
            .arg("--json")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        Self(Some(piped.spawn().unwrap()))
    }

    pub fn id(&self) -> u32 {
        self.0.as_ref().unwrap().id()
    }

    pub fn has_ended(&mut self) -> bool {
        self.0.as_mut().unwrap().try_wait().unwrap().is_some()
    }

    /// Waits for the end. Death by a signal has the status -1.
    pub fn end(mut self) -> Run {
        until(|| self.has_ended());
        let output = self.0.take().unwrap().wait_with_output().unwrap();
        Run {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = (child.kill(), child.wait());
        }
    }
}
