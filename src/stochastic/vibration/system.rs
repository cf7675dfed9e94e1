//! The linear systems in the results of a TELM analysis, under a chosen excitation.

use crate::base::error::fail;
use crate::base::{Result, Results, check};
use crate::stochastic::probability::process::Process;
use crate::stochastic::reliability::vector::Vector;

/// How near a number must be to a threshold or a time step to stand for it: single precision will do.
pub(super) const SAME: f64 = 1e-6;

/// X(t) = `offset` + ∫ h(t − τ) f(τ) dτ, which stands for the host's system at one threshold.
#[derive(Clone, Copy)]
pub(super) struct System<'a> {
    pub excitation: &'a Process,
    pub threshold: f64,
    /// 1 in the upper tail, and −1 in the lower.
    pub side: f64,
    pub irf: &'a [f64],
    pub offset: f64,
    /// The standard deviation under the excitation that identified it, and its derivative by the threshold.
    pub identified_sd: (f64, f64),
}

impl System<'_> {
    /// The mean of the response at a step, and its gradient with respect to u (Sessa 2008, equation 5.6).
    pub fn at(&self, step: usize) -> (f64, Vector) {
        let mut weights = vec![0.0; self.excitation.steps()];
        weights[..=step].iter_mut().rev().zip(self.irf).for_each(|(w, h)| *w = h * self.excitation.dt());
        let mean: f64 = weights.iter().zip(self.excitation.mean()).map(|(w, mean)| w * mean).sum();
        (self.offset + mean, Vector::from_vec(self.excitation.pull_back(&weights)))
    }

    /// Refuses an impulse response with more than the share `tail` of its energy in its last fifth.
    pub fn check_decay(&self, tail: f64) -> Result<()> {
        let energy = |part: &[f64]| part.iter().map(|h| h * h).sum::<f64>();
        let share = energy(&self.irf[4 * self.irf.len() / 5..]) / energy(self.irf);
        if share > tail {
            fail!(
                NotConverged,
                "the impulse response of threshold {:?} has not decayed within its window of {}: the last fifth \
                 holds {share:.3} of its energy, and \"tail\" allows {tail:?}; run TELM with more steps, or, for a \
                 system that drifts, keep to \"distribution\" and \"series\" within the window",
                self.threshold,
                (self.irf.len() as f64 * self.excitation.dt()) as f32
            );
        }
        Ok(())
    }

    /// The same, where the response over `steps` steps needs more of the impulse response than is known.
    pub fn check_reach(&self, steps: usize, tail: f64) -> Result<()> {
        if steps > self.irf.len() { self.check_decay(tail) } else { Ok(()) }
    }
}

pub(super) struct Systems<'a> {
    pub excitation: &'a Process,
    pub thresholds: &'a [f64],
    /// One for each threshold that was solved.
    pub each: Vec<Option<System<'a>>>,
}

impl<'a> Systems<'a> {
    pub fn read(results: &'a Results, excitation: &'a Process) -> Result<Self> {
        let Ok(irfs) = results.get("irf") else {
            fail!(
                InvalidValue,
                "the systems have no impulse responses; pass the result of a \"telm\" analysis"
            );
        };
        let (dt, median) = (results.scalar("dt")?, results.scalar("median")?);
        let rule = format!("that of the impulse responses, {dt:?}");
        check::require(
            "the excitation's dt",
            excitation.dt(),
            (excitation.dt() / dt - 1.0).abs() < SAME,
            &rule,
        )?;
        let (thresholds, offsets) = (results.get("thresholds")?, results.get("offset")?);
        let (betas, slopes) = (results.get("beta")?, results.get("beta_slope")?);
        let each = irfs.chunks_exact(irfs.len() / thresholds.len()).enumerate().map(|(k, irf)| {
            let (threshold, beta) = (thresholds[k], betas[k]);
            let (side, sd) = ((threshold - median).signum(), (threshold - median).abs() / beta);
            let identified_sd = (sd, (side - sd * slopes[k]) / beta);
            beta.is_finite().then_some(System {
                excitation,
                threshold,
                side,
                irf,
                offset: offsets[k],
                identified_sd,
            })
        });
        Ok(Self { excitation, thresholds, each: each.collect() })
    }

    /// The system of the threshold that the parameter `name` gives.
    pub fn named(&self, name: &str, threshold: f64) -> Result<System<'a>> {
        let gap = |k: &usize| (threshold / self.thresholds[*k] - 1.0).abs();
        let nearest = (0..self.thresholds.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let Some(k) = nearest.filter(|k| gap(k) < SAME) else {
            let known = &self.thresholds[..self.thresholds.len().min(30)];
            fail!(
                InvalidValue,
                "{name} is {threshold:?}; it must be one of the analysis's thresholds, {known:?}"
            );
        };
        let Some(system) = self.each[k] else {
            fail!(
                NotConverged,
                "threshold {threshold:?} was not solved; the analysis's \"message\" says why"
            );
        };
        Ok(system)
    }

    /// The systems of one barrier, or of two. A `second` of 0 is none.
    pub fn barriers(&self, first: f64, second: f64) -> Result<Vec<System<'a>>> {
        let mut systems = vec![self.named("barrier", first)?];
        if second != 0.0 {
            systems.push(self.named("second_barrier", second)?);
            let opposite = systems[0].side != systems[1].side;
            check::require(
                "second_barrier",
                second,
                opposite,
                "in the other tail than the first, or 0 for none",
            )?;
        }
        Ok(systems)
    }
}
