//! The invariants of a conjugacy class that can be read off any word: exponent sum and cycle type.

use garside_core::letters::exponent_sum;

use crate::error::Result;
use crate::group::{Group, Structure};
use crate::notation::{Piece, Word};

impl Group {
    /// The number of generators in a word less the number of inverses, with Δ and δ spelled out.
    /// It is `None` outside the Artin groups, where a relation may change it.
    ///
    /// ```
    /// let b4 = garside::Group::braid(4)?;
    /// assert_eq!(b4.exponent_sum(&"D -1 -2".parse()?)?, Some(4));
    /// # Ok::<(), garside::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the word belongs to another group.
    pub fn exponent_sum(&self, word: &Word) -> Result<Option<i128>> {
        self.admit(word)?;
        if self.strands().is_none() && self.generator_classes().is_none() {
            return Ok(None);
        }
        let length = |structure| match (self.strands().map(|n| n as i128), structure) {
            (Some(n), Structure::Classical) => Ok(n * (n - 1) / 2),
            (Some(n), Structure::Dual) => Ok(n - 1),
            (None, _) => self
                .garside_power(structure, 1)?
                .word()
                .map(|word| exponent_sum(&word)),
        };
        let sum = |piece| match piece {
            Piece::Letters(letters) => Ok(exponent_sum(letters)),
            Piece::HalfTwists(power) => Ok(i128::from(power) * length(Structure::Classical)?),
            Piece::Rotations(power) => Ok(i128::from(power) * length(Structure::Dual)?),
        };
        word.pieces().map(sum).sum::<Result<_>>().map(Some)
    }

    /// The lengths of the cycles of a braid's permutation, longest first. There is one for each
    /// component of its closure. It is `None` outside the braid groups.
    ///
    /// ```
    /// let b4 = garside::Group::braid(4)?;
    /// assert_eq!(b4.cycle_type(&"2 -3".parse()?)?, Some(vec![3, 1]));
    /// # Ok::<(), garside::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the word belongs to another group.
    pub fn cycle_type(&self, word: &Word) -> Result<Option<Vec<usize>>> {
        self.admit(word)?;
        let Some(strands) = self.strands() else {
            return Ok(None);
        };
        let mut origin: Vec<usize> = (0..strands).collect();
        for piece in word.pieces() {
            match piece {
                Piece::Letters(letters) => {
                    let indices = letters.iter().map(|letter| letter.unsigned_abs() as usize);
                    indices.for_each(|i| origin.swap(i - 1, i));
                }
                Piece::HalfTwists(power) if power % 2 == 0 => {}
                Piece::HalfTwists(_) => origin.reverse(),
                Piece::Rotations(power) => {
                    origin.rotate_right(power.rem_euclid(strands as i64) as usize)
                }
            }
        }
        let mut lengths = Vec::new();
        for start in 0..strands {
            let (mut at, mut length) = (start, 0);
            while origin[at] < strands {
                (at, length) = (std::mem::replace(&mut origin[at], strands), length + 1);
            }
            lengths.extend((length > 0).then_some(length));
        }
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        Ok(Some(lengths))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Group, Printer, Random, Word};

    #[test]
    fn powers_of_the_garside_elements_count_as_their_words_do() {
        let mut random = Random::new(4);
        for (round, name) in (0..120).zip(
            ["braid:2", "braid:5", "braid:6", "artin:B3", "artin:D4"]
                .iter()
                .cycle(),
        ) {
            let group: Group = name.parse().unwrap();
            let mut part = || Printer::default().word(&random.word(group.generators(), 4).unwrap());
            let text = format!(
                "({}) D^{} ({}) delta^{} ({})",
                part(),
                round % 7 - 3,
                part(),
                round % 17 - 8,
                part()
            );
            let word = Word::parse(&text).unwrap();
            let spelled = group.evaluate(&word).unwrap().word().unwrap();
            let sum = spelled
                .iter()
                .map(|letter| i128::from(letter.signum()))
                .sum();
            assert_eq!(
                group.exponent_sum(&word).unwrap(),
                Some(sum),
                "{name} {text}"
            );
            let lengths = group.strands().map(|strands| {
                let mut lengths: Vec<_> = crate::notation::bands::cycles(strands, &spelled)
                    .iter()
                    .map(Vec::len)
                    .collect();
                lengths.sort_by(|a, b| b.cmp(a));
                lengths
            });
            assert_eq!(group.cycle_type(&word).unwrap(), lengths, "{name} {text}");
        }
    }
}
