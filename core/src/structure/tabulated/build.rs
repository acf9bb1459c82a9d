//! Deriving all tables from that of the products.

use super::{Codes, DIGIT, FEW, NONE, Pairs, Tabulated};
use crate::structure::Garside;
use crate::watch;

/// With fewer atoms in Δ, the mirror image of an operation is not worth its table.
const LONG_DELTA: usize = 12;

/// An element is short with less than this percentage of the atoms of Δ, and long if it lacks less.
const SHORT: usize = 45;

impl Tabulated {
    /// Takes the divisors of Δ in a Garside monoid, numbered from the identity so that each comes
    /// after its prefixes. `products[s * generators + g]` is s times generator g, or [`NONE`].
    pub fn new(generators: usize, products: &[u32]) -> Self {
        // Seven tables of that size at most, of which one has pairs.
        watch::need(products.len(), size_of::<[u32; 8]>());
        let count = products.len() / generators;
        let later = &products[generators..];
        let is_atom = |&g: &usize| {
            watch::spend(count);
            !products[..g].contains(&products[g]) && !later.contains(&products[g])
        };
        let letters: Vec<usize> = (0..generators).filter(is_atom).collect();
        let atoms = letters.len();
        // A breadth-first search meets the elements in the order of their least words.
        let (mut given, mut numbers) = (vec![0], vec![NONE; count]);
        numbers[0] = 0;
        let mut times = Vec::with_capacity(count * atoms);
        for s in 0..count {
            watch::spend(atoms);
            for &g in &letters {
                let product = products[given[s] * generators + g] as usize;
                if numbers.get(product) == Some(&NONE) {
                    numbers[product] = given.len() as u32;
                    given.push(product);
                }
                times.push(numbers.get(product).copied().unwrap_or(NONE));
            }
        }
        let mut without_suffix = vec![NONE; times.len()];
        for (at, &product) in times.iter().enumerate().filter(|entry| *entry.1 != NONE) {
            without_suffix[product as usize * atoms + at % atoms] = (at / atoms) as u32;
        }
        let defined = |row: &[u32]| {
            row.iter()
                .rfold(0, |bits, &s| bits << 1 | u128::from(s != NONE))
        };
        let mut table = Self {
            atoms,
            delta: numbers[count - 1],
            tau_order: 1,
            generators: products[..generators]
                .iter()
                .map(|&s| numbers[s as usize])
                .collect(),
            letters: letters.iter().map(|&g| g as i32 + 1).collect(),
            extensions: times.chunks(atoms).map(defined).collect(),
            suffixes: without_suffix.chunks(atoms).map(defined).collect(),
            after_atom: vec![0; times.len()],
            under_atom: vec![0; times.len()],
            before_atom: Vec::new(),
            few: Vec::new(),
            few_steps: Vec::new(),
            short: 0,
            long: NONE,
            times,
            without_suffix,
            last: vec![(0, 0); count],
            prefixes: vec![0; count],
            first: vec![(0, 0); count],
            right_complements: vec![0; count],
            left_complements: vec![0; count],
            twists: Vec::new(),
            lengths: vec![0; count],
            pairs: Pairs::default(),
            codes: Codes::default(),
        };
        table.find_complements();
        table.find_joins(&numbers, &given);
        table.find_twists();
        table.condense();
        // Where relations change lengths, a suffix may have a greater number. Here each comes first.
        let complement = |s| table.right_complement(s);
        let after_suffixes: Vec<u32> = numbers.iter().rev().map(complement).collect();
        for &s in &after_suffixes[1..] {
            table.lengths[s as usize] = 1 + table.lengths[table.first[s as usize].1 as usize];
        }
        table.pairs = Pairs::new(&table, &after_suffixes);
        let length = table.length(&table.delta);
        if length >= LONG_DELTA {
            let all: Vec<u32> = (0..count as u32).collect();
            let shorter = |bound| all.partition_point(|s| table.length(s) < bound) as u32;
            (table.short, table.long) = (
                shorter(length * SHORT / 100),
                shorter(length * (100 - SHORT) / 100 + 1),
            );
            table.find_left_joins(&numbers, &given);
        }
        table
    }

    fn find_complements(&mut self) {
        for s in 0..self.count() {
            // Any way from s up to Δ spells ∂s.
            let (mut reached, mut complement) = (s as u32, 0);
            while let atoms @ 1.. = self.extensions[reached as usize] {
                watch::spend(1);
                reached = self.times[self.at(reached, atoms.trailing_zeros())];
                complement = self.times[self.at(complement, atoms.trailing_zeros())];
            }
            self.right_complements[s] = complement;
            self.left_complements[complement as usize] = s as u32;
            self.prefixes[complement as usize] = self.extensions[s];
        }
        for s in 1..self.count() {
            let atom = self.prefixes[s].trailing_zeros();
            self.first[s] = (atom, self.without_prefix(atom, s as u32));
            let atom = self.suffixes[s].trailing_zeros();
            self.last[s] = (atom, self.without_suffix[self.at(s as u32, atom)]);
        }
    }

    /// Unless a divides s, s ∨ a is the least of the elements sc ∨ a. `upwards` lists the elements
    /// after their prefixes, and `heights` is its inverse.
    fn find_joins(&mut self, upwards: &[u32], heights: &[usize]) {
        let (mut joins, mut covers) = (vec![0; self.times.len()], Vec::new());
        for &s in upwards.iter().rev() {
            watch::spend(self.atoms);
            covers.clear();
            let row = (0..self.atoms as u32).map(|c| (c, self.times[self.at(s, c)]));
            covers.extend(row.filter(|cover| cover.1 != NONE));
            for atom in 0..self.atoms as u32 {
                let (at, mut join) = (self.at(s, atom), s);
                if self.prefixes[s as usize] >> atom & 1 == 0 {
                    let height = |cover: &&(u32, u32)| joins[self.at(cover.1, atom)];
                    let &(c, above) = covers.iter().min_by_key(height).expect("atoms divide Δ");
                    join = upwards[joins[self.at(above, atom)] as usize];
                    // s\a = c·t for t = sc\a, and ct = ∂(∂⁻¹t·c⁻¹).
                    let before = self.left_complement(&self.under_atom[self.at(above, atom)]);
                    self.under_atom[at] =
                        self.right_complement(&self.without_suffix[self.at(before, c)]);
                }
                joins[at] = heights[join as usize] as u32;
                self.after_atom[at] = self.without_prefix(atom, join);
            }
        }
    }

    /// The least common left multiple of ∂y and an atom a is ∂(y ∧ ∂⁻¹a). Unless a ends ∂y, that meet
    /// is the greatest of those for the elements yc⁻¹.
    fn find_left_joins(&mut self, upwards: &[u32], heights: &[usize]) {
        let (mut meets, mut covered) = (vec![0; self.times.len()], Vec::<u32>::new());
        self.before_atom = vec![0; self.times.len()];
        for &y in upwards {
            watch::spend(self.atoms);
            covered.clear();
            let row = &self.without_suffix[self.at(y, 0)..][..self.atoms];
            covered.extend(row.iter().filter(|&&below| below != NONE));
            let s = self.right_complement(&y);
            for atom in 0..self.atoms as u32 {
                let meet = match self.suffixes[s as usize] >> atom & 1 {
                    1 => heights[y as usize] as u32,
                    _ => (covered.iter())
                        .fold(0, |most, &below| meets[self.at(below, atom)].max(most)),
                };
                meets[self.at(y, atom)] = meet;
                let (at, join) = (
                    self.at(s, atom),
                    self.right_complement(&upwards[meet as usize]),
                );
                self.before_atom[at] = self.without_suffix[self.at(join, atom)];
            }
        }
    }

    fn find_twists(&mut self) {
        let after = |outer: &[u32], inner: &[u32]| -> Vec<u32> {
            inner.iter().map(|&s| outer[s as usize]).collect()
        };
        let mut step = after(&self.right_complements, &self.right_complements);
        for atom in 1..=self.atoms as u32 {
            let others =
                std::iter::successors(Some(step[atom as usize]), |&s| Some(step[s as usize]));
            let period = 1 + others.take_while(|&s| s != atom).count();
            self.tau_order *= period / crate::gcd(self.tau_order, period);
        }
        let mut greatest = self.tau_order - 1;
        while greatest > 0 {
            let mut powers = vec![(0..self.count() as u32).collect::<Vec<_>>()];
            for digit in 0..greatest.min((1 << DIGIT) - 1) {
                powers.push(after(&step, &powers[digit]));
            }
            step = after(&step, &powers[powers.len() - 1]);
            self.twists.push(powers);
            greatest >>= DIGIT;
        }
    }

    fn condense(&mut self) {
        if self.atoms <= FEW && self.count() <= 1 << (32 - FEW) {
            let sets = self.extensions.iter().zip(&self.prefixes);
            self.few = sets.map(|(&a, &b)| [a as u16, b as u16]).collect();
            let entry = |s: u32, side: usize| {
                (self.few.get(s as usize)).map_or(0, |sets| s << FEW | u32::from(sets[side]))
            };
            let steps = self.times.iter().zip(&self.after_atom);
            self.few_steps = steps.map(|(&a, &b)| [entry(a, 0), entry(b, 1)]).collect();
        }
    }
}
