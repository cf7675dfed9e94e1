//! Newmark's rule, forwards for the response and its gradients, and backwards for the adjoint.
//!
//! a = (u − u₀) / (β dt²) − v₀ / (β dt) − (1 / (2β) − 1) a₀, and v = v₀ + dt ((1 − γ) a₀ + γ a).

use crate::base::error::fail;
use crate::base::real::Real;
use crate::base::{Result, check};

/// The rule divides by β, and rounding spoils the response by about 10⁻¹⁶ / β.
const LEAST_BETA: f64 = 1e-6;

/// The weights of u − u₀, v₀ and a₀ in the new velocity, and in the new acceleration.
fn weights<S: Real>([dt, gamma, beta]: [S; 3]) -> [[S; 3]; 2] {
    let a = [(beta * dt * dt).recip(), -(beta * dt).recip(), -(beta * 2.0).recip() + 1.0];
    [[dt * gamma * a[0], dt * gamma * a[1] + 1.0, dt * (gamma * (a[2] - 1.0) + 1.0)], a]
}

/// The new velocity and acceleration by the rule `[dt, gamma, beta]`, from the displacement's increment and the old.
pub(super) fn advance<S: Real>(rule: [S; 3], increment: S, velocity: S, acceleration: S) -> [S; 2] {
    weights(rule).map(|w| w[0] * increment + w[1] * velocity + w[2] * acceleration)
}

/// Newmark's rule, for a host that has its own time loop.
///
/// The rule is linear, so the same calls serve the response and, on arrays of any layout, all its gradients:
/// [`predict`](Self::predict) leaves the velocity and acceleration that a new displacement of zero would give,
/// and [`correct`](Self::correct) adds the share of the new displacement. An adjoint pass calls
/// [`adjoint_correct`](Self::adjoint_correct) and then [`adjoint_predict`](Self::adjoint_predict).
///
/// ```
/// // One step of 0.1 s from rest to u = 0.005 m is a mean acceleration of 1 m/s².
/// let rule = fesra::Newmark::new(0.1, 0.5, 0.25)?;
/// let (mut v, mut a) = ([0.0], [0.0]);
/// rule.predict(&[0.0], &mut v, &mut a)?;
/// rule.correct(&[0.005], &mut v, &mut a)?;
/// assert!((v[0] - 0.1).abs() < 1e-15 && (a[0] - 2.0).abs() < 1e-14);
/// # Ok::<(), fesra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Newmark {
    velocity: [f64; 3],
    acceleration: [f64; 3],
}

impl Newmark {
    /// The rule for a step `dt`. `gamma` = 0.5 with `beta` = 0.25 is the average acceleration.
    pub fn new(dt: f64, gamma: f64, beta: f64) -> Result<Self> {
        check::positive("dt", dt)?;
        check::not_negative("gamma", gamma)?;
        check::require(
            "beta",
            beta,
            beta >= LEAST_BETA,
            "positive, and at least 1e-6, as the rule is implicit; 0.25 is usual",
        )?;
        let [velocity, acceleration] = weights([dt, gamma, beta]);
        if !(check::all_finite(&velocity) && check::all_finite(&acceleration)) {
            fail!(InvalidValue, "dt = {dt:?} and beta = {beta:?} overflow Newmark's rule; check them");
        }
        Ok(Self { velocity, acceleration })
    }

    /// d velocity / d displacement and d acceleration / d displacement: the factors of C and M in the tangent.
    pub fn factors(&self) -> [f64; 2] {
        [self.velocity[0], self.acceleration[0]]
    }

    /// The new velocity and acceleration, from the displacement's increment and the old ones.
    #[inline(always)]
    fn rates(&self, increment: f64, v: f64, a: f64) -> [f64; 2] {
        [self.velocity, self.acceleration].map(|w| w[0] * increment + w[1] * v + w[2] * a)
    }

    /// The transpose of [`Self::rates`].
    #[inline(always)]
    fn adjoint_rates(&self, v: f64, a: f64) -> [f64; 3] {
        std::array::from_fn(|i| self.velocity[i] * v + self.acceleration[i] * a)
    }

    /// Starts a step from the old `u`, `v` and `a`: `v` and `a` become what they would be at a new u of zero.
    pub fn predict(&self, u: &[f64], v: &mut [f64], a: &mut [f64]) -> Result<()> {
        checked([u, v, a], |[u, v, a]| self.rates(-u, v, a))?;
        u.iter().zip(v).zip(a).for_each(|((u, v), a)| [*v, *a] = self.rates(-u, *v, *a));
        Ok(())
    }

    /// Adds the share of the displacement `u`, or of a change of it, to `v` and `a`.
    pub fn correct(&self, u: &[f64], v: &mut [f64], a: &mut [f64]) -> Result<()> {
        let [by_v, by_a] = self.factors();
        let corrected = |[u, v, a]: [f64; 3]| [v + by_v * u, a + by_a * u];
        checked([u, v, a], corrected)?;
        u.iter().zip(v).zip(a).for_each(|((u, v), a)| [*v, *a] = corrected([*u, *v, *a]));
        Ok(())
    }

    /// The transpose of [`correct`](Self::correct). The arrays hold how the objective depends on the step's
    /// displacement, velocity and acceleration; `u` becomes the right-hand side of the transposed solve.
    pub fn adjoint_correct(&self, u: &mut [f64], v: &[f64], a: &[f64]) -> Result<()> {
        let total = |[u, v, a]: [f64; 3]| [u + self.adjoint_rates(v, a)[0]];
        checked([u, v, a], total)?;
        u.iter_mut().zip(v).zip(a).for_each(|((u, v), a)| [*u] = total([*u, *v, *a]));
        Ok(())
    }

    /// The transpose of [`predict`](Self::predict). From how the objective depends on the step's `v` and `a`,
    /// it overwrites all three arrays with how it depends on those of the step before.
    pub fn adjoint_predict(&self, u: &mut [f64], v: &mut [f64], a: &mut [f64]) -> Result<()> {
        check::length("u", u.len(), v.len())?;
        checked([v, v, a], |[_, v, a]| self.adjoint_rates(v, a))?;
        for ((u, v), a) in u.iter_mut().zip(v).zip(a) {
            let [increment, old_v, old_a] = self.adjoint_rates(*v, *a);
            [*u, *v, *a] = [-increment, old_v, old_a];
        }
        Ok(())
    }
}

/// Refuses arrays of unequal lengths, and entries from which `rule` gives no finite numbers.
fn checked<const N: usize>([u, v, a]: [&[f64]; 3], rule: impl Fn([f64; 3]) -> [f64; N]) -> Result<()> {
    check::length("v", v.len(), u.len())?;
    check::length("a", a.len(), u.len())?;
    let entries = u.iter().zip(v).zip(a);
    if !entries.fold(true, |finite, ((u, v), a)| finite & check::all_finite(&rule([*u, *v, *a]))) {
        [("v", v), ("a", a), ("u", u)]
            .into_iter()
            .try_for_each(|(name, values)| check::finite(name, values))?;
        fail!(InvalidValue, "Newmark's rule overflows; check that gamma and beta are stable for this step");
    }
    Ok(())
}
