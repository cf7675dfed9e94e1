//! Elastic and perfectly plastic, with a strength in tension and another in compression.
//! A step that ends on a strength is elastic.

use super::built_in::BuiltIn;
use crate::base::real::Real;
use crate::base::{Result, check};
use crate::mechanics::material::rounding::ON_THE_SURFACE;
use crate::mechanics::material::variables::variables;

variables! { pub struct Parameters { e as "E", fy, ratio = 1.0 } }
variables! { pub struct History { plastic_strain } }

pub(super) struct UnequalPlastic;

impl BuiltIn for UnequalPlastic {
    const NAME: &str = "unequal_plastic";
    type Parameters<S: Real> = Parameters<S>;
    type History<S: Real> = History<S>;

    fn check(p: &Parameters<f64>) -> Result<()> {
        check::positive("E", p.e)?;
        check::positive("fy", p.fy)?;
        check::positive("ratio", p.ratio)
    }

    fn step<S: Real>(p: &Parameters<S>, old: &History<S>, strain: S) -> (S, History<S>) {
        let trial = p.e * (strain - old.plastic_strain);
        let stress = trial.min(p.fy).max(-p.fy * p.ratio);
        // The margin keeps rounding from making a step of zero length plastic.
        if (trial - stress).value().abs() <= ON_THE_SURFACE * (p.e * strain).value().abs() {
            return (trial, *old);
        }
        (stress, History { plastic_strain: strain - stress / p.e })
    }
}

/// The law above is the one that docs/laws.md shows.
#[test]
fn the_manuals_law_yields_at_each_of_its_strengths() {
    use crate::mechanics::material::interface::Uniaxial;

    let (parameters, mut plastic) = ([200.0, 2.0, 1.5], [0.0]);
    for (strain, expected) in
        [(0.005, [1.0, 200.0]), (0.03, [2.0, 0.0]), (0.01, [-2.0, 200.0]), (0.0, [-3.0, 0.0])]
    {
        let found =
            UnequalPlastic.respond_alone(&parameters, strain, &plastic.clone(), &mut plastic).unwrap();
        assert!((found[0] - expected[0]).abs() < 1e-12 && found[1] == expected[1], "{strain}: {found:?}");
    }
}
