//! Elements per second in other groups and structures, beside classical braids of the same rank.
//!
//! In each group, seeded random words are drawn until nine have a set of at least 300 elements, which
//! is enumerated on one thread up to 10,000. A figure is the median of their rates. The *cost* is the
//! time of an element over that of a classical braid.
//!
//! Usage: `cargo bench --bench groups [-- PART ...]`. The parts are `sets`, or a piece of the name of
//! one of its rows; `presentations`, the time to accept or refuse one; and `tables`, small types on
//! tables against the kernels of their families.

#[path = "../tests/common/written.rs"]
mod written;

use std::hint::black_box;
use std::time::Instant;

use garside::{Element, Group, Options, Result, Set, Structure, enumerate};
use garside_core::engine;
use garside_core::structure::{backend::Backend, tabulated::Tabulated};
use garside_core::summit::{Colours, SummitKind};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use written::{artin_monoid, complex_monoid, dual_braid_monoid, matrix};

const SETS: [Set; 3] = [Set::Sss, Set::Uss, Set::Sc];
const SAMPLES: usize = 9;
const FEWEST: u64 = 300;
const MOST: u64 = 10_000;

fn presented(text: &str) -> Result<Group> {
    Group::from_definition("presented", text, Structure::Classical)
}

/// Random words in the first `letters` generators.
fn words(letters: usize, length: usize) -> impl Iterator<Item = Vec<i32>> {
    let mut rng = ChaCha8Rng::seed_from_u64(letters as u64);
    let mut letter = move || rng.random_range(1..=letters as i32) * [1, -1][rng.random_range(0..2)];
    std::iter::repeat_with(move || (0..length).map(|_| letter()).collect())
}

/// The result of some work, and its least time in seconds over five runs.
fn timed<T>(mut work: impl FnMut() -> Result<T>) -> Result<(T, f64)> {
    let (mut result, mut least) = (work()?, f64::INFINITY);
    for _ in 0..5 {
        let started = Instant::now();
        result = black_box(work()?);
        least = least.min(started.elapsed().as_secs_f64());
    }
    Ok((result, least))
}

fn size(x: &Element, set: Set) -> Result<u64> {
    Ok(enumerate(x, set, &Options::new().threads(1).max_size(MOST))?.size())
}

/// Elements per second, on words of twice the rank in the first `letters` generators.
fn rate(group: &Group, letters: usize, rank: usize, set: Set) -> Result<f64> {
    let mut rates = Vec::new();
    for word in words(letters, 2 * rank).take(100_000) {
        let x = group.element(&word)?;
        if size(&x, set)? >= FEWEST {
            let (size, seconds) = timed(|| size(&x, set))?;
            rates.push(size as f64 / seconds);
        }
        if rates.len() == SAMPLES {
            rates.sort_by(f64::total_cmp);
            return Ok(rates[SAMPLES / 2]);
        }
    }
    Ok(f64::NAN)
}

fn sets(is_wanted: impl Fn(&str) -> bool) -> Result<()> {
    use Structure::{Classical, Dual};
    let artin = |name| artin_monoid(&matrix(name));
    // The name, the structure or the presentation, the rank, and the target for the cost.
    let rows = [
        ("artin:D6", Ok(Classical), 6, 20),
        ("artin:E8", Ok(Classical), 8, 20),
        ("dual artin:E7", Ok(Dual), 7, 20),
        ("dual braid:8", Ok(Dual), 7, 20),
        ("dual braid:24", Ok(Dual), 23, 20),
        ("complex:B(3,3,6)", Ok(Classical), 6, 10),
        ("complex:B(4,4,7)", Ok(Classical), 7, 10),
        ("complex:B(3,3,8)", Ok(Classical), 8, 10),
        ("complex:B(8,8,6)", Ok(Classical), 6, 10),
        ("complex:B(3,3,12)", Ok(Classical), 12, 10),
        ("presented A7", Err(artin("braid:8")), 7, 3),
        ("presented D6", Err(artin("artin:D6")), 6, 3),
        ("presented E6", Err(artin("artin:E6")), 6, 3),
        ("presented dual A7", Err(dual_braid_monoid(8)), 7, 3),
        ("presented B(3,3,6)", Err(complex_monoid(3, 6)), 6, 3),
    ];
    println!("Elements per second and cost, for SSS, USS and SC; then the target");
    for (name, definition, rank, target) in rows.into_iter().filter(|row| is_wanted(row.0)) {
        let group = match definition {
            Ok(structure) => Group::named(name.trim_start_matches("dual "), structure)?,
            Err(text) => presented(&text)?,
        };
        let is_dual = name.contains("dual");
        let letters = if is_dual { rank } else { group.generators() };
        print!("{name:20}");
        for set in SETS {
            let ours = rate(&group, letters, rank, set)?;
            let braids = rate(&Group::braid(rank + 1)?, rank, rank, set)?;
            print!("{ours:12.0}{:6.1}", braids / ours);
        }
        println!("{target:6}");
    }
    Ok(())
}

fn presentations() {
    let artin = |name| (name, artin_monoid(&matrix(name)));
    let commuting = |s| (0..128).map(|t| 2 - usize::from(s == t)).collect();
    let commuting: Vec<_> = (0..128).map(commuting).collect();
    for (name, text) in [
        artin("braid:7"),
        artin("braid:8"),
        ("dual braid:12", dual_braid_monoid(12)),
        artin("braid:9"),
        artin("artin:E8"),
        artin("braid:129"),
        ("dual braid:13", dual_braid_monoid(13)),
        ("dual braid:16", dual_braid_monoid(16)),
        ("B(6,6,7)", complex_monoid(6, 7)),
        ("free abelian, 128", artin_monoid(&commuting)),
    ] {
        let started = Instant::now();
        let verdict = presented(&text).map_or_else(|error| error.to_string(), |_| "ready".into());
        let seconds = started.elapsed().as_secs_f64();
        println!("{name:20}{seconds:8.3} s  {verdict}");
    }
}

/// What a corpus asks of a kernel, on 3,000 words of 20 letters.
fn tables() -> Result<()> {
    println!("Time on tables over that on the family's kernel: normal form, sliding, arrows in SC");
    for name in [
        "A2", "A3", "A4", "A5", "B3", "B4", "D4", "D5", "F4", "H3", "I2(7)",
    ] {
        let kernel = engine::without_tables(name.parse()?, Backend::from_environment()?);
        let mut seconds = Vec::new();
        for engine in [engine::tabulated(Tabulated::of(kernel.as_ref())), kernel] {
            let words: Vec<_> = words(engine.generators(), 20).take(3000).collect();
            let element = |word: &Vec<i32>| engine.element(word, usize::MAX);
            let (all, forms) = timed(|| Ok(words.iter().filter_map(element).collect::<Vec<_>>()))?;
            let slide = |x| Some(engine.slide_to_circuit(x, &|| false)?.0);
            let (ends, sliding) = timed(|| Ok(all.iter().filter_map(slide).collect::<Vec<_>>()))?;
            let graph = |y| engine.clone().graph((SummitKind::Sc, Colours::All), &[y]);
            let arrows = || Ok(ends.iter().map(|y| graph(y).arrows(y).len()).sum::<usize>());
            seconds.push([forms, sliding, timed(arrows)?.1]);
        }
        let ratios = [0, 1, 2].map(|at| format!("{:8.2}", seconds[0][at] / seconds[1][at]));
        println!("{name:20}{}", ratios.concat());
    }
    Ok(())
}

fn main() -> Result<()> {
    let parts: Vec<_> = (std::env::args().skip(1).filter(|part| part != "--bench")).collect();
    let has = |name: &str| parts.is_empty() || parts.iter().any(|part| part == name);
    sets(|row| has("sets") || parts.iter().any(|part| row.contains(part)))?;
    if has("presentations") {
        presentations();
    }
    if has("tables") {
        tables()?;
    }
    Ok(())
}
