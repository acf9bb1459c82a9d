//! Kills, signals, limits and failed writes lose nothing that was committed.

use std::fs;
use std::process::Command;
use std::time::Duration;

use garside::Job;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::{Run, answer, command, rigid, run, spaced};
use crate::{Place, Running, periodic, stopped, timeless};

/// Kills the command `start`, and then `resume`, at seeded moments and with changing resources.
fn kill_repeatedly(job: &str, start: &[&str], seed: u64) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (mut size, mut unfinished) = (0, 0);
    for attempt in 0..14 {
        let threads = ["1", "2", "3"][random.random_range(0..3)];
        let memory = ["1M", "1M", "3M", "1G"][random.random_range(0..4)];
        // The first runs save every round and are killed soon, so that they cannot finish.
        let interval =
            ["0s", "10ms", "40ms"][random.random_range(0..3.min(1 + attempt as usize / 2))];
        let resources = [
            "--threads",
            threads,
            "--memory",
            memory,
            "--checkpoint-every",
            interval,
        ];
        let base = if size == 0 || attempt % 4 == 0 {
            &[start, &["--job", job]].concat()[..]
        } else {
            &["resume", job]
        };
        let mut running = Running::start(&mut command(&[base, &resources].concat()));
        // Every other kill comes early: while the directory is being made or read.
        if attempt % 2 == 1 {
            running.await_progress(job, size);
        }
        std::thread::sleep(Duration::from_micros(
            random.random_range(0..4_000 * (attempt + 1)),
        ));
        let run = running.signal("KILL");
        assert!(matches!(run.status, -1 | 0), "{run:?}");
        if attempt > 0 {
            let saved = Job::open(job).unwrap();
            assert!(saved.size() >= size.max(1));
            size = saved.size();
            unfinished += usize::from(!saved.is_complete());
        }
    }
    assert!(unfinished > 0);
    assert_eq!(answer(&["verify", job])["verified"], true);
}

#[test]
fn a_killed_enumeration_ends_with_the_same_export() {
    for (seed, word) in [(1, periodic(16)), (2, spaced(&rigid(12)))] {
        let (place, start) = (Place::new(), ["enumerate", "--set", "uss", &word]);
        let (job, expected) = (place.path("job"), place.exported(&start));
        kill_repeatedly(&job, &start, seed);
        assert!(place.exported(&["resume", &job, "--memory", "2M"]) == expected);
        let file = place.path("stored.jsonl");
        assert_eq!(timeless(answer(&["export", &job, &file])), expected.0);
        assert!(fs::read(file).unwrap() == expected.1);
    }
}

#[test]
fn a_killed_conjugacy_search_ends_with_the_same_conjugator() {
    let (place, x) = (Place::new(), rigid(13));
    let y: Vec<i32> = x.iter().rev().copied().collect();
    let start = [
        "conjugate",
        &spaced(&x),
        &spaced(&y),
        "--no-filters",
        "--method",
        "sc",
    ];
    let (job, expected) = (place.path("job"), answer(&start));
    assert_eq!(expected["conjugate"], true);
    kill_repeatedly(&job, &start, 3);
    assert_eq!(answer(&["resume", &job]), expected);
    assert_eq!(answer(&["resume", &job]), expected);
    assert_eq!(answer(&["status", &job])["complete"], true);
}

#[test]
fn signals_and_the_time_limit_save_the_job_and_say_how_to_continue() {
    let (place, word) = (Place::new(), periodic(40));
    let job = place.path("a job");
    let start = [
        "enumerate",
        "--set",
        "uss",
        &word,
        "--job",
        &job,
        "--checkpoint-every",
        "50ms",
    ];
    let mut size = 0;
    for (signal, reason) in [("INT", "signal"), ("TERM", "signal"), ("", "time-limit")] {
        let run = if signal.is_empty() {
            let fresh = [
                "enumerate",
                "--set",
                "uss",
                &word,
                "--job",
                &job,
                "--time-limit",
                "1s",
            ];
            fs::remove_dir_all(&job).unwrap();
            size = 0;
            stopped(&fresh)
        } else {
            let mut running = Running::start(&mut command(&start));
            running.await_progress(&job, size);
            running.signal(signal)
        };
        assert_eq!(run.status, 3, "{run:?}");
        assert!(
            run.stderr.contains(&format!("garside resume '{job}'")),
            "{run:?}"
        );
        let (json, status) = (run.json(), answer(&["status", &job]));
        assert_eq!(
            (&json["stopped"], &json["complete"]),
            (&reason.into(), &false.into())
        );
        assert_eq!(
            (&status["size"], &status["complete"]),
            (&json["size"], &false.into())
        );
        assert!(json["size"].as_u64().unwrap() >= size);
        size = json["size"].as_u64().unwrap();
    }
}

#[test]
fn a_running_job_shows_its_status_and_admits_nobody_else() {
    let (place, word) = (Place::new(), spaced(&rigid(40)));
    let (job, file) = (place.path("job"), place.path("set.csv"));
    let flags = [
        "--job",
        &job,
        "--checkpoint-every",
        "50ms",
        "--threads",
        "1",
    ];
    let mut running = Running::start(&mut command(&[&["enumerate", &word], &flags[..]].concat()));
    running.await_progress(&job, 0);
    let status = answer(&["status", &job]);
    assert!(status["size"].as_u64().unwrap() > 0 && status["complete"] == false);
    for arguments in [&["resume", &job][..], &["export", &job, &file]] {
        let run = run(arguments);
        assert!(
            run.status == 1 && run.stderr.contains("already open"),
            "{run:?}"
        );
    }
    assert_eq!(running.signal("TERM").status, 3);
}

/// Runs the command so that no file can grow past `blocks` of 512 bytes.
fn with_small_files(blocks: u32, arguments: &[&str]) -> Run {
    let script = format!("ulimit -f {blocks} && exec \"$@\"");
    let mut command = Command::new("sh");
    command.args(["-c", &script, "sh", env!("CARGO_BIN_EXE_garside")]);
    Run::of(command.args(arguments), "")
}

#[test]
fn a_failed_write_leaves_the_last_checkpoint() {
    let (place, word) = (Place::new(), periodic(15));
    let (job, start) = (place.path("job"), ["enumerate", "--set", "uss", &word]);
    let saved = stopped(&[&start[..], &["--job", &job, "--max-size", "5000"]].concat()).json();
    for (blocks, memory) in [(0, "1G"), (1, "1G"), (200, "1G"), (200, "1M")] {
        let run = with_small_files(
            blocks,
            &[
                "resume",
                &job,
                "--memory",
                memory,
                "--checkpoint-every",
                "1h",
            ],
        );
        assert_eq!((run.status, run.stdout.as_str()), (1, ""), "{run:?}");
        assert!(
            run.stderr.contains("cannot") && run.stderr.contains("too large"),
            "{run:?}"
        );
        assert_eq!(answer(&["verify", &job])["size"], saved["size"]);
    }
    assert!(place.exported(&["resume", &job]) == place.exported(&start));
}

#[test]
fn spilling_without_a_job_changes_nothing_and_leaves_nothing() {
    let (place, word) = (Place::new(), periodic(16));
    let (spills, start) = (place.path("spills"), ["enumerate", "--set", "uss", &word]);
    let small = [&start[..], &["--memory", "1M"]].concat();
    assert!(place.exported(&small) == place.exported(&start));

    // That it does spill shows when there is nowhere to.
    let run = Run::of(command(&small).env("TMPDIR", &spills), "");
    assert!(
        run.status == 1 && run.stderr.contains(&format!("cannot spill to {spills}")),
        "{run:?}"
    );
    assert_eq!(
        Run::of(command(&start).env("TMPDIR", &spills), "").status,
        0
    );
    fs::create_dir(&spills).unwrap();
    assert_eq!(
        Run::of(command(&small).env("TMPDIR", &spills), "").status,
        0
    );
    assert_eq!(fs::read_dir(spills).unwrap().count(), 0);
}
