//! Using what a job has stored.

use std::fs;

use garside::Group;

use crate::common::{Run, answer, command, letters, refusal, rigid, spaced};
use crate::{Place, restore, snapshot, stopped};

/// Made by the command in `docs/storage-format.md`. If this fails after a release, the format has
/// changed and needs a new number.
#[test]
fn a_job_of_format_1_resumes() {
    let (place, word) = (Place::new(), spaced(&rigid(8)));
    let job = place.path("job");
    let expected = place.exported(&["enumerate", "--set", "uss", &word, "--conjugators"]);
    let files = snapshot(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fixtures/job-format-1"
    ));
    restore(&job, &files);
    let status = answer(&["verify", &job]);
    assert!(status["size"].as_u64().unwrap() > 200 && status["complete"] == false);
    assert!(place.exported(&["resume", &job, "--conjugators"]) == expected);
    assert_eq!(expected.0["size"], 486);
}

#[test]
fn a_job_moves_between_processors() {
    for strands in [7, 20, 40, 70] {
        let (place, strands) = (Place::new(), strands.to_string());
        let job = place.path("job");
        let start = [
            "enumerate",
            "1 -2 3",
            "-n",
            &strands,
            "--job",
            &job,
            "--max-size",
            "8",
        ];
        stopped(&start);
        let run = Run::of(
            command(&["verify", &job]).env("GARSIDE_BACKEND", "portable"),
            "",
        );
        assert_eq!(run.status, 0, "{run:?}");
    }
}

#[test]
fn an_export_from_a_job_equals_the_direct_one() {
    let (place, word) = (Place::new(), spaced(&rigid(8)));
    let (job, file) = (place.path("job"), place.path("stored.jsonl"));
    let start = ["enumerate", "--set", "sss", &word];
    let (json, expected) = place.exported(&[&start[..], &["--conjugators"]].concat());

    let part = stopped(&[&start[..], &["--job", &job, "--max-size", "100"]].concat()).json();
    let run = stopped(&["export", &job, &file, "--conjugators"]);
    assert!(run.stderr.contains("not finished") && run.json()["complete"] == false);
    let text = fs::read_to_string(&file).unwrap();
    assert!(expected.starts_with(text.as_bytes()) && part["size"] == text.lines().count());

    assert_eq!(answer(&["resume", &job])["size"], json["size"]);
    let before = snapshot(&job);
    answer(&["export", &job, &file, "--conjugators"]);
    assert_eq!(answer(&["verify", &job])["complete"], true);
    assert!(fs::read(&file).unwrap() == expected && snapshot(&job) == before);
}

#[test]
fn a_finished_set_answers_conjugacy() {
    let group = Group::braid(7).unwrap();
    let (x, y, other) = (
        "2 2 1 -2 3 -4 5 -6 -2 -2",
        "-6 5 -4 3 -2 1",
        "1 2 3 -4 -5 -6",
    );
    for set in ["sc", "uss", "sss"] {
        let place = Place::new();
        let job = place.path("job");
        let start = ["enumerate", "--set", set, "1 -2 3 -4 5 -6", "--job", &job];
        stopped(&[&start[..], &["--max-size", "5"]].concat());
        assert!(refusal(&["conjugate", x, y, "--in", &job]).contains("not complete"));
        answer(&start);

        let yes = answer(&["conjugate", x, y, "--in", &job]);
        assert_eq!(yes["decided_by"], "stored-set");
        let c = group.element(&letters(&yes["conjugator"])).unwrap();
        assert_eq!(
            group.parse(x).unwrap().conjugated_by(&c).unwrap(),
            group.parse(y).unwrap()
        );
        for (a, b) in [(x, other), (other, y), (x, "1")] {
            assert_eq!(answer(&["conjugate", a, b])["conjugate"], false);
            assert_eq!(
                answer(&["conjugate", a, b, "--in", &job])["conjugate"],
                false
            );
        }
        assert!(refusal(&["conjugate", "1", "2", "--in", &job]).contains("neither word"));
        assert!(refusal(&["conjugate", x, y, "--in", &job, "-n", "8"]).contains("not in braid:8"));
    }
}

#[test]
fn a_conjugacy_job_that_needs_no_search_is_complete() {
    let place = Place::new();
    let (job, file) = (place.path("job"), place.path("set.csv"));
    let expected = answer(&["conjugate", "1 2", "1 -2", "--job", &job]);
    assert_eq!(expected["conjugate"], false);
    assert_eq!(answer(&["status", &job])["complete"], true);
    assert_eq!(answer(&["resume", &job]), expected);
    assert_eq!(answer(&["verify", &job])["orbits"], 0);
    assert!(refusal(&["export", &job, &file]).contains("holds no set"));
    assert!(refusal(&["resume", &job, "--export", &file]).contains("job of enumerate"));
}

#[test]
fn a_stopped_conjugacy_job_is_undecided() {
    let (x, y) = ("1 -2 3 -4 5 -6", "-6 5 -4 3 -2 1");
    for method in ["auto", "sc", "uss", "black-grey"] {
        let place = Place::new();
        let job = place.path("job");
        let start = ["conjugate", x, y, "--no-filters", "--method", method];
        let run = stopped(&[&start[..], &["--job", &job, "--max-size", "1"]].concat());
        assert!(run.json()["conjugate"].is_null() && run.stderr.contains("garside resume"));
        assert_eq!(answer(&["status", &job])["complete"], false);
        assert_eq!(answer(&["verify", &job])["verified"], true);
        assert_eq!(answer(&["resume", &job]), answer(&start));
        assert_eq!(answer(&["verify", &job])["complete"], true);
    }
}

#[test]
fn jobs_resume_in_every_kind_of_group() {
    for group in [
        ["-n", "6", "--structure", "dual"],
        ["--group", "artin:D5", "--structure", "classical"],
        ["--group", "artin:B5", "--structure", "dual"],
    ] {
        let place = Place::new();
        let job = place.path("job");
        let start = [&["enumerate", "--set", "sss", "1 -2 3 -4 5"], &group[..]].concat();
        stopped(&[&start[..], &["--job", &job, "--max-size", "10"]].concat());
        let run = Run::of(
            command(&["verify", &job]).env("GARSIDE_BACKEND", "portable"),
            "",
        );
        assert_eq!(run.status, 0, "{run:?}");
        assert!(place.exported(&["resume", &job]) == place.exported(&start));
    }
}
