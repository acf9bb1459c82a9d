//! The tables in tests/fixtures. Both were computed from the definitions, by conjugating with every
//! simple element.

use std::collections::HashMap;

use garside::{Element, Group};

#[derive(Debug)]
pub struct Row(HashMap<&'static str, &'static str>);

fn rows(table: &'static str) -> Vec<Row> {
    let mut lines = table.lines();
    let header: Vec<_> = lines.next().unwrap().split('\t').collect();
    let row = |line: &'static str| Row(header.iter().copied().zip(line.split('\t')).collect());
    lines.map(row).collect()
}

pub fn sizes() -> Vec<Row> {
    let mut rows = rows(include_str!("../fixtures/sizes.tsv"));
    rows.retain(|row| {
        row.text("group").starts_with("braid") && row.text("structure") == "classical"
    });
    assert_eq!(rows.len(), 200);
    rows
}

pub fn pairs() -> Vec<Row> {
    let mut rows = rows(include_str!("../fixtures/pairs.tsv"));
    rows.retain(|row| row.text("group").starts_with("braid"));
    assert_eq!(rows.len(), 162);
    rows
}

impl Row {
    pub fn text(&self, column: &str) -> &str {
        self.0[column]
    }

    pub fn number(&self, column: &str) -> i64 {
        self.text(column).parse().unwrap()
    }

    pub fn group(&self) -> Group {
        self.text("group").parse().unwrap()
    }

    pub fn element(&self, column: &str) -> Element {
        self.group().parse(self.text(column)).unwrap()
    }
}
