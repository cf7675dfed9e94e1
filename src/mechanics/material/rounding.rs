//! Where rounding must not choose a law's branch.

/// A step that ends this close to the yield surface, relative to the stresses involved, is elastic.
/// Rounding then cannot make a step of zero length plastic in some fibres and elastic in others.
pub(super) const ON_THE_SURFACE: f64 = 1e-14;

/// A strain increment below this share of the strain, or of the yield strain if that is larger, is no reversal.
/// A member that only moves along with the rest of a structure sees increments of this size and of either sign,
/// because its strain is a small difference of displacements that the solver has rounded.
pub(super) const LEAST_REVERSAL: f64 = 1e-10;
