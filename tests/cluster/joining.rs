//! Who may join a cluster, and what the others are told.

use std::fs;

use crate::common::{command, refusal};
use crate::{Place, Running, member, periodic};

const START: [&str; 2] = ["enumerate", "1 -2 3 -4 5"];
const SECRET: &str = "a secret of some length";

#[test]
fn a_wrong_secret_or_job_is_refused_without_disturbing_the_cluster() {
    let place = Place::new();
    let (hosts, secret) = (
        place.hosts(2),
        place.write("secret", format!("{SECRET}\r\n")),
    );
    let first = Running::start(member(&hosts, 0, &START).args(["--secret-file", &secret]));
    let second = |arguments: &[&str], secret| {
        Running::start(member(&hosts, 1, arguments).env("GARSIDE_SECRET", secret))
    };

    second(&START, "another secret altogether").fails(&["process 0 (", "different secret"]);
    second(&START, "").fails(&["different secret"]);
    let [job, export] = ["job", "set.csv"].map(|name| place.path(name));
    for flags in [
        ["--set", "sss"],
        ["-n", "7"],
        ["--max-size", "9"],
        ["--job", &job],
        ["--export", &export],
    ] {
        second(&[&START[..], &flags].concat(), SECRET).fails(&["process 0 (", "different job"]);
    }
    second(&["enumerate", "1 -2 3 -4 5 5"], SECRET).fails(&["different job"]);

    // The same element, spelled otherwise, with resources of its own.
    let second = second(
        &[
            "enumerate",
            "1 -2 3 -4 5 1 -1",
            "--threads",
            "3",
            "--memory",
            "1M",
        ],
        SECRET,
    )
    .end();
    assert_eq!(
        (second.status, &*second.stdout, &*second.stderr),
        (0, "", "")
    );
    assert_eq!(first.end().json()["size"], 54);
}

#[test]
fn a_process_that_never_arrives_is_named() {
    let place = Place::new();
    let hosts = place.hosts(3);
    let start = |rank| Running::start(member(&hosts, rank, &START).args(["--start-timeout", "3s"]));
    for process in [0, 2].map(start) {
        process.fails(&["process 1 (127.0.0.1:", "did not arrive within 3s"]);
    }
}

#[test]
fn under_slurm_the_rank_comes_from_the_environment_and_disks_need_not_be_shared() {
    let (place, word) = (Place::new(), periodic(15));
    let start = ["enumerate", "--set", "uss", &word];
    let expected = place.exported(&start).1;
    let disks = [(); 3].map(|()| Place::new());
    for (limit, status) in [("9000", 3), ("1e9", 0)] {
        let hosts = place.hosts(3);
        let task = |rank: usize| {
            let mut command = command(&start);
            command.args([
                "--hosts",
                &hosts,
                "--job",
                "job",
                "--export",
                "set.jsonl",
                "--max-size",
                limit,
            ]);
            Running::start(
                command
                    .env("SLURM_PROCID", rank.to_string())
                    .current_dir(&disks[rank].0),
            )
        };
        assert_eq!(
            [0, 1, 2].map(task).map(|process| process.end().status),
            [status; 3]
        );
    }
    assert!(fs::read(disks[0].path("set.jsonl")).unwrap() == expected);
    assert!(!fs::exists(disks[1].path("set.jsonl")).unwrap());
    assert_eq!(fs::read_dir(disks[1].path("job")).unwrap().count(), 1);
}

#[test]
fn bad_flags_and_files_are_refused_at_once() {
    let place = Place::new();
    let hosts = place.hosts(2);
    let bad = place.write(
        "bad",
        "\u{feff}# nodes\r\nlocalhost\r\nlocalhost slots=4\r\n",
    );
    let short = place.write("short", "1234\n");
    // The unspecified address is not loopback, and process 0 calls nobody.
    let beyond = place.write(
        "beyond",
        &(fs::read_to_string(&hosts).unwrap() + "0.0.0.0\n"),
    );
    for (flags, phrase) in [
        (&["--hosts", &hosts][..], "--process K"),
        (&["--hosts", &hosts, "--process", "2"], "no process 2"),
        (
            &["--hosts", &bad, "--process", "0"],
            "bad: line 3: expected one HOST",
        ),
        (
            &["--hosts", &place.path("absent"), "--process", "0"],
            "absent",
        ),
        (
            &["--hosts", &beyond, "--process", "0"],
            "needs a shared secret",
        ),
        (
            &["--hosts", &hosts, "--process", "0", "--secret-file", &short],
            "at least 16 bytes",
        ),
        (
            &["--hosts", &hosts, "--processes", "2"],
            "cannot be used with",
        ),
        (
            &["--processes", "2", "--process", "1"],
            "cannot be used with",
        ),
        (&["--processes", "0"], "1..=1000"),
        (&["--processes", "2", "--peer-timeout", "0"], "from 1s"),
        (&["--peer-timeout", "5s"], "--processes"),
    ] {
        let run = Running::start(
            command(&START)
                .args(flags)
                .env_remove("SLURM_PROCID")
                .env_remove("GARSIDE_SECRET"),
        )
        .end();
        assert!(
            run.status == 2 && run.stderr.contains(phrase),
            "{flags:?}: {run:?}"
        );
    }
    assert!(
        refusal(&["conjugate", "1", "2", "--in", "job", "--processes", "2"])
            .contains("cannot be used with")
    );
}

#[test]
fn the_limit_on_open_files_is_raised_or_named() {
    for (limit, status, phrase) in [("-Sn 30", 0, "process 0 of 12"), ("-n 30", 2, "open files")] {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("ulimit {limit}; exec \"$0\" \"$@\"")]);
        shell
            .arg(command(&[]).get_program())
            .args(START)
            .args(["--processes", "12"]);
        let run = Running::start(&mut shell).end();
        assert!(
            run.status == status && run.stderr.contains(phrase),
            "{run:?}"
        );
    }
}
