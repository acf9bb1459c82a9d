//! The classical structure on up to 128 strands, with each table of a permutation in registers.

mod kernel;
mod sorter;

use crate::structure::Visitor;
use crate::structure::backend::Backend;
use crate::structure::vector::{
    Avx2, Avx2Half, Avx512, Avx512Half, MAX_LANES, Ssse3, Twice, detect,
};
use kernel::Kernel;

/// Visits the best kernel that `backend` and the processor allow, or hands the visitor back.
pub(super) fn select<V: Visitor>(n: usize, backend: Backend, visitor: V) -> Result<V::Output, V> {
    let backend = backend.min(detect());
    Ok(match (backend, n) {
        (Backend::Portable, _) => return Err(visitor),
        (Backend::Ssse3, 0..=16) => visitor.visit(Kernel::<Ssse3>::new(n)),
        (Backend::Ssse3, 17..=32) => visitor.visit(Kernel::<Twice<Ssse3>>::new(n)),
        (Backend::Ssse3, 33..=64) => visitor.visit(Kernel::<Twice<Twice<Ssse3>>>::new(n)),
        (Backend::Avx2 | Backend::Avx512, 0..=16) => visitor.visit(Kernel::<Avx2Half>::new(n)),
        (Backend::Avx2, 17..=32) => visitor.visit(Kernel::<Avx2>::new(n)),
        (Backend::Avx2, 33..=64) => visitor.visit(Kernel::<Twice<Avx2>>::new(n)),
        (Backend::Avx2, 65..=MAX_LANES) => visitor.visit(Kernel::<Twice<Twice<Avx2>>>::new(n)),
        (Backend::Avx512, 17..=32) => visitor.visit(Kernel::<Avx512Half>::new(n)),
        (Backend::Avx512, 33..=64) => visitor.visit(Kernel::<Avx512>::new(n)),
        (Backend::Avx512, 65..=MAX_LANES) => visitor.visit(Kernel::<Twice<Avx512>>::new(n)),
        _ => return Err(visitor),
    })
}
