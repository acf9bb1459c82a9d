//! The cost of the search itself, on a graph whose arrows are nearly free.
//!
//! `cargo bench -p garside-jobs --bench search -- [SITES [THREADS [MEBIBYTES]]]`

use std::time::Instant;

use garside_jobs::{Arrows, Goal, Graph, Settings, search};

/// Half of the sites of a ring are occupied, and an arrow moves one particle to the next site if it
/// is free. This resembles the ultra summit graph of a periodic braid.
struct Ring {
    sites: u32,
}

impl Graph for Ring {
    fn key_words(&self) -> usize {
        2
    }

    fn expand(&self, _side: usize, keys: &[u64], out: &mut Arrows) {
        let last = self.sites - 1;
        for &[state, _] in keys.as_chunks().0 {
            let mut movable = state & !(state >> 1 | (state & 1) << last);
            while movable != 0 {
                let from = movable & movable.wrapping_neg();
                let target = state ^ from ^ if from >> last == 1 { 1 } else { from << 1 };
                out.targets().extend_from_slice(&[target, !target]);
                movable ^= from;
            }
            out.close_vertex(1);
        }
    }
}

fn main() -> Result<(), garside_jobs::Error> {
    let numbers: Vec<u64> = std::env::args()
        .filter_map(|text| text.parse().ok())
        .collect();
    let sites = numbers
        .first()
        .map_or(25, |&sites| sites.clamp(2, 63) as u32);
    let settings = Settings {
        threads: Some(numbers.get(1).map_or(1, |&threads| threads as usize)),
        memory: numbers.get(2).map(|mebibytes| mebibytes << 20),
        ..Settings::default()
    };
    let state = (1 << (sites / 2)) - 1;
    let goal = Goal::Enumerate {
        root: vec![state, !state],
    };
    let (started, mut runs) = (Instant::now(), 0);
    let found = loop {
        let found = search(&Ring { sites }, &goal, &settings)?;
        runs += 1;
        if started.elapsed().as_millis() > 300 {
            break found;
        }
    };
    let seconds = started.elapsed().as_secs_f64() / f64::from(runs);
    println!(
        "{} vertices, {} arrows, {seconds:.7} s, {:.1} ns per arrow",
        found.size(),
        found.arrows(),
        1e9 * seconds / found.arrows() as f64
    );
    Ok(())
}
