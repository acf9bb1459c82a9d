//! What this machine can do at best: hashing distinct two-word keys and inserting them in batches
//! into the table that removes duplicates, grown beforehand, with nothing else going on.
//!
//! `cargo bench -p garside-jobs --bench inserts -- [KEYS]`. The default is the number of orbits in
//! USS(ε) on 24 strands.

#![allow(
    dead_code,
    reason = "only the table is wanted from the crate's private modules"
)]

#[macro_use]
#[path = "../src/entry.rs"]
mod entry;
#[path = "../src/visited/pending.rs"]
mod pending;

use std::time::Instant;

const WIDTH: usize = entry::KEY + 2;
const BATCH: u64 = 1024;

fn fill(table: &mut pending::Pending, keys: u64) {
    let mut batch = Vec::new();
    for first in (0..keys).step_by(BATCH as usize) {
        batch.clear();
        for number in first..keys.min(first + BATCH) {
            let key = [number, !number];
            batch.extend_from_slice(&[entry::hash(&key), 0, key[0], key[1]]);
        }
        table.absorb(&batch, WIDTH, 0);
    }
    assert_eq!(table.len() as u64, keys);
}

fn main() {
    let keys = std::env::args().find_map(|text| text.parse().ok());
    let keys = keys.unwrap_or(23_068_672);
    let mut table = pending::Pending::default();
    fill(&mut table, keys);
    table.drain(&mut Vec::new(), WIDTH);
    let started = Instant::now();
    fill(&mut table, keys);
    let nanos = started.elapsed().as_nanos() as f64 / keys as f64;
    println!("{keys} keys, {nanos:.1} ns per insert");
}
