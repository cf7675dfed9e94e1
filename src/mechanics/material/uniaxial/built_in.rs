//! What a built-in law provides, and the dual numbers that get its tangent and its Jacobian from that.

use std::array::from_fn;
use std::marker::PhantomData;
use std::sync::Arc;

use num_dual::HyperDual64;

use super::batch;
use crate::base::scalar::{Scalar, slopes, variable, variables};
use crate::base::simd::{Column, LANES};
use crate::base::vector::padded;
use crate::base::{Field, Kind, Result};
use crate::mechanics::material::{Fibres, OVERRUN, Uniaxial};

/// A step that ends this close to the yield surface, relative to the stresses involved, is elastic.
/// Rounding then cannot make a step of zero length plastic in some fibres and elastic in others.
pub(crate) const ON_THE_SURFACE: f64 = 1e-14;

/// A uniaxial law with `P` parameters and `H` history variables, all of which start at zero.
pub(crate) trait BuiltIn<const P: usize, const H: usize>: Send + Sync + 'static {
    const NAME: &'static str;
    const PARAMETERS: &'static [Field; P];
    const HISTORY: &'static [Field; H];
    /// Whether a step is a little arithmetic and no more, so that it pays to take all its branches for a
    /// whole batch of fibres in vector registers.
    const ARITHMETIC: bool = false;

    /// Refuses unphysical parameters.
    fn check(parameters: [f64; P]) -> Result<()>;

    /// The stress and the new history at `strain`. The stress is NaN where the step has no solution.
    fn step<S: Scalar>(parameters: [S; P], old: [S; H], strain: S) -> (S, [S; H]);
}

struct Erased<L, const N: usize, const P: usize, const H: usize>(PhantomData<L>);

/// A law's description, whose results are its history variables, and what makes it ready to run.
pub(crate) type Entry = (Kind, fn() -> Arc<dyn Uniaxial>);

pub(crate) const fn entry<L: BuiltIn<P, H>, const N: usize, const P: usize, const H: usize>() -> Entry {
    const { assert!(N == 1 + H + P, "a law's Jacobian has 1 + H + P columns") };
    let kind = Kind { name: L::NAME, parameters: L::PARAMETERS, options: &[], results: L::HISTORY };
    (kind, || Arc::new(Erased::<L, N, P, H>(PhantomData)))
}

impl<L: BuiltIn<P, H>, const N: usize, const P: usize, const H: usize> Uniaxial for Erased<L, N, P, H> {
    fn name(&self) -> &str {
        L::NAME
    }

    fn is_built_in(&self) -> bool {
        true
    }

    fn parameters(&self) -> Vec<&str> {
        L::PARAMETERS.iter().map(|field| field.name).collect()
    }

    fn history(&self) -> Vec<&str> {
        L::HISTORY.iter().map(|field| field.name).collect()
    }

    fn check(&self, parameters: &[f64]) -> Result<()> {
        L::check(from_fn(|i| parameters[i]))
    }

    fn respond_alone(
        &self,
        parameters: &[f64],
        strain: f64,
        old: &[f64],
        new: &mut [f64],
    ) -> Result<[f64; 2]> {
        let (stress, history) =
            batch::step::<L, P, H>((padded(&parameters[..P]), padded(&old[..H]), strain), 0);
        new[..H].iter_mut().zip(history).for_each(|(new, number)| *new = number.re);
        Ok([stress.re, slopes(stress)[0]])
    }

    fn respond(&self, fibres: &Fibres, new: &mut [f64], out: &mut [Column; 2]) -> Result<()> {
        const { assert!(!L::ARITHMETIC || H * LANES <= OVERRUN, "a vector's histories would overrun too far") };
        if L::ARITHMETIC && fibres.count > 1 {
            batch::respond::<L, P, H>(fibres.count, fibres.parameters, fibres.strains, fibres.old, new, out);
            return Ok(());
        }
        fibres.one_by_one(self, new, out)
    }

    fn linearise_stresses(&self, fibres: &Fibres, out: &mut [Column]) -> u64 {
        const { assert!(!L::ARITHMETIC || N <= 8, "a batch has room for eight columns of a Jacobian") };
        if L::ARITHMETIC && fibres.count > 1 {
            return batch::linearise::<L, N, P, H>(
                fibres.count,
                fibres.parameters,
                fibres.strains,
                fibres.old,
                out,
            );
        }
        u64::MAX
    }

    fn linearise(
        &self,
        parameters: &[f64],
        strain: f64,
        old: &[f64],
        jacobian: &mut [f64],
    ) -> Result<(f64, bool)> {
        let (parameters, old) = (variables::<N, P>(&parameters[..P], 1 + H), variables(&old[..H], 1));
        let (stress, new) = L::step(parameters, old, variable(strain, 0));
        let touched = new.iter().zip(old).any(|(&new, old)| slopes(new) != slopes(old));
        let (rows, _) = jacobian.as_chunks_mut::<N>();
        rows[0] = slopes(stress);
        if touched {
            rows[1..=H].copy_from_slice(&new.map(slopes));
        }
        Ok((stress.re, touched))
    }

    fn initial(&self, parameters: &[f64], by: Option<usize>) -> Result<[f64; 2]> {
        let parameters = from_fn(|i| HyperDual64::new(parameters[i], 0.0, f64::from(by == Some(i)), 0.0));
        let (stress, _) = L::step(parameters, [0.0.into(); H], HyperDual64::new(0.0, 1.0, 0.0, 0.0));
        Ok([stress.eps1, stress.eps1eps2])
    }
}

/// Refuses a ratio of hardening to initial stiffness outside 0 <= b < 1.
pub(crate) fn check_hardening(b: f64) -> Result<()> {
    crate::base::check::require("b", b, (0.0..1.0).contains(&b), "at least 0 and below 1")
}
