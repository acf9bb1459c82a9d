use garside::Group;
use serde_json::Value;

use crate::common::{answer, letters, rigid, run, spaced};

#[test]
fn a_yes_comes_with_a_conjugator_and_a_no_is_an_answer() {
    let yes = answer(&["conjugate", "-1 2 2", "3 -2 3"]);
    assert_eq!(
        (&yes["group"], &yes["conjugate"]),
        (&"braid:4".into(), &true.into())
    );
    let group = Group::braid(4).unwrap();
    let c = group.element(&letters(&yes["conjugator"])).unwrap();
    let y = group.parse("-1 2 2").unwrap().conjugated_by(&c).unwrap();
    assert_eq!(y, group.parse("3 -2 3").unwrap());

    let no = answer(&["conjugate", "1 1", "1 2", "--no-filters"]);
    assert_eq!(
        (&no["conjugate"], &no["conjugator"]),
        (&false.into(), &Value::Null)
    );
    assert_eq!(no["decided_by"], "summit");
}

#[test]
fn a_stopped_search_is_undecided() {
    let (x, mut y) = (rigid(30), rigid(30));
    y.sort_by_key(|letter| letter.abs() % 4);
    let flags = ["--no-filters", "--method=sc", "--max-size=100", "--json"];
    let stopped = run(&[&["conjugate", &spaced(&x), &spaced(&y)], &flags[..]].concat());
    assert_eq!(
        (stopped.status, &stopped.json()["conjugate"]),
        (3, &Value::Null)
    );
}
