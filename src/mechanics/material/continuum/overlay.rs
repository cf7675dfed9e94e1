//! What a continuum law provides, and the sum over its branches.

use std::array::from_fn;
use std::marker::PhantomData;
use std::sync::Arc;

use num_dual::DualSVec64;

use super::strain_basis::Modes;
use super::{Answer, Continuum, Place, linearise};
use crate::base::scalar::{Scalar, slopes, variable};
use crate::base::vector::padded;
use crate::base::{Kind, Result, check};
use crate::mechanics::jacobian::{Linearisation, Register};

/// The most branches, which are the yield surfaces of a clay.
const MOST_BRANCHES: usize = 1000;

/// A law with `P` parameters, whose branches have `Q` properties each.
///
/// A branch's first property is its shear modulus. Its history starts with its plastic distortion, unless it has
/// none. While it does not flow, its stress is that modulus times the rest of the distortion.
pub(super) trait Overlay<const P: usize, const Q: usize>: Send + Sync + 'static {
    /// The name of a history variable after the plastic distortion that users may read.
    const READABLE: Option<&'static str> = None;

    /// Refuses unphysical parameters.
    fn check(parameters: [f64; P]) -> Result<()>;

    fn bulk<S: Scalar>(parameters: [S; P]) -> S;

    /// The properties of branch number `index` of `count`.
    fn branch<S: Scalar>(parameters: [S; P], index: usize, count: usize) -> [S; Q];

    /// The stress and the new history of a branch, where it flows in the step to `distortion`.
    fn flow<S: Scalar, const D: usize, const H: usize>(
        properties: [S; Q],
        old: [S; H],
        distortion: [S; D],
    ) -> Option<([S; D], [S; H])>;
}

#[derive(Clone, Copy)]
pub(super) struct Branch<const P: usize, const Q: usize> {
    pub properties: [f64; Q],
    /// The derivative of each property with respect to the law's parameters.
    pub slopes: [[f64; P]; Q],
}

/// A law with its values, for `D` distortions. A branch has `H` history variables, and `N` is `D + H + Q`.
pub(super) struct Tuned<L, const P: usize, const Q: usize, const D: usize, const H: usize, const N: usize> {
    kind: &'static Kind,
    values: [f64; P],
    pub bulk: DualSVec64<P>,
    pub branches: Vec<Branch<P, Q>>,
    pub yields: bool,
    law: PhantomData<L>,
}

impl<L: Overlay<P, Q>, const P: usize, const Q: usize, const D: usize, const H: usize, const N: usize>
    Tuned<L, P, Q, D, H, N>
{
    /// A parameter after the first `P` is the number of branches.
    pub(super) fn build(kind: &'static Kind, parameters: &[f64]) -> Result<Arc<dyn Continuum>> {
        const { assert!(N == D + H + Q, "a branch's Jacobian has D + H + Q columns") };
        let count = match parameters.get(P) {
            Some(&count) => check::whole(kind.parameters[P].name, count, 1, MOST_BRANCHES)?,
            None => 1,
        };
        Self::checked(kind, padded(parameters), count)
    }

    fn checked(kind: &'static Kind, values: [f64; P], count: usize) -> Result<Arc<dyn Continuum>> {
        L::check(values)?;
        Ok(Arc::new(Self::new(kind, values, count)))
    }

    fn new(kind: &'static Kind, values: [f64; P], count: usize) -> Self {
        let parameters: [DualSVec64<P>; P] = from_fn(|i| variable(values[i], i));
        let branch = |index| {
            let properties = L::branch(parameters, index, count);
            Branch { properties: properties.map(Scalar::value), slopes: properties.map(slopes) }
        };
        let branches = (0..count).map(branch).collect();
        Self { kind, values, bulk: L::bulk(parameters), branches, yields: true, law: PhantomData }
    }

    /// The part of the distortion that is not plastic.
    #[inline(always)]
    pub(super) fn elastic(strain: &Modes, old: &[f64; H]) -> [f64; D] {
        from_fn(|i| strain[1 + i] - old.get(i).unwrap_or(&0.0))
    }

    /// The answer, from the shear stress, the rows of the flowing branches' tangent, and the others' modulus.
    #[inline(always)]
    pub(super) fn answer(&self, strain: &Modes, stress: [f64; D], rows: [[f64; D]; D], shear: f64) -> Answer {
        let mut answer = Answer::default();
        (answer.stress[0], answer.tangent[0][0]) = (self.bulk.re * strain[0], self.bulk.re);
        for i in 0..D {
            answer.stress[1 + i] = stress[i];
            answer.tangent[1 + i][1..=D].copy_from_slice(&rows[i]);
            answer.tangent[1 + i][1 + i] += shear;
        }
        answer
    }
}

impl<L: Overlay<P, Q>, const P: usize, const Q: usize, const D: usize, const H: usize, const N: usize>
    Continuum for Tuned<L, P, Q, D, H, N>
{
    fn kind(&self) -> &'static Kind {
        self.kind
    }

    fn modes(&self) -> usize {
        1 + D
    }

    fn branches(&self) -> usize {
        self.branches.len()
    }

    fn history(&self) -> usize {
        H * self.branches.len()
    }

    fn readable(&self) -> Option<(&'static str, usize)> {
        L::READABLE.map(|name| (name, D))
    }

    fn values(&self) -> &[f64] {
        &self.values
    }

    fn with(&self, values: &[f64]) -> Result<Arc<dyn Continuum>> {
        Self::checked(self.kind, padded(values), self.branches.len())
            .map_err(|error| error.within(format!("law \"{}\"", self.kind.name)))
    }

    fn unloaded(&self) -> Arc<dyn Continuum> {
        Arc::new(Self { yields: false, ..Self::new(self.kind, self.values, self.branches.len()) })
    }

    fn respond(&self, strain: &Modes, old: &[f64], new: &mut [f64]) -> Answer {
        let distortion: [DualSVec64<D>; D] = from_fn(|i| variable(strain[1 + i], i));
        let (mut stress, mut rows, mut shear) = ([0.0; D], [[0.0; D]; D], 0.0);
        for (index, Branch { properties, .. }) in self.branches.iter().enumerate() {
            let (old, new): ([f64; H], _) = (from_fn(|i| old[index * H + i]), &mut new[index * H..][..H]);
            match L::flow(properties.map(Into::into), old.map(Into::into), distortion) {
                Some((own, history)) if self.yields => {
                    for (i, own) in own.into_iter().enumerate() {
                        stress[i] += own.re;
                        rows[i].iter_mut().zip(slopes(own)).for_each(|(sum, slope)| *sum += slope);
                    }
                    new.copy_from_slice(&history.map(Scalar::value));
                }
                _ => {
                    let elastic = Self::elastic(strain, &old);
                    (0..D).for_each(|i| stress[i] += properties[0] * elastic[i]);
                    shear += properties[0];
                    new.copy_from_slice(&old);
                }
            }
        }
        self.answer(strain, stress, rows, shear)
    }

    fn linearise(
        &self,
        at: (&Modes, &[f64]),
        place: Place,
        watched: Option<Register>,
        scratch: &mut [Modes],
        out: &mut Linearisation,
    ) -> (Answer, bool) {
        linearise::write_step(self, at, place, watched, scratch, out)
    }
}
