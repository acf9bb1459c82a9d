//! Processes that die, freeze, fail or are told to stop.

use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::{answer, run};
use crate::{Place, Running, member, periodic, saved_size, signal, until};

/// A job that no test can finish.
pub fn endless<'a>(word: &'a str, job: &'a str) -> Vec<&'a str> {
    vec![
        "enumerate",
        "--set",
        "uss",
        word,
        "--job",
        job,
        "--checkpoint-every",
        "50ms",
        "--memory",
        "8M",
    ]
}

#[test]
fn kills_lose_nothing_and_the_job_resumes_on_any_count() {
    let (place, word) = (Place::new(), periodic(16));
    let (job, start) = (place.path("job"), ["enumerate", "--set", "uss", &word]);
    let expected = place.exported(&start);
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let (mut size, mut named) = (0, 0);
    for (attempt, count) in [3, 3, 2, 5, 5, 1, 3, 2, 2, 3].into_iter().enumerate() {
        let flags = [
            "--job",
            &job,
            "--checkpoint-every",
            "10ms",
            "--memory",
            "1M",
            "--start-timeout",
            "2s",
        ];
        let mut processes = place.cluster(count, &[&start[..], &flags].concat());
        // Every other kill comes early: while they connect, or divide the old parts.
        if attempt % 2 == 0 {
            until(|| saved_size(&job) > size || processes[0].has_ended());
        }
        std::thread::sleep(Duration::from_micros(random.random_range(0..60_000)));
        let victim = random.random_range(0..count);
        drop(processes.remove(victim));
        for run in processes
            .into_iter()
            .map(Running::end)
            .filter(|run| run.status != 0)
        {
            assert_eq!((run.status, &*run.stdout), (1, ""), "{run:?}");
            assert!(
                run.stderr.contains(&format!("process {victim} (")),
                "{victim}: {run:?}"
            );
            named += 1;
        }
        assert!(saved_size(&job) >= size);
        size = saved_size(&job);
    }
    assert!(named >= 5 && size > 0);
    assert_eq!(answer(&["verify", &job])["verified"], true);
    assert!(place.exported(&["resume", &job, "--processes", "4"]) == expected);
}

#[test]
fn a_frozen_process_is_named() {
    let (place, word) = (Place::new(), periodic(40));
    let job = place.path("job");
    let mut processes = place.cluster(
        3,
        &[&endless(&word, &job)[..], &["--peer-timeout", "2s"]].concat(),
    );
    until(|| saved_size(&job) > 0);
    let (size, frozen) = (saved_size(&job), processes.remove(1));
    signal("STOP", frozen.id());
    for process in processes {
        process.fails(&["process 1 (", "silent for 2s"]);
    }
    signal("CONT", frozen.id());
    assert_eq!(frozen.end().status, 1);
    assert!(answer(&["verify", &job])["size"].as_u64().unwrap() >= size);
}

#[test]
fn a_pause_within_the_timeout_is_survived_and_a_signal_to_one_saves_all() {
    let (place, word) = (Place::new(), periodic(40));
    let job = place.path("job");
    let processes = place.cluster(3, &endless(&word, &job));
    until(|| saved_size(&job) > 0);
    signal("STOP", processes[2].id());
    std::thread::sleep(Duration::from_millis(600));
    let size = saved_size(&job);
    signal("CONT", processes[2].id());
    until(|| saved_size(&job) > size);
    signal("TERM", processes[1].id());
    let runs: Vec<_> = processes.into_iter().map(Running::end).collect();
    assert!(runs.iter().all(|run| run.status == 3), "{runs:?}");
    assert_eq!(runs[0].json()["size"], saved_size(&job));
    assert!(runs[0].stderr.contains("garside resume"));
    assert!(
        runs[1..]
            .iter()
            .all(|run| run.stdout.is_empty() && run.stderr.is_empty()),
        "{runs:?}"
    );
}

#[test]
fn a_limit_that_strikes_one_process_before_the_search_stops_all() {
    let place = Place::new();
    let (hosts, start) = (place.hosts(2), ["enumerate", "1 2 -1 3 3 -2 4 1 -3 2 2 -4"]);
    let first = Running::start(&mut member(&hosts, 0, &start));
    let second = Running::start(member(&hosts, 1, &start).args(["--time-limit", "0s"]));
    assert_eq!([first.end().status, second.end().status], [3, 3]);
}

#[test]
fn the_cause_of_a_failure_is_passed_on() {
    let place = Place::new();
    let (hosts, start) = (place.hosts(2), ["enumerate", "1 -2 3"]);
    let blocked = place.write("a file", "") + "/job";
    let first = Running::start(member(&hosts, 0, &start).args(["--job", &place.path("job")]));
    let second = Running::start(member(&hosts, 1, &start).args(["--job", &blocked]));
    first.fails(&["process 1 (", "failed: ", "a file"]);
    assert_ne!(second.end().status, 0);

    let other = run(&[
        "enumerate",
        "1 2",
        "--job",
        &place.path("job"),
        "--processes",
        "3",
    ]);
    assert!(
        other.status == 2 && other.stderr.contains("different computation"),
        "{other:?}"
    );
    assert_eq!(other.stderr.lines().count(), 1);
}

/// `GARSIDE_FAULTS` says how many to try.
#[test]
fn seeded_kills_freezes_and_changes_of_count_end_in_the_same_export() {
    let faults = std::env::var("GARSIDE_FAULTS").map_or(6, |count| count.parse().unwrap());
    let (place, word) = (Place::new(), periodic(16));
    let start = ["enumerate", "--set", "uss", &word];
    let (expected, mut random) = (place.exported(&start), ChaCha8Rng::seed_from_u64(18));
    // So small a budget cuts a level into many rounds.
    let flags = [
        "--memory",
        "1M",
        "--threads",
        "1",
        "--checkpoint-every",
        "20ms",
        "--peer-timeout",
        "1s",
    ];
    let mut struck = 0;
    for number in 0.. {
        let job = place.path(&format!("job-{number}"));
        let arguments = [&start[..], &flags, &["--job", &job]].concat();
        while struck < faults && !garside::Job::open(&job).is_ok_and(|job| job.is_complete()) {
            let (size, count) = (saved_size(&job), random.random_range(2..6));
            let mut processes = place.cluster(count, &arguments);
            until(|| saved_size(&job) > size || processes[0].has_ended());
            std::thread::sleep(Duration::from_micros(random.random_range(0..20_000)));
            let mut victim = processes.swap_remove(random.random_range(0..count));
            if victim.has_ended() {
                processes
                    .into_iter()
                    .for_each(|process| drop(process.end()));
                continue;
            }
            signal(
                ["STOP", "TERM", "KILL", "KILL", "KILL", "KILL"][struck % 6],
                victim.id(),
            );
            for run in processes.into_iter().map(Running::end) {
                let is_named = run.status == 1 && run.stderr.contains("error: process ");
                assert!(is_named || [0, 3].contains(&run.status), "{run:?}");
            }
            struck += 1;
        }
        let count = random.random_range(1..5).to_string();
        assert!(
            place.exported(&["resume", &job, "--processes", &count]) == expected,
            "{number}"
        );
        if struck == faults {
            break;
        }
    }
}
