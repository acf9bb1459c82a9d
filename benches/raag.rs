//! Right-angled Artin groups: letters per second, and time and memory per letter as words grow.
//!
//! `cargo bench --bench raag -- [speed | scaling]`. What is timed is a whole call of
//! `Raag::conjugate` on two conjugate words, with the check of its conjugator, unless a column says
//! otherwise. Letters are those of both words. Each row of `scaling` runs in a process of its own,
//! so that its peak memory can be read; that needs Linux.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use garside::raag::Raag;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SHAPES: [&str; 4] = ["random", "long power", "long conjugator", "nearly periodic"];

/// A group in which few pairs do not commute (a path), half of them, or nine in ten.
fn group(rank: usize, density: &str) -> Raag {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let share = if density == "dense" { 0.1 } else { 0.5 };
    let commute: Vec<bool> = (0..rank * rank).map(|_| rng.random_bool(share)).collect();
    let commute = |i: usize, j: usize| match density {
        "sparse" => j - i > 1,
        _ => commute[(i - 1) * rank + j - 1],
    };
    Raag::new(rank, commute).unwrap()
}

/// Two conjugate words with about `letters` letters between them.
fn pair(group: &Raag, shape: &str, letters: usize) -> [Vec<i32>; 2] {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let rank = group.names().len() as i32;
    let mut random = |length: usize| -> Vec<i32> {
        let mut letter = || rng.random_range(1..=rank) * [1, -1][rng.random_range(0..2)];
        (0..length).map(|_| letter()).collect()
    };
    let root = group.class_key(&random(50)).unwrap();
    let power = || root.repeat(letters / 2 / root.len());
    let x = match shape {
        "random" => random(letters / 2),
        "long power" => power(),
        "nearly periodic" => [power(), vec![root[0]]].concat(),
        _ => {
            return [(); 2].map(|()| {
                let c = random(letters / 4);
                let inverse: Vec<i32> = c.iter().rev().map(|&letter| -letter).collect();
                [&inverse[..], &root, &c].concat()
            });
        }
    };
    let mut y = x.clone();
    y.rotate_left(x.len() / 3);
    [x, y]
}

/// The least time of some runs, in seconds.
fn best_of<T>(runs: usize, work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::INFINITY, f64::min)
}

fn speed() {
    println!("million letters a second, on random words of 10^6 letters");
    println!("generators  density  equal  normal form  conjugate");
    for rank in [10, 100, 1000] {
        for density in ["sparse", "half", "dense"] {
            let group = group(rank, density);
            let [x, y] = pair(&group, "random", 2_000_000);
            let equal = 2.0 / best_of(3, || group.equal(&x, &y).unwrap());
            let normal = 1.0 / best_of(3, || group.normal_form(&x).unwrap());
            let conjugate = 2.0 / best_of(3, || group.conjugate(&x, &y).unwrap().unwrap());
            println!("{rank:>10}  {density:>7}  {equal:>5.0}  {normal:>11.0}  {conjugate:>9.1}");
        }
    }
}

/// A line of `/proc/self/status`, in bytes.
fn memory(key: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix(key));
    let kib = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
    kib.unwrap_or(f64::NAN) * 1024.0
}

/// Prints nanoseconds and bytes per letter. The bytes include the words themselves.
fn measure(shape: &str, letters: usize) {
    let group = group(10, "half");
    // Load the code first, so that it does not count as memory.
    let [x, y] = pair(&group, shape, 1000);
    group.conjugate(&x, &y).unwrap();
    let before = memory("VmRSS:");
    let [x, y] = pair(&group, shape, letters);
    let letters = (x.len() + y.len()) as f64;
    let seconds = best_of(5, || group.conjugate(&x, &y).unwrap().unwrap());
    let bytes = memory("VmHWM:") - before;
    println!("{} {}", seconds * 1e9 / letters, bytes / letters);
}

fn scaling() {
    println!("ns and bytes per letter at 10^5, 10^6 and 10^7 letters, on 10 generators");
    for shape in SHAPES {
        let rows = ["100000", "1000000", "10000000"].map(|letters| {
            let mut child = Command::new(std::env::current_exe().unwrap());
            let output = child.args(["measure", shape, letters]).output().unwrap();
            assert!(output.status.success(), "{output:?}");
            let text = String::from_utf8(output.stdout).unwrap();
            let figures = text.split_whitespace().map(|word| word.parse().unwrap());
            figures.collect::<Vec<f64>>()
        });
        print!("{shape:<16}");
        for (column, unit) in ["ns", "bytes"].into_iter().enumerate() {
            let [small, middle, large] = rows.each_ref().map(|row| row[column]);
            let growth = large / small;
            print!("  {small:>5.1} {middle:>5.1} {large:>5.1} {unit} (x{growth:.2})");
        }
        println!();
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|a| a != "--bench")
        .collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["measure", shape, letters] => measure(shape, letters.parse().unwrap()),
        ["speed"] => speed(),
        ["scaling"] => scaling(),
        _ => {
            speed();
            scaling();
        }
    }
}
