//! Tables that stand in for a small built-in kernel, and keep its codes.

use super::{NONE, Tabulated};
use crate::engine::Engine;
use crate::simple::{Extremes, Operation};

/// The code of each simple element, and the way back.
#[derive(Default)]
pub(super) struct Codes {
    /// It is empty where a simple element is its own code.
    codes: Vec<u64>,
    /// A hash table of the elements, by their codes. Empty slots hold [`NONE`].
    slots: Vec<u32>,
    shift: u32,
}

impl Codes {
    fn new(codes: Vec<u64>) -> Self {
        let homes = (8 * codes.len()).next_power_of_two();
        let mut all = Self {
            slots: vec![NONE; homes + codes.len()],
            shift: 64 - homes.ilog2(),
            codes,
        };
        for s in 0..all.codes.len() {
            let home = all.home(all.codes[s]);
            let free = all.slots[home..].iter().position(|&slot| slot == NONE);
            all.slots[home + free.expect("there is a slot for each past the last home")] = s as u32;
        }
        all
    }

    #[inline(always)]
    fn home(&self, code: u64) -> usize {
        (code.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }

    #[inline(always)]
    pub(super) fn pack(&self, s: u32) -> u64 {
        self.codes.get(s as usize).copied().unwrap_or(s.into())
    }

    /// What is no code gives any of `count` elements.
    #[inline(always)]
    pub(super) fn unpack(&self, code: u64, count: usize) -> u32 {
        if self.codes.is_empty() {
            return code.min(count as u64 - 1) as u32;
        }
        let mut at = self.home(code);
        loop {
            match self.codes.get(self.slots[at] as usize) {
                Some(&other) if other == code => return self.slots[at],
                Some(_) => at += 1,
                None => return 0,
            }
        }
    }
}

impl Tabulated {
    /// The tables of a kernel whose generators are its atoms, and whose codes are one word long. They give
    /// the same results and the same codes.
    pub fn of(engine: &dyn Engine) -> Self {
        let Extremes { identity, delta } = Extremes::of(engine);
        let atoms: Vec<_> = (0..engine.atoms())
            .map(|atom| engine.atom_or_delta(Some(atom)))
            .collect();
        let mut numbers = foldhash::HashMap::from_iter([(identity[0], 0)]);
        let (mut codes, mut products) = (identity, Vec::new());
        while let Some(&s) = codes.get(products.len() / atoms.len()) {
            let mut complement = [delta[0]];
            engine.simple(Operation::LeftQuotient, &[s], &mut complement);
            let extensions = engine.prefix_atoms(&complement, 0);
            for (number, atom) in atoms.iter().enumerate() {
                if extensions >> number & 1 == 0 {
                    products.push(NONE);
                    continue;
                }
                let mut product = [atom[0]];
                engine.simple(Operation::Product, &[s], &mut product);
                products.push(*numbers.entry(product[0]).or_insert_with(|| {
                    codes.push(product[0]);
                    codes.len() as u32 - 1
                }));
            }
        }
        // That search is the one by which the tables number their elements.
        Self {
            codes: Codes::new(codes),
            ..Self::new(atoms.len(), &products)
        }
    }
}
