//! A linear-time proof that a braid is not trivial.

use garside_core::letters::exponent_sum;
use garside_core::watch::in_parts;

/// An odd number, and its inverse modulo 2⁶⁴.
const T: u64 = 0x9e37_79b9_7f4a_7c15;
const T_INVERSE: u64 = 0xf1de_83e1_9937_733d;
const _: () = assert!(T.wrapping_mul(T_INVERSE) == 1);

/// Returns false only for a braid that is not trivial: its exponent sum is not 0, or its Burau
/// matrix, evaluated modulo 2⁶⁴, moves one fixed vector.
pub(super) fn may_be_trivial(strands: usize, word: &[i32]) -> bool {
    if exponent_sum(word) != 0 {
        return false;
    }
    let start = (1..=strands as u64).map(|i| i.wrapping_mul(T).rotate_left(29));
    let mut vector: Vec<u64> = start.clone().collect();
    for &letter in in_parts(word).flatten() {
        // σᵢ sends (a, b) to (a + b - ta, ta), and σᵢ⁻¹ sends (b, a) to the mirror image with t⁻¹.
        let i = letter.unsigned_abs() as usize;
        let (first, second) = (i - usize::from(letter > 0), i - usize::from(letter < 0));
        let scaled = vector[first].wrapping_mul(if letter > 0 { T } else { T_INVERSE });
        vector[first] = (vector[first].wrapping_add(vector[second])).wrapping_sub(scaled);
        vector[second] = scaled;
    }
    vector.into_iter().eq(start)
}

#[cfg(test)]
mod tests {
    use super::may_be_trivial;

    use crate::braid::reduce_handles;
    use garside_core::letters::inverse;
    use garside_testing::{Runner, word};

    #[test]
    fn passes_trivial_braids_and_stops_others() {
        let mut runner = Runner::new(1);
        for strands in 3..20 {
            runner.check(word(strands - 1, 200), |x| {
                let mut word = [reduce_handles(&x).unwrap(), inverse(&x).collect()].concat();
                assert!(may_be_trivial(strands, &word));
                let at = word.len().min(50);
                word.splice(at..at, [1, 1, -2, -2]);
                assert!(!may_be_trivial(strands, &word));
            });
        }
    }
}
