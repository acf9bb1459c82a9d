//! The commands of the word problem, and `--notation`.

use serde_json::json;

use crate::common::{answer, letters, refusal, run, spaced};

const EXAMPLE: &str = "aBabacABABAbbCB";

/// The text after a label in the output for people.
fn line(arguments: &[&str], label: &str) -> String {
    let run = run(arguments);
    let found = run.stdout.lines().find_map(|l| l.strip_prefix(label));
    found.unwrap_or_else(|| panic!("{run:?}")).trim().to_owned()
}

#[test]
fn the_running_example_goes_through_every_command() {
    let form = |name| answer(&["normal-form", EXAMPLE, "--form", name]);
    assert_eq!(
        form("left")["factors"],
        json!([[1, 3], [1, 2, 3, 2], [2, 3, 2, 1], [1]])
    );
    assert_eq!(
        form("right")["factors"],
        json!([[1], [1, 2, 3, 2], [2, 3, 2, 1], [1, 3]])
    );
    assert_eq!(form("right")["inf"], -2);
    assert_eq!(
        form("symmetric")["denominator"],
        json!([[1, 2], [2, 1, 3, 2]])
    );
    assert_eq!(form("symmetric")["numerator"], json!([[2, 3, 2, 1], [1]]));
    assert_eq!(
        answer(&["dynnikov", EXAMPLE])["coordinates"],
        json!([1, -7, -6, 4, 1, -1, 0, 8])
    );
    let short = letters(&answer(&["reduce", EXAMPLE])["word"]);
    assert_eq!(short.len(), 7);
    for method in ["auto", "normal-form", "redressing", "handles", "dynnikov"] {
        let equal = |y: &str| answer(&["equal", EXAMPLE, y, "--method", method])["equal"].clone();
        assert_eq!(equal(&spaced(&short)), true);
        assert_eq!(equal("aBabacABABabbCB"), false);
    }
}

#[test]
fn gcd_and_lcm_follow_the_structure() {
    assert_eq!(answer(&["gcd", "1 2 1", "2 2"])["word"], json!([2]));
    assert_eq!(answer(&["gcd", "-1", "2"])["word"], json!([-1]));
    assert_eq!(answer(&["lcm", "1", "2"])["word"], json!([1, 2, 1]));
    assert_eq!(
        answer(&["lcm", "1", "2", "--structure", "dual"])["word"],
        json!([2, 1])
    );
}

#[test]
fn the_symmetric_form_lists_its_half_twists() {
    let form = answer(&["normal-form", "-n", "3", "-1 D^-2", "--form", "symmetric"]);
    assert_eq!(form["denominator"], json!([[1, 2, 1], [1, 2, 1], [1]]));
    assert_eq!(form["numerator"], json!([]));
}

#[test]
fn large_coordinates_are_exact_json_integers() {
    // The coordinates of powers of σ₁σ₂⁻¹ grow like the Fibonacci numbers.
    let output = run(&["dynnikov", "(1 -2)^200", "--json"]);
    assert_eq!(output.json()["coordinates"].as_array().unwrap().len(), 6);
    let expected = garside::braid::dynnikov(3, &"(1 -2)^200".parse().unwrap()).unwrap();
    let decimals: Vec<_> = expected.iter().map(ToString::to_string).collect();
    assert!(decimals.iter().any(|decimal| decimal.len() > 80));
    assert!(output.stdout.contains(&format!("[{}]", decimals.join(","))));
}

#[test]
fn a_huge_power_of_the_half_twist_is_never_spelled() {
    let huge = "D^1000000000";
    assert_eq!(
        answer(&["normal-form", "-n", "4", huge])["inf"],
        1_000_000_000
    );
    assert_eq!(line(&["reduce", "-n", "4", huge], "word"), huge);
    assert_eq!(line(&["lcm", "-n", "4", huge, "1"], "word"), huge);
    assert_eq!(
        line(
            &["normal-form", "-n", "4", huge, "--form=symmetric"],
            "form"
        ),
        huge
    );
    assert!(refusal(&["reduce", "-n", "4", huge, "--json"]).contains("limit"));
    assert!(
        refusal(&["normal-form", "-n", "4", huge, "--form=symmetric", "--json"]).contains("limit")
    );
    assert!(refusal(&["equal", "(1 2)^1000000000", "1"]).contains("limit"));
}

#[test]
fn what_is_printed_reads_back() {
    let (x, y) = ("1 -4 -4 3 -2", "3 -2 1 -4 -4");
    for notation in garside::Notation::ALL
        .iter()
        .map(|notation| notation.name())
    {
        for structure in ["classical", "dual"] {
            let flags = ["-n", "5", "--notation", notation, "--structure", structure];
            let printed = |call: &[&str], label| line(&[call, &flags].concat(), label);
            let equal = |a: &str, b: &str| answer(&[&["equal", a, b], &flags[..]].concat());
            assert_eq!(
                equal(&printed(&["normal-form", x], "form"), x)["equal"],
                true
            );
            assert_eq!(equal(&printed(&["reduce", x], "word"), x)["equal"], true);
            let c = printed(&["conjugate", x, y], "conjugator");
            let c = spaced(&letters(
                &answer(&[&["reduce", &c], &flags[..]].concat())["word"],
            ));
            assert_eq!(equal(&format!("({c})^-1 {x} {c}"), y)["equal"], true);
        }
    }
}

#[test]
fn guesses_are_announced_unless_quiet() {
    assert!(run(&["reduce", "s0*s1^-1"]).stderr.contains("read from 0"));
    assert!(run(&["reduce", "s1*s2^-1"]).stderr.contains("read from 1"));
    assert!(run(&["reduce", "D 1 2"]).stderr.contains("taken as 3"));
    assert_eq!(run(&["reduce", "s0*s1^-1", "--quiet"]).stderr, "");
    let forced = run(&["reduce", "s1*s2^-1", "--notation", "sage", "--json"]);
    assert_eq!(
        (&forced.json()["word"], forced.stderr.as_str()),
        (&json!([2, -3]), "")
    );
    assert_eq!(answer(&["reduce", "BR[7, {1}]"])["group"], "braid:7");
    assert!(refusal(&["equal", "{3, {1}}", "{4, {1}}"]).contains("declares 3 strands"));
}

#[test]
fn random_words_and_pairs_follow_their_seed() {
    let call = [
        "random", "-n", "6", "--length", "12", "--count", "5", "--seed", "9",
    ];
    let words = answer(&call)["words"].as_array().unwrap().clone();
    let lines: Vec<_> = words
        .iter()
        .map(|word| spaced(&letters(word)) + "\n")
        .collect();
    assert_eq!((lines.len(), letters(&words[4]).len()), (5, 12));
    assert_eq!(run(&call).stdout, lines.concat());
    let pairs = answer(&[&call[..], &["--pairs"]].concat());
    for pair in pairs["pairs"].as_array().unwrap() {
        let [x, y, c] = ["x", "y", "conjugator"].map(|key| spaced(&letters(&pair[key])));
        assert_eq!(
            answer(&["equal", &format!("({c})^-1 {x} {c}"), &y])["equal"],
            true
        );
    }
    let unseeded = answer(&["random"]);
    assert_eq!(
        answer(&["random", "--seed", &unseeded["seed"].to_string()]),
        unseeded
    );
    assert!(refusal(&["random", "-n", "1"]).contains("0 generators"));
    assert!(refusal(&["random", "--count", "99999999999", "--json"]).contains("leave out --json"));
}

#[test]
fn right_angled_artin_groups_use_their_names() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("group.txt");
    std::fs::write(&path, "generators: a b c d\ncommute: a d, b c, b d\n").unwrap();
    let group = format!("--group=raag:{}", path.display());
    assert_eq!(answer(&["equal", "a d", "4 1", &group])["equal"], true);
    assert_eq!(line(&["reduce", "a d^2 a^-1 c", &group], "word"), "d^2 c");
    assert_eq!(
        answer(&["normal-form", "b a d a^-1", &group])["word"],
        json!([4, 2])
    );
    assert!(refusal(&["gcd", "a", "b", &group]).contains("Garside structure"));
    assert!(refusal(&["normal-form", "a", "--form=right", &group]).contains("Garside structure"));
    assert!(refusal(&["equal", "a", "b", "--method=handles", &group]).contains("braids"));
    assert!(refusal(&["dynnikov", "a", &group]).contains("only braids"));
    assert!(refusal(&["reduce", "a z", &group]).contains("unknown generator `z`"));
}

#[test]
fn a_strand_count_may_touch_its_flag() {
    for flag in ["-n8", "-n=8"] {
        assert_eq!(answer(&["equal", flag, "-1", "-2"])["group"], "braid:8");
    }
}

#[test]
fn other_artin_groups_use_their_normal_form() {
    let group = "--group=artin:B2";
    assert_eq!(
        answer(&["equal", "1 2 1 2", "2 1 2 1", group])["equal"],
        true
    );
    assert_eq!(answer(&["equal", "1 2 1", "2 1 2", group])["equal"], false);
    assert_eq!(
        answer(&["reduce", "1 2 1 2 -1 -2 -1", group])["word"],
        json!([2])
    );
    assert!(refusal(&["equal", "1", "2", "--method=dynnikov", group]).contains("braids"));
    assert!(refusal(&["reduce", "a(3,1)", group]).contains("written as a braid"));
}
