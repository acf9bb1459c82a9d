//! Algorithm 1 of the sliding paper: from any element to a sliding circuit.

use crate::form::{NormalForm, preferred_prefix};
use crate::structure::{Garside, accelerated};
use crate::watch::need;

/// Slidings between two looks at the clock.
const STOP_INTERVAL: usize = 32;

/// The first element of the sliding trajectory of x that lies on a circuit, and the conjugator from
/// x to it. Since SC ⊆ USS ⊆ SSS, it serves all three sets. Gives up once `stopped` says so.
///
/// The repetition is found by Brent's method, so only the prefixes of the trajectory are kept.
#[allow(clippy::type_complexity)]
pub(crate) fn slide_to_circuit<G: Garside>(
    g: &G,
    mut x: NormalForm<G::Simple>,
    stopped: &dyn Fn() -> bool,
) -> Option<(NormalForm<G::Simple>, NormalForm<G::Simple>)> {
    accelerated!(g, {
        let mut prefixes = Vec::with_capacity(16);
        let (mut mark, mut marked_at) = (x.clone(), 0);
        // The factors before `start` have been used up, and `entry` slidings lead to the circuit.
        let (mut start, mut entry) = (0, None);
        // Once x has come round, the slidings that take it on to where it entered.
        let mut ahead = 0;
        loop {
            let prefix = preferred_prefix(g, &x.factors[start..], x.inf);
            if g.is_identity(&prefix) || entry.is_some() && ahead == 0 {
                break;
            }
            x.cycle_after(g, &mut start, &prefix);
            if entry.is_some() {
                ahead -= 1;
                continue;
            }
            prefixes.push(prefix);
            let steps = prefixes.len();
            if x.inf == mark.inf && x.factors[start..] == mark.factors {
                // Equal elements reached by equal prefixes came from equal elements.
                let (period, mut first) = (steps - marked_at, marked_at);
                while first > 0 && prefixes[first - 1] == prefixes[first - 1 + period] {
                    first -= 1;
                }
                (entry, ahead) = (
                    Some(first),
                    (period - (marked_at - first) % period) % period,
                );
            } else if steps > 2 * marked_at {
                x.factors.drain(..std::mem::take(&mut start));
                mark.clone_from(&x);
                marked_at = steps;
            }
            if steps % STOP_INTERVAL == 0 {
                need(3 * (steps + mark.factors.len()), g.simple_bytes());
                if stopped() {
                    return None;
                }
            }
        }
        x.factors.drain(..start);
        prefixes.truncate(entry.unwrap_or(usize::MAX));
        let mut conjugator = NormalForm::with_room(prefixes.len().min(16));
        for prefix in &prefixes {
            conjugator.push(g, prefix);
        }
        Some((x, conjugator))
    })
}
