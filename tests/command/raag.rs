//! Right-angled Artin groups, their subgroups, and the filters in front of a search.

use serde_json::json;

use crate::common::{answer, refusal, rigid, run, spaced};

/// A file with this content, and its path.
fn file(content: &str) -> (tempfile::NamedTempFile, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    let path = file.path().to_str().unwrap().to_owned();
    (file, path)
}

#[test]
fn conjugacy_and_centralizers_in_named_generators() {
    let (_file, path) = file("generators: a b c d\ncommute: a d, b c, b d\n");
    let group = format!("--group=raag:{path}");
    let yes = answer(&["conjugate", "a b^-1 c^2", "c b^-1 a c", &group]);
    assert_eq!(
        (&yes["conjugator"], &yes["decided_by"]),
        (&json!([1, 3]), &json!("raag"))
    );
    let no = answer(&["conjugate", "a b", "1 3", &group]);
    assert_eq!(
        (&no["conjugate"], &no["conjugator"]),
        (&json!(false), &json!(null))
    );
    assert!(
        run(&["conjugate", "a b", "b a", &group])
            .stdout
            .contains("conjugator  a\n")
    );
    assert_eq!(
        answer(&["centralizer", "(a b)^3", &group])["generators"],
        json!([[1, 2], [4]])
    );

    assert!(refusal(&["conjugate", "a e", "a", &group]).contains("column 3"));
    assert!(refusal(&["enumerate", "a", &group]).contains("Garside structure"));
    assert!(
        refusal(&["conjugate", "a", "a", "--method", "uss", &group]).contains("Garside structure")
    );
    let (_file, path) = self::file("generators: a b\ncommute: a c\n");
    let message = refusal(&["conjugate", "a", "a", "--group", &format!("raag:{path}")]);
    assert!(
        message.contains(&format!("{path}: line 2: unknown generator `c`")),
        "{message}"
    );
}

#[test]
fn the_filter_proves_yes_and_never_no() {
    let decided = |x: &str, y: &str| {
        let json = answer(&["conjugate", x, y, "--max-size", "1000"]);
        (
            json["conjugate"].as_bool().unwrap(),
            json["decided_by"].as_str().unwrap().to_owned(),
        )
    };
    let forwards = rigid(200);
    let backwards: Vec<i32> = forwards.iter().rev().copied().collect();
    assert_eq!(
        decided(&spaced(&forwards), &spaced(&backwards)),
        (true, "raag".into())
    );
    // These are conjugate as braids only.
    assert_eq!(decided("1", "2"), (true, "sc".into()));
    assert_eq!(
        decided("1 -2 1 -2 300", "1 -2 300"),
        (false, "invariants".into())
    );
    // The normal form of the first word would be past the limit.
    assert_eq!(
        decided("(1 -2 3000)^-50000 1 (1 -2 3000)^50000", "1"),
        (true, "raag".into())
    );
}

#[test]
fn loops_in_a_cube_complex() {
    let (_file, path) = file("generators: a b\nvertices: x y\nedges: x a x, x b y, y a y\n");
    let loops = |x, y| answer(&["loops", &path, x, y]);
    assert_eq!(
        loops("x: a", "x: b a b^-1"),
        json!({"homotopic": false, "path": null})
    );
    assert_eq!(
        loops("y: a", "x: b a b^-1"),
        json!({"homotopic": true, "path": [-2]})
    );
    assert!(
        refusal(&["loops", &path, "x: a", "x: b b"]).contains("leaves the complex at letter 2")
    );
    assert!(refusal(&["loops", &path, "a", "x: a"]).contains("base vertex"));
}

#[test]
fn motions_on_a_graph() {
    let (_file, path) = file("edges: o a, o b, o c\n");
    let swap = "a b: a>o>c b>o>a c>o>b";
    let same = answer(&["motions", &path, swap, "b c: b>o>a c>o>b a>o>c"]);
    assert_eq!(
        same,
        json!({"robots": 2, "homotopic": true, "path": [["a", "o"], ["o", "c"]]})
    );
    assert_eq!(
        answer(&["motions", &path, swap, "a b:"])["homotopic"],
        false
    );
    assert!(refusal(&["motions", &path, "a b c:", "a b c:"]).contains("needs subdividing"));
}
