//! Three robots in a warehouse: which of their rounds are the same up to homotopy?
//!
//! The floor is a ring road with two dead-end aisles:
//!
//! ```text
//!                n
//!              /   \
//!  w2 -- w1 -- w     e -- e1 -- e2
//!              \   /
//!                s
//! ```
//!
//! Run it with `cargo run --example robots`.

use garside::raag::{GraphBraidGroup, Motion};

const FLOOR: &str = "
    edges: w n, n e, e s, s w   # the ring road
           w w1, w1 w2          # the west aisle
           e e1, e1 e2          # the east aisle";

fn main() -> garside::Result<()> {
    let group = GraphBraidGroup::new(FLOOR, 3)?;

    // One robot drives round the ring while the other two are parked.
    let round: Motion = "n w1 e1: n>e>s>w>n".parse()?;
    let others = [
        // The others park deeper in their aisles, and the driver starts elsewhere and dithers.
        ("s w2 e2: s>w>s>w>n>e>s", true),
        // The other way round the ring.
        ("n w1 e1: n>w>s>e>n", false),
        // The very same moves, but both others park in the west. Neither can cross to the east
        // without passing the driver.
        ("n w1 w2: n>e>s>w>n", false),
    ];
    println!("compared with {round}");
    for (text, expected) in others {
        let path = group.homotopy(&round, &text.parse()?)?;
        match &path {
            Some(path) => println!("  {text}  is the same, by way of  {path}"),
            None => println!("  {text}  is different"),
        }
        assert_eq!(path.is_some(), expected);
    }

    // A fourth robot needs a finer floor plan.
    if let Err(error) = GraphBraidGroup::new(FLOOR, 4) {
        println!("{error}");
    }
    Ok(())
}
