//! Conjugacy of periodic braids on the grid of Tables 1 and 2 of Birman, Gebhardt and
//! González-Meneses, *Conjugacy in Garside groups III*, extended to 200 strands.
//!
//! Each element is δᵏ or εᵏ conjugated by a product of c random simple braids. The time is that of
//! `conjugate` from it back to the power, which includes spelling and checking the conjugator.
//!
//! Usage: `cargo bench --bench periodic [-- C ...]`

use std::time::{Duration, Instant};

use garside::{Element, Group, Options, Result, conjugate};
use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

const STRANDS: [usize; 8] = [5, 7, 10, 15, 20, 50, 100, 200];
const POWERS: [usize; 11] = [1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12];

/// A cell takes the paper's 100 elements, or as many as fit in this time.
const CELL_TIME: Duration = Duration::from_millis(100);

/// The simple braid of a uniformly random permutation.
fn random_simple(group: &Group, rng: &mut ChaCha8Rng) -> Result<Element> {
    let mut strands: Vec<_> = (0..=group.generators()).collect();
    strands.shuffle(rng);
    let mut word = Vec::new();
    for end in 1..strands.len() {
        let mut at = end;
        while at > 0 && strands[at - 1] > strands[at] {
            strands.swap(at - 1, at);
            word.push(at as i32);
            at -= 1;
        }
    }
    group.element(&word)
}

/// The mean seconds to find a conjugator to `target` from a conjugate by c of the `simples`.
fn cell(target: &Element, simples: &[Element], c: usize, rng: &mut ChaCha8Rng) -> Result<f64> {
    let options = Options::new().threads(1);
    let (mut spent, mut count) = (Duration::ZERO, 0);
    while count < 100 && spent < CELL_TIME {
        let mut z = target.group().identity();
        for _ in 0..c {
            z = z.product(simples.choose(rng).expect("there are simple braids"))?;
        }
        let x = target.conjugated_by(&z)?;
        let started = Instant::now();
        assert!(conjugate(&x, target, &options)?.is_conjugate());
        spent += started.elapsed();
        count += 1;
    }
    Ok(spent.as_secs_f64() / f64::from(count))
}

/// The slope of the least-squares line through points on logarithmic axes.
fn exponent(points: &[(usize, f64)]) -> f64 {
    let logs: Vec<_> = points
        .iter()
        .map(|&(n, t)| ((n as f64).ln(), t.ln()))
        .collect();
    let mean = logs.iter().map(|point| point.0).sum::<f64>() / logs.len() as f64;
    let covariance: f64 = logs.iter().map(|(x, y)| (x - mean) * y).sum();
    covariance / logs.iter().map(|(x, _)| (x - mean).powi(2)).sum::<f64>()
}

fn table(c: usize) -> Result<()> {
    let mut rng = ChaCha8Rng::seed_from_u64(c as u64);
    let mut pools = Vec::new();
    for strands in STRANDS {
        let group = Group::braid(strands)?;
        let pool = (0..250).map(|_| random_simple(&group, &mut rng));
        pools.push(pool.collect::<Result<Vec<_>>>()?);
    }
    let header = STRANDS.map(|strands| format!("{strands:>9}")).concat();
    println!("c = {c}: milliseconds per element, then e in time ∝ n^e from 20 strands on");
    println!("      n{header}");
    for (name, start) in [("δ", &[][..]), ("ε", &[1])] {
        for k in POWERS {
            print!("{name}^{k:<5}");
            let mut points = Vec::new();
            for (strands, simples) in STRANDS.into_iter().zip(&pools) {
                if 2 * k > strands {
                    print!("{:9}", "");
                    continue;
                }
                let word = start.iter().copied().chain((1..strands as i32).rev());
                let root = simples[0].group().element(&word.collect::<Vec<_>>())?;
                let seconds = cell(&root.pow(k as i64)?, simples, c, &mut rng)?;
                print!("{:9.3}", 1e3 * seconds);
                points.extend((strands >= 20).then_some((strands, seconds)));
            }
            println!("{:7.1}", exponent(&points));
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut lengths: Vec<usize> = std::env::args().filter_map(|a| a.parse().ok()).collect();
    if lengths.is_empty() {
        lengths = vec![10, 250];
    }
    lengths.into_iter().try_for_each(table)
}
