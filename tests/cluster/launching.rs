//! `--processes` leaves no process behind. Linux shows a process's children and state in `/proc`.

use std::fs;
use std::path::PathBuf;

use crate::common::command;
use crate::failures::endless;
use crate::{Place, Running, periodic, saved_size, signal, until};

/// Launches three processes, does something to them, and checks that the children end.
fn launched(action: impl FnOnce(Running, &[u32], &str)) {
    let (place, word) = (Place::new(), periodic(40));
    let job = place.path("job");
    let launcher = Running::start(command(&endless(&word, &job)).args([
        "--processes",
        "3",
        "--peer-timeout",
        "2s",
    ]));
    until(|| saved_size(&job) > 0);
    let listed = fs::read_to_string(format!("/proc/{0}/task/{0}/children", launcher.id())).unwrap();
    let children: Vec<u32> = listed
        .split_whitespace()
        .map(|id| id.parse().unwrap())
        .collect();
    assert_eq!(children.len(), 2);
    action(launcher, &children, &job);
    let is_running = |id: &u32| {
        fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
    };
    until(|| !children.iter().any(is_running));
}

#[test]
fn a_killed_child_is_named_once() {
    launched(|launcher, children, _| {
        signal("KILL", children[1]);
        launcher.fails(&["process 2 (", "has died"]);
    });
}

#[test]
fn a_frozen_child_is_named_and_removed() {
    launched(|launcher, children, _| {
        signal("STOP", children[0]);
        launcher.fails(&["process 1 (", "frozen"]);
    });
}

#[test]
fn children_do_not_outlive_a_killed_launcher() {
    launched(|launcher, _, _| drop(launcher));
}

#[test]
fn an_interrupted_launcher_saves_the_job() {
    launched(|launcher, _, job| {
        signal("INT", launcher.id());
        let run = launcher.end();
        assert_eq!(
            (run.status, &run.json()["size"]),
            (3, &saved_size(job).into())
        );
        assert_eq!(run.stderr.matches("garside resume").count(), 1, "{run:?}");
    });
}

#[test]
fn a_process_that_waits_for_a_slow_one_sleeps() {
    let (place, word) = (Place::new(), periodic(40));
    let job = place.path("job");
    let processes = place.cluster(2, &endless(&word, &job));
    until(|| saved_size(&job) > 0);
    signal("STOP", processes[1].id());
    let mut quiet_samples = 0;
    until(|| {
        let mut threads = fs::read_dir(format!("/proc/{}/task", processes[0].id())).unwrap();
        let sleeps =
            |path: PathBuf| fs::read_to_string(path).is_ok_and(|stat| stat.contains(") S "));
        quiet_samples +=
            usize::from(threads.all(|thread| sleeps(thread.unwrap().path().join("stat"))));
        quiet_samples == 100
    });
}
