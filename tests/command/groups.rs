//! `--group artin:TYPE` and `--structure dual`.

use crate::common::{answer, refusal, run};

const GROUPS: [&str; 4] = ["braid:5", "braid:18", "artin:D5", "artin:F4"];

#[test]
fn printed_forms_read_back() {
    for group in GROUPS {
        for structure in ["classical", "dual"] {
            let flags = ["--group", group, "--structure", structure];
            let word = "1 -2 3 D -4 -4 2 delta^-2 1";
            for form in ["left", "right", "symmetric"] {
                let printed = run(&[&["normal-form", word, "--form", form], &flags[..]].concat());
                let line = printed.stdout.lines().find(|line| line.contains(" . "));
                let text = line.unwrap().split_once("  ").unwrap().1.trim();
                let same = answer(&["equal", word, text, "--group", group]);
                assert_eq!(same["equal"], true, "{text} in {group}");
            }
        }
    }
}

#[test]
fn a_job_remembers_its_group_and_structure() {
    let cases = [
        ("braid:8", "dual", "1 -2 3 -4 5 -6 7"),
        ("artin:D5", "dual", "2 2 4 4 3 4 1 2 1 4 1"),
        ("artin:E7", "classical", "1 2 3 4 5 6 7"),
    ];
    for (group, structure, word) in cases {
        let directory = tempfile::tempdir().unwrap();
        let job = directory.path().to_str().unwrap();
        let call = [
            "enumerate",
            word,
            "--group",
            group,
            "--structure",
            structure,
        ];
        let whole = answer(&call);
        let stopped = run(&[&call[..], &["--job", job, "--max-size", "10"]].concat());
        assert_eq!(stopped.status, 3, "{stopped:?}");
        let resumed = answer(&["resume", job]);
        assert_eq!(
            [&resumed["group"], &resumed["structure"]],
            [group, structure]
        );
        for key in ["size", "arrows", "inf", "length", "complete"] {
            assert_eq!(resumed[key], whole[key], "{key} in {group}");
        }
        answer(&["verify", job]);
    }
}

#[test]
fn what_a_group_lacks_is_refused() {
    let cases: [(&[&str], &str); 6] = [
        (&["enumerate", "1", "--group", "artin:E9"], "E6, E7, E8"),
        (&["enumerate", "1", "--group", "artin:D65"], "limit of D64"),
        (&["enumerate", "7", "--group", "artin:E6"], "generator 7"),
        (&["enumerate", "a(3,1)", "--group", "artin:B3"], "braid"),
        (&["dynnikov", "1", "--group", "artin:B3"], "braid"),
        (
            &["enumerate", "1024", "--structure", "dual"],
            "limit of 1024",
        ),
    ];
    for (call, cause) in cases {
        let message = refusal(call);
        assert!(message.contains(cause), "{message}");
    }
}
