//! The modes of a strain: the change of volume, and then orthogonal distortions that are scaled like an
//! engineering shear strain. Their partners in work are the mean stress and shear stresses whose length is √J2,
//! so isotropic elasticity is diagonal: K, and then G for each distortion. Plane strain has the first four.

pub(crate) type Modes = [f64; 6];

/// 1/√3
const SLANT: f64 = 0.577_350_269_189_625_8;

/// The row of each mode, over the components xx, yy, zz, xy, xz, yz. The transpose makes a stress from its modes.
pub(crate) const OF_COMPONENTS: [[f64; 6]; 6] = [
    [1.0, 1.0, 1.0, 0.0, 0.0, 0.0],
    [1.0, -1.0, 0.0, 0.0, 0.0, 0.0],
    [SLANT, SLANT, -2.0 * SLANT, 0.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 0.0, 1.0, 0.0],
    [0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
];

/// Which of those components a law with this many modes takes and gives.
pub(crate) fn components(modes: usize) -> &'static [usize] {
    if modes == 6 { &[0, 1, 2, 3, 4, 5] } else { &[0, 1, 3] }
}

/// The component zz.
pub(crate) const ACROSS: usize = 2;

/// The weight of each mode in one component of a stress.
pub(crate) fn in_stress(component: usize) -> Modes {
    OF_COMPONENTS.map(|row| row[component])
}

/// The same for a strain. The rows are orthogonal, so the inverse divides each by its squared length.
pub(crate) fn in_strain(component: usize) -> Modes {
    OF_COMPONENTS.map(|row| row[component] / row.iter().map(|entry| entry * entry).sum::<f64>())
}
