//! Jobs of format 1 beyond classical enumeration. If one of these tests fails after a release, the
//! format has changed and needs a new number.

use std::fs;

use garside::Group;

use crate::common::{answer, rigid, spaced};
use crate::{Place, restore, snapshot};

/// Copies a stopped job from the fixtures, and derives all that it holds again.
fn verified(place: &Place, name: &str) -> String {
    let (job, root) = (place.path("job"), env!("CARGO_MANIFEST_DIR"));
    let fixture = format!("{root}/tests/fixtures/more-jobs-format-1/{name}");
    restore(&job, &snapshot(fixture));
    let status = answer(&["verify", &job]);
    assert!(status["orbits"].as_u64().unwrap() > 10, "{name}: {status}");
    assert_eq!(status["complete"], false, "{name}");
    job
}

#[test]
fn enumerations_in_other_structures_resume() {
    for (name, group, structure, size) in [
        ("dual", "braid:6", "dual", 162),
        ("artin", "artin:D5", "classical", 1124),
        ("artin-dual", "artin:B5", "dual", 270),
    ] {
        let place = Place::new();
        let job = verified(&place, name);
        let start = ["enumerate", "--set", "sss", "1 -2 3 -4 5"];
        let start = [&start[..], &["--group", group, "--structure", structure]].concat();
        let expected = place.exported(&start);
        assert!(place.exported(&[&start[..], &["--job", &job]].concat()) == expected);
        assert_eq!(expected.0["size"], size);
    }
}

/// On as many processes as before, each keeps its part, so the owners of keys must not change.
#[test]
fn a_component_in_two_parts_resumes() {
    let place = Place::new();
    let job = verified(&place, "black");
    assert_eq!(answer(&["resume", &job, "--processes", "2"])["size"], 324);
    assert_eq!(answer(&["verify", &job])["orbits"], 81);
}

/// The description says only `auto`, so that must go on meaning the same search.
#[test]
fn a_conjugacy_search_resumes() {
    let place = Place::new();
    let job = verified(&place, "conjugate");
    let found = answer(&["resume", &job]);
    assert_eq!(found["conjugate"], true);
    assert_eq!(found["decided_by"], "black-grey");
}

/// A description holds packed normal forms, which another packing would read as other elements.
#[test]
fn elements_are_packed_as_in_format_1() {
    let mut changed = Vec::new();
    let table = include_str!("../fixtures/descriptions-format-1.tsv");
    for row in table.lines().skip(1) {
        let [group, structure, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let place = Place::new();
        let job = place.path("job");
        let generators = group.parse::<Group>().unwrap().generators();
        let word = spaced(&rigid(generators + 1));
        let flags = ["--group", group, "--structure", structure, "--job", &job];
        answer(&[&["conjugate", &word, &word], &flags[..]].concat());
        // The description follows the header, the number of parts and the stamp.
        let description = &fs::read(place.path("job/job")).unwrap()[52..];
        let digest = description.iter().fold(0u64, |digest, &byte| {
            digest.wrapping_mul(131).wrapping_add(byte.into())
        });
        if format!("{digest:016x}") != expected {
            changed.push(format!("{group} {structure} {digest:016x}"));
        }
    }
    assert!(changed.is_empty(), "{changed:#?}");
}
