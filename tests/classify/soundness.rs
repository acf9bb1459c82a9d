//! The classes and the conjugators are right, with the filters and without.

use garside::raag::Raag;
use garside::{Group, Options, Random, Structure, conjugate};

use crate::common::{delta, epsilon, rigid};
use crate::{Outcome, Place, conjugated, corpus, indices, lines};

/// The position of each word's first conjugate, after checking the conjugator from it.
fn firsts(
    outcome: &Outcome,
    words: &[Vec<i32>],
    equal: impl Fn(&[i32], &[i32]) -> bool,
) -> Vec<usize> {
    let firsts: Vec<usize> = outcome
        .column(1)
        .iter()
        .map(|id| id.parse::<usize>().unwrap() - 1)
        .collect();
    assert_eq!(firsts.len(), words.len());
    for ((word, &first), c) in words.iter().zip(&firsts).zip(outcome.column(2)) {
        assert!(
            equal(&conjugated(&words[first], &indices(c)), word),
            "{word:?}"
        );
    }
    let classes = firsts
        .iter()
        .enumerate()
        .filter(|&(at, &first)| at == first);
    assert_eq!(outcome.count("classes"), classes.count() as u64);
    let json = outcome.run.json();
    let decided = json["decided_by"].as_object().unwrap().values();
    assert_eq!(
        decided.map(|rows| rows.as_u64().unwrap()).sum::<u64>(),
        words.len() as u64
    );
    firsts
}

fn equal_in(group: &Group) -> impl Fn(&[i32], &[i32]) -> bool {
    move |x, y| group.element(x).unwrap() == group.element(y).unwrap()
}

#[test]
fn the_filters_change_no_class_and_pairwise_comparison_agrees() {
    let place = Place::new();
    let plain = Options::new().filters(false);
    for (seed, (name, structure)) in (0..).zip([
        ("braid:2", "classical"),
        ("braid:3", "classical"),
        ("braid:4", "classical"),
        ("braid:6", "classical"),
        ("braid:5", "dual"),
        ("artin:D4", "classical"),
        ("artin:B3", "dual"),
        ("artin:I2(6)", "classical"),
    ]) {
        let group = Group::named(name, structure.parse::<Structure>().unwrap()).unwrap();
        let words = corpus(&group, 56, seed);
        let flags = ["--group", name, "--structure", structure, "--no-filters"];
        let [filtered, searched] =
            [4, 5].map(|n| place.classify(lines(&words), &flags[..n]).with_status(0));
        let found = firsts(&filtered, &words, equal_in(&group));
        assert_eq!(found, firsts(&searched, &words, equal_in(&group)), "{name}");
        assert!(
            found
                .iter()
                .enumerate()
                .all(|(at, &first)| first <= at && found[first] == first)
        );

        let heads = (0..words.len()).filter(|&at| found[at] == at);
        let heads: Vec<_> = heads.map(|at| group.element(&words[at]).unwrap()).collect();
        for (at, x) in heads.iter().enumerate() {
            assert!(
                heads[..at]
                    .iter()
                    .all(|y| !conjugate(x, y, &plain).unwrap().is_conjugate())
            );
        }
        if name == "braid:6" {
            let stages = |outcome: &Outcome| outcome.run.json()["decided_by"].clone();
            assert!(
                ["raag", "periodic", "sc"]
                    .iter()
                    .all(|stage| stages(&filtered)[stage].is_u64())
            );
            assert!(
                ["raag", "periodic"]
                    .iter()
                    .all(|stage| stages(&searched)[stage].is_null())
            );
        }
    }
}

#[test]
fn a_right_angled_artin_group_is_classified_by_its_keys() {
    let place = Place::new();
    let text = "generators: a b c d\ncommute: a d, b c, b d";
    let group: Raag = text.parse().unwrap();
    let flags = ["--group", &format!("raag:{}", place.write("group", text))];
    let words = corpus(&Group::braid(5).unwrap(), 30, 1);
    let outcome = place.classify(lines(&words), &flags).with_status(0);
    let found = firsts(&outcome, &words, |x, y| group.equal(x, y).unwrap());
    for (word, first) in words.iter().zip(found) {
        let is_conjugate = |other: &Vec<i32>| group.conjugate(other, word).unwrap().is_some();
        assert_eq!(words.iter().position(is_conjugate), Some(first));
    }
    let named = place.classify("a b^-1\nd b^-1 a d^-1\na c\n", &flags);
    assert_eq!(named.column(1), ["1", "1", "3"]);
}

#[test]
fn sets_too_large_to_visit_are_settled_by_the_filters() {
    let group = Group::braid(40).unwrap();
    let mut random = Random::new(1);
    let mut words = vec![delta(40), epsilon(40), rigid(40)];
    for at in [0, 1, 0, 1] {
        let conjugate = conjugated(&words[at], &random.word(39, 30).unwrap());
        words.push(group.element(&conjugate).unwrap().word().unwrap());
    }
    words.push(rigid(40).into_iter().rev().collect());
    let outcome = Place::new().classify(lines(&words), &["-n", "40", "--max-size", "10"]);
    let found = firsts(&outcome.with_status(0), &words, equal_in(&group));
    assert_eq!(found, [0, 1, 2, 0, 1, 0, 1, 2]);
}

#[test]
fn a_bucket_of_many_chunks() {
    let group = Group::braid(4).unwrap();
    let mut random = Random::new(1);
    let seeds = [[1, 1, -2, 3], [3, 3, -2, 1]];
    let copy = |at: usize| conjugated(&seeds[at / 5000], &random.word(3, 5).unwrap());
    let words: Vec<_> = (0..10_000).map(copy).collect();
    let outcome = Place::new()
        .classify(lines(&words), &["-n", "4"])
        .with_status(0);
    assert_eq!(firsts(&outcome, &words, equal_in(&group)), [0; 10_000]);
}

#[test]
fn short_words_on_thousands_of_strands_need_no_normal_form() {
    let text = "1 -2 4000\n4000 -2 1\n1 -2 1 -2 4000\n7 8 -9 7 -8\n";
    let outcome = Place::new()
        .classify(text, &["-n", "4096", "--max-size", "1"])
        .with_status(0);
    assert_eq!(outcome.column(1), ["1", "1", "3", "4"]);
}

#[test]
fn powers_of_delta_meet_their_spelled_out_forms() {
    let text = "D^3 2\n1 2 1 1 2 1 1 2 1 1\nD^1000000001 1\nD^-1 2 D^1000000002\nD^1000000003 1\n";
    for flags in [
        &["-n", "3"][..],
        &["-n", "3", "--structure", "dual"],
        &["-n", "3", "--no-filters"],
    ] {
        let outcome = Place::new().classify(text, flags).with_status(0);
        assert_eq!(outcome.column(1), ["1", "1", "3", "3", "5"]);
    }
}

#[test]
fn a_set_past_the_size_limit_holds_nothing_else_up() {
    let place = Place::new();
    let group = Group::braid(7).unwrap();
    let words = corpus(&group, 40, 2);
    let all = place.classify(lines(&words), &["-n", "7"]).with_status(0);
    for limit in ["1", "6", "20", "50"] {
        let flags = ["-n", "7", "--no-filters", "--max-size", limit];
        let part = place.classify(lines(&words), &flags).with_status(3);
        let rows = part
            .column(1)
            .into_iter()
            .zip(all.column(1))
            .zip(part.column(3));
        let decided: Vec<_> = rows.filter(|&(_, status)| status == "ok").collect();
        assert!(
            decided
                .iter()
                .all(|((class, expected), _)| class == expected)
        );
        assert!(!decided.is_empty() && part.text.contains(",,,undecided,line "));
        assert_eq!(
            part.count("undecided") as usize,
            words.len() - decided.len()
        );
    }
}
