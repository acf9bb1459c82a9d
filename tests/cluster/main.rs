//! Clusters of real processes on loopback.

#![cfg(all(unix, feature = "cli"))]

mod answers;
#[path = "../common/mod.rs"]
mod common;
mod failures;
mod joining;
#[cfg(target_os = "linux")]
mod launching;

use std::net::TcpListener;
use std::process::Command;
use std::sync::atomic::{AtomicU16, Ordering};

use common::running::{Running, saved_size, signal, until};
use common::{Place, command, periodic};

impl Place {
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
        self.write("hosts", &lines)
    }

    /// Starts all `count` processes of a cluster.
    fn cluster(&self, count: usize, arguments: &[&str]) -> Vec<Running> {
        let hosts = self.hosts(count);
        (0..count)
            .map(|rank| Running::start(&mut member(&hosts, rank, arguments)))
            .collect()
    }
}

fn member(hosts: &str, rank: usize, arguments: &[&str]) -> Command {
    let mut command = command(arguments);
    command
        .args(["--hosts", hosts, "--process", &rank.to_string()])
        .env_remove("GARSIDE_SECRET");
    command
}

impl Running {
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
