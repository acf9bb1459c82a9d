use garside_testing::{Runner, word};

use crate::engine::{self, Engine};
use crate::simple::Operation;
use crate::structure::backend::Backend;
use crate::structure::coxeter::Type;
use crate::summit::{Colours, SummitKind};

const TYPES: [&str; 11] = [
    "A2", "A3", "A4", "B2", "B3", "B4", "D4", "F4", "H3", "I2(7)", "I2(128)",
];

fn factors(engine: &dyn Engine, x: &crate::form::Packed) -> Vec<Vec<i32>> {
    let mut all = Vec::new();
    engine.spell_factors(x, &mut |factor| all.push(factor.to_vec()));
    engine.spell_right_factors(x, &mut |factor| all.push(factor.to_vec()));
    all
}

#[test]
fn tables_give_the_codes_and_words_of_the_kernels_that_they_stand_for() {
    for kind in TYPES.map(|name| name.parse::<Type>().unwrap()) {
        let engines = [
            engine::classical(kind, Backend::Portable),
            engine::without_tables(kind, Backend::Portable),
        ];
        assert!(engines[0].factor_bytes() < engines[1].factor_bytes());
        let mut runner = Runner::new(kind.coxeter_number() as u64);
        for round in 0..150 {
            let words = [0, 7].map(|more| word(kind.rank(), (round + more) % 31));
            runner.check(words, |words| {
                let results = engines.each_ref().map(|engine| {
                    let [x, y] = words.each_ref().map(|w| engine.element(w, 99).unwrap());
                    let (root, c) = engine.slide_to_circuit(&x, &|| false).unwrap();
                    let set = [SummitKind::Sc, SummitKind::Uss, SummitKind::Sss][round % 3];
                    let graph = engine.clone().graph((set, Colours::All), &[&root]);
                    let arrows = graph.arrows(&root).into_iter();
                    let mut codes: Vec<_> = arrows.flat_map(|a| [a.label.words, a.key]).collect();
                    for (a, b) in x.words.iter().zip(&y.words) {
                        for operation in [Operation::Meet, Operation::SuffixMeet, Operation::Under]
                        {
                            codes.push(vec![*b]);
                            engine.simple(operation, &[*a], codes.last_mut().unwrap());
                        }
                    }
                    let spelled = [false, true].map(|up_to| engine.spell(&x, up_to).unwrap());
                    let forms = [engine.gcd(&x, &y), engine.lcm(&x, &y), root, c];
                    (codes, spelled, factors(engine.as_ref(), &x), forms)
                });
                assert_eq!(results[0], results[1], "{kind}");
            });
        }
    }
}

#[test]
fn tables_refuse_what_is_no_code() {
    for kind in TYPES.map(|name| name.parse::<Type>().unwrap()) {
        let tables = engine::classical(kind, Backend::Portable);
        let (kernel, atom) = (
            engine::without_tables(kind, Backend::Portable),
            tables.atom_or_delta(Some(0))[0],
        );
        for bits in (0..4096).chain((0..64).map(|bit| 1 << bit)) {
            let code = [atom ^ bits];
            assert_eq!(tables.is_normal_form(&code), kernel.is_normal_form(&code));
        }
    }
}
