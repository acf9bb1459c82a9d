//! Whether a graph has enough vertices for its robots.
//!
//! Robots that stop only on vertices can do all that robots anywhere on the graph can, up to
//! homotopy, when for k robots every path between two vertices of degree other than 2 has at least
//! k - 1 edges and every cycle has at least k + 1 (Prue and Scrimshaw, *Abrams's stable equivalence
//! for graph braid groups*).

use crate::error::{Error, Result, excerpt};

/// The most vertices that an error spells out.
const SHOWN: usize = 12;

/// Names a path or a cycle of a simple graph that is too short for `robots`, if there is one.
///
/// Only chains of vertices of degree 2 need measuring. A cycle made of two or more of them has at
/// least 2(k - 1) edges, and at least 3, which is at least k + 1.
pub(super) fn check(neighbours: &[Vec<usize>], names: &[String], robots: usize) -> Result<()> {
    let is_inner = |vertex: usize| neighbours[vertex].len() == 2;
    let (inner, essential): (Vec<_>, Vec<_>) = (0..neighbours.len()).partition(|&v| is_inner(v));
    let mut visited = vec![false; neighbours.len()];
    // An inner vertex that no chain from an essential one has visited lies on a bare cycle.
    for start in essential.into_iter().chain(inner) {
        if visited[start] && is_inner(start) {
            continue;
        }
        for &second in &neighbours[start] {
            let mut chain = vec![start, second];
            while let [.., previous, last] = chain[..]
                && last != start
                && is_inner(last)
            {
                visited[last] = true;
                let ways = &neighbours[last];
                chain.push(ways[usize::from(ways[0] == previous)]);
            }
            let (kind, needed) = match chain.last() == Some(&start) {
                true => ("cycle", robots.saturating_add(1)),
                false => ("path", robots - 1),
            };
            let edges = chain.len() - 1;
            if edges < needed {
                let shown = chain.iter().take(SHOWN).map(|&v| excerpt(&names[v]));
                return Err(Error::Input(format!(
                    "the graph needs subdividing for {robots} robots: the {kind} `{}{}` has \
                     {edges} edge{} and needs at least {needed}",
                    shown.collect::<Vec<_>>().join(" "),
                    if chain.len() > SHOWN { " …" } else { "" },
                    if edges == 1 { "" } else { "s" },
                )));
            }
        }
    }
    Ok(())
}
