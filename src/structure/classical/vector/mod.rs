//! The classical structure on up to 128 strands, with each table of a permutation in registers.
//!
//! The kernel is written once over [`Vector`]. The register types are private to this module, and
//! [`select`] is the only code that names them, after asking the processor. Every `unsafe` block in
//! `x86` rests on that.

mod kernel;
mod twice;
#[allow(unsafe_code)]
mod x86;

use crate::structure::Visitor;
use crate::structure::backend::Backend;
use kernel::Kernel;
use twice::Twice;
use x86::{Avx2, Avx2Half, Avx512, Avx512Half, Ssse3};

/// The most lanes of any vector. Positions then fit a signed byte.
const MAX_LANES: usize = 128;

/// A row of bytes. A *mask* has 0xff in some lanes and 0 in the others.
trait Vector: Copy + Send + Sync + 'static {
    const LANES: usize;
    /// Whether [`Vector::gather`] is cheap enough to use in every round of a meet.
    const FAST_GATHER: bool;

    /// Calls `work` from a function compiled for this vector's instructions.
    fn accelerate<R>(work: impl FnOnce() -> R) -> R;

    fn load(bytes: &[u8]) -> Self;
    fn store(self, bytes: &mut [u8]);
    fn splat(byte: u8) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The mask of lanes in which `self` is greater, as a signed byte.
    fn greater(self, other: Self) -> Self;
    /// `yes` where the mask `self` is set, and `no` elsewhere.
    fn choose(self, yes: Self, no: Self) -> Self;
    /// One bit for each lane of a mask.
    fn bits(self) -> u128;
    fn is_zero(self) -> bool;
    /// Lane i of the result is lane `indices[i] % LANES` of `self`. Indices are below 128.
    fn gather(self, indices: Self) -> Self;
    /// Lane i of the result is lane i + 1 of `self` followed by `following`.
    fn next(self, following: Self) -> Self;
    /// Lane i of the result is lane i - 1 of `self` preceded by `preceding`.
    fn previous(self, preceding: Self) -> Self;
    /// Exchanges lanes 0 and 1, 2 and 3, and so on.
    fn swap_pairs(self) -> Self;
    /// Packs each run of 8 lanes, `bits` bits from each, into the low bits of its 64.
    fn squeeze(self, bits: usize) -> Self;
}

/// Visits the best kernel that `backend` and the processor allow, or hands the visitor back.
pub(super) fn select<V: Visitor>(n: usize, backend: Backend, visitor: V) -> Result<V::Output, V> {
    let backend = backend.min(x86::detect());
    if crate::structure::backend::FEW_KERNELS {
        return Ok(match (backend, n) {
            (Backend::Avx512, 0..=16) => visitor.visit(Kernel::<Avx2Half>::new(n)),
            (Backend::Avx512, 17..=32) => visitor.visit(Kernel::<Avx512Half>::new(n)),
            (Backend::Avx512, 33..=64) => visitor.visit(Kernel::<Avx512>::new(n)),
            _ => return Err(visitor),
        });
    }
    Ok(match (backend, n) {
        (Backend::Portable, _) => return Err(visitor),
        (Backend::Ssse3, 0..=16) => visitor.visit(Kernel::<Ssse3>::new(n)),
        (Backend::Ssse3, 17..=32) => visitor.visit(Kernel::<Twice<Ssse3>>::new(n)),
        (Backend::Ssse3, 33..=64) => visitor.visit(Kernel::<Twice<Twice<Ssse3>>>::new(n)),
        (Backend::Avx2 | Backend::Avx512, 0..=16) => visitor.visit(Kernel::<Avx2Half>::new(n)),
        (Backend::Avx2, 17..=32) => visitor.visit(Kernel::<Avx2>::new(n)),
        (Backend::Avx2, 33..=64) => visitor.visit(Kernel::<Twice<Avx2>>::new(n)),
        (Backend::Avx512, 17..=32) => visitor.visit(Kernel::<Avx512Half>::new(n)),
        (Backend::Avx512, 33..=64) => visitor.visit(Kernel::<Avx512>::new(n)),
        (Backend::Avx512, 65..=MAX_LANES) => visitor.visit(Kernel::<Twice<Avx512>>::new(n)),
        _ => return Err(visitor),
    })
}
