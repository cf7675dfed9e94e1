//! A basis for strains and stresses in which isotropic elasticity is diagonal: K, and then G for each distortion.
//!
//! A strain's coordinates are the change of volume, and then orthogonal distortions that are scaled like an
//! engineering shear strain. A stress's are their work conjugates: the mean stress, and shear stresses whose length
//! is √J2. Plane strain has the first four.

/// The coordinates of a strain or of a stress.
pub(crate) type Tensor = [f64; 6];

/// Runs a block for each of `D` distortions, as `for i in 0..D` would. The block is written out for each `i`, because
/// only then can the compiler drop the derivatives that are known to be zero.
macro_rules! for_each_distortion {
    ($i:ident in $count:ident $block:block) => {
        for_each_distortion!(@ $i, $count, $block, 0 1 2 3 4)
    };
    (@ $i:ident, $count:ident, $block:block, $($number:literal)*) => {{
        $(if $number < $count {
            // The remainder changes nothing here. It keeps the index of a block that never runs within bounds.
            let $i = $number % $count;
            $block
        })*
    }};
}
pub(super) use for_each_distortion;

/// 1/√3
const SLANT: f64 = 0.577_350_269_189_625_8;

/// The row of each coordinate, over the components xx, yy, zz, xy, xz, yz. The transpose makes a stress from its coordinates.
pub(crate) const OF_COMPONENTS: [[f64; 6]; 6] = [
    [1.0, 1.0, 1.0, 0.0, 0.0, 0.0],
    [1.0, -1.0, 0.0, 0.0, 0.0, 0.0],
    [SLANT, SLANT, -2.0 * SLANT, 0.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 0.0, 1.0, 0.0],
    [0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
];

/// Which of those components a law with this many coordinates takes and gives.
pub(crate) fn components(coordinates: usize) -> &'static [usize] {
    if coordinates == 6 { &[0, 1, 2, 3, 4, 5] } else { &[0, 1, 3] }
}

/// The component zz.
pub(crate) const ACROSS: usize = 2;

/// The weight of each coordinate in one component of a stress.
pub(crate) fn in_stress(component: usize) -> Tensor {
    OF_COMPONENTS.map(|row| row[component])
}

/// The same for a strain. The rows are orthogonal, so the inverse divides each by its squared length.
pub(crate) fn in_strain(component: usize) -> Tensor {
    OF_COMPONENTS.map(|row| row[component] / row.iter().map(|entry| entry * entry).sum::<f64>())
}
