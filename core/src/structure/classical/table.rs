//! Scalar work on the table of a permutation, shared by all back ends.

/// A position of a strand.
pub(super) trait Position: Copy + Ord + Default + Into<usize> {
    fn new(position: usize) -> Self;
}

impl Position for u8 {
    #[inline(always)]
    fn new(position: usize) -> Self {
        position as u8
    }
}

impl Position for u16 {
    #[inline(always)]
    fn new(position: usize) -> Self {
        position as u16
    }
}

/// The bits of one position in a packed permutation.
pub(crate) const fn bits(strands: usize) -> usize {
    if strands <= 16 {
        4
    } else {
        (strands - 1).ilog2() as usize + 1
    }
}

/// The words of a packed permutation.
pub(crate) fn packed_words(strands: usize) -> usize {
    (strands * bits(strands)).div_ceil(64)
}

/// Writes the positions one after another, from the lowest bit of the first word.
pub(super) fn pack<P: Position>(end: &[P], words: &mut [u64]) {
    let bits = bits(end.len());
    let (mut pending, mut filled, mut next) = (0u128, 0, 0);
    for &position in end {
        pending |= (position.into() as u128) << filled;
        filled += bits;
        if filled >= 64 {
            words[next] = pending as u64;
            (pending, filled, next) = (pending >> 64, filled - 64, next + 1);
        }
    }
    if filled > 0 {
        words[next] = pending as u64;
    }
}

/// Fills both tables from a code that [`pack`] wrote.
pub(super) fn unpack<P: Position>(words: &[u64], end: &mut [P], start: &mut [P]) {
    let (bits, last) = (bits(end.len()), end.len() - 1);
    for (strand, slot) in end.iter_mut().enumerate() {
        let position = position(words, bits, strand).min(last);
        *slot = P::new(position);
        start[position] = P::new(strand);
    }
}

/// Sorts the table by crossing the leftmost descent each time, and names the crossings.
pub(super) fn decompose<P: Position>(end: &mut [P], mut atom: impl FnMut(usize)) {
    for newest in 1..end.len() {
        let mut at = newest;
        while at > 0 && end[at - 1] > end[at] {
            end.swap(at - 1, at);
            at -= 1;
            atom(at);
        }
    }
}

/// The number of crossings.
pub(super) fn inversions<P: Position>(end: &[P]) -> usize {
    if end.len() <= 128 {
        let later_and_lower = |i: usize| end[i + 1..].iter().filter(|&&e| e < end[i]).count();
        return (0..end.len()).map(later_and_lower).sum();
    }
    // The positions that later strands end at, as bits.
    let (mut later, mut crossings) = (vec![0_u64; end.len().div_ceil(64)], 0);
    for &position in end.iter().rev() {
        let (word, bit) = (position.into() / 64, 1 << (position.into() % 64));
        let lower: u32 = later[..word].iter().map(|bits| bits.count_ones()).sum();
        crossings += (lower + (later[word] & (bit - 1)).count_ones()) as usize;
        later[word] |= bit;
    }
    crate::watch::spend(end.len() * later.len() / 8);
    crossings
}

/// Whether [`pack`] writes these words for some permutation.
pub(crate) fn is_code(strands: usize, words: &[u64]) -> bool {
    let bits = bits(strands);
    if words.len() != packed_words(strands) {
        return false;
    }
    let spare = 64 * words.len() - strands * bits;
    let (mut narrow, mut wide) = ([0_u64; 2], Vec::new());
    let seen = if strands <= 128 {
        &mut narrow[..]
    } else {
        wide.resize(strands.div_ceil(64), 0);
        &mut wide[..]
    };
    let is_new = |strand| {
        let position = position(words, bits, strand);
        position < strands && {
            let (word, bit) = (&mut seen[position / 64], 1 << (position % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        }
    };
    words[words.len() - 1].leading_zeros() as usize >= spare && (0..strands).all(is_new)
}

/// The entry of a strand in a code.
#[inline(always)]
pub(crate) fn position(words: &[u64], bits: usize, strand: usize) -> usize {
    let (word, shift) = (strand * bits / 64, strand * bits % 64);
    let mut code = words[word] >> shift;
    if shift + bits > 64 {
        code |= words[word + 1] << (64 - shift);
    }
    code as usize & ((1 << bits) - 1)
}
