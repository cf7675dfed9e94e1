//! Importance sampling that mends its own density.
//!
//! A stage samples from one mixture. If its weights prove uneven, the largest are traced to their modes, the mixture
//! is refitted, and a new stage begins. The estimate is that of the last stage alone: the earlier samples chose its
//! density, and would bias it.

use super::estimate::Estimate;
use super::log::{Log, Standing};
use super::mixture::{Density, Failure, Mixture, PLAIN_SHARE};
use super::modes::{MOST_PLANES, Modes};
use super::plan::Plan;
use super::plane;
use super::sampler::{Draw, Sampler};
use super::space::Space;
use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::probability::normal;
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;

/// Where a design point lies nearer than this, samples from φ itself serve as well, and can miss no mode.
pub(crate) const LEAST_BETA: f64 = 0.5;
/// The samples after which the first mixture is reviewed. Each further review waits for twice as many.
const FIRST_REVIEW: usize = 500;
const MOST_STAGES: usize = 8;
/// The most failures that a stage keeps for the next fit.
const MOST_KEPT: usize = 1000;
/// How many of the largest weights a review traces to their modes.
const EXPLAINED: usize = 4;
/// A new stage must promise to need this many times fewer samples, as a fit flatters itself.
const LEAST_GAIN: f64 = 1.4;

/// The most memory that sampling around `planes` planes takes, in `size` dimensions.
pub(crate) fn bytes(planes: usize, size: usize) -> usize {
    let vectors = 8 * (planes + MOST_PLANES) + 400 + 2 * most_kept(size);
    8 * (vectors * (size + 16) + MOST_KEPT * (planes + 1000))
}

fn most_kept(size: usize) -> usize {
    (BATCH_NUMBERS / size).clamp(40, MOST_KEPT)
}

/// The samples from one mixture.
struct Stage {
    mixture: Mixture,
    estimate: Estimate,
    /// The first failures, which are a fair sample of all.
    first: Vec<Failure>,
    /// Of the later failures, those with the largest weights.
    heaviest: Vec<Failure>,
    /// The samples from φ itself.
    plain: usize,
    /// The runs with no answer on the safe side of every plane. Those of the wide density are not counted.
    stray: usize,
}

impl Stage {
    fn new(mixture: Mixture, plan: Plan) -> Self {
        let estimate = Estimate::new(plan.count_failed_runs);
        Self { mixture, estimate, first: Vec::new(), heaviest: Vec::new(), plain: 0, stray: 0 }
    }

    fn add(&mut self, Draw { u, density, weight, outcome }: Draw, modes: &Modes) {
        self.plain += usize::from(density == Density::Plain);
        let is_wide = matches!(density, Density::Wide { .. });
        self.stray += usize::from(outcome.is_err() && !is_wide && !modes.covers(&u, 0.0));
        if !self.estimate.add(weight, outcome) || weight == 0.0 {
            return;
        }
        let most = most_kept(u.len());
        if self.first.len() < most {
            self.first.push(Failure { u, weight });
        } else {
            let place = self.heaviest.partition_point(|other| other.weight >= weight);
            self.heaviest.insert(place, Failure { u, weight });
            self.heaviest.truncate(most / 10);
        }
    }

    /// The kept failures, with weights that are scaled up to stand for the others too.
    fn failures(&self) -> Vec<Failure> {
        let least_heavy = self.heaviest.last().map_or(f64::INFINITY, |failure| failure.weight);
        let unkept = self.estimate.failures() as f64 / self.first.len() as f64;
        let mut failures = self.heaviest.clone();
        for failure in &self.first {
            let weight = failure.weight * if failure.weight < least_heavy { unkept } else { 1.0 };
            failures.push(Failure { u: failure.u.clone(), weight });
        }
        failures
    }

    /// Whether runs with no answer may be scattered over the whole space, at a rate that matters, with too few
    /// samples from φ to have shown it. They would then make up most of pf.
    fn may_hide_failed_runs(&self, plan: Plan) -> bool {
        let rate = 2.0 * self.stray as f64 / self.estimate.samples() as f64;
        plan.count_failed_runs && rate > 0.05 * self.estimate.mean() && rate * (self.plain as f64) < 7.0
    }

    /// The share of samples from φ that the runs with no answer call for.
    fn plain_share(&self, plan: Plan) -> f64 {
        if self.may_hide_failed_runs(plan) {
            0.5
        } else if !plan.count_failed_runs && self.estimate.no_answer_probability() > 0.05 {
            // They measure the probability of an answer.
            0.2
        } else {
            PLAIN_SHARE
        }
    }

    /// The variance of one sample, over pf².
    fn variance(&self) -> f64 {
        self.estimate.cov().powi(2) * self.estimate.samples() as f64
    }

    /// A mixture with which it pays to start again, if there is one. `left` samples may still be drawn.
    async fn review(&self, modes: &mut Modes, plan: Plan, left: usize) -> Result<Option<Mixture>> {
        let (plain_share, samples) = (self.plain_share(plan), self.estimate.samples() as f64);
        if self.first.len() < 3 {
            // In many dimensions, small curvatures add up to put the failures well beyond the design point.
            let step = 1.0 + (samples / FIRST_REVIEW as f64).log2() / 2.0;
            return Ok(Some(Mixture::around(&modes.planes, plain_share).pushed_out(5, step)));
        }
        let is_uneven = !self.estimate.has_even_weights()
            && self.estimate.failures() as f64 > 10.0 * self.estimate.variance_carriers();
        // The variance of one sample is about 1.25 β for a plane.
        if is_uneven || self.variance() > 4.0 * (plane::nearest(&modes.planes) + 1.0) {
            let mut largest: Vec<&Failure> = self.first.iter().chain(&self.heaviest).collect();
            largest.sort_by(|a, b| b.weight.total_cmp(&a.weight));
            for failure in largest.iter().take(EXPLAINED) {
                modes.explain(&failure.u).await?;
            }
        }
        let failures = self.failures();
        let mixture = Mixture::around(&modes.planes, plain_share).fitted(&failures);
        let pf = self.estimate.mean();
        let squares: f64 =
            failures.iter().map(|failure| (failure.weight / pf) * (mixture.weight(&failure.u) / pf)).sum();
        // The samples that this stage will come to, and that a new one would need for the same error.
        let in_all = (self.variance() / plan.target_cov.powi(2)).min(samples + left as f64);
        let afresh = in_all * (squares / samples - 1.0) / self.variance();
        let needs_plain = plain_share > 1.5 * self.mixture.plain_share();
        Ok((is_uneven || needs_plain || LEAST_GAIN * afresh < in_all - samples).then_some(mixture))
    }

    /// Refuses an estimate whose error is unknown.
    fn check(&self, plan: Plan) -> Result<()> {
        let (carriers, failures) = (self.estimate.variance_carriers(), self.estimate.failures());
        if carriers < 4.0 && failures as f64 > 15.0 * carriers && failures > 0 {
            fail!(
                NotConverged,
                "a few of the {failures} failures carry nearly all the weight, so the error of pf is unknown; raise \
                 \"max_samples\", or use \"subset\""
            );
        }
        if self.may_hide_failed_runs(plan) {
            fail!(
                NotConverged,
                "{} runs on the safe side had no answer, too few to tell what such runs add to pf; raise \
                 \"max_samples\", or set \"count_failed_runs\" to 0 if they are no failures",
                self.stray
            );
        }
        Ok(())
    }
}

/// Samples from φ itself, and writes to `log` as it goes. It returns a fair sample of the failures.
pub(crate) async fn sample_plain(space: Space, plan: Plan, log: &Log) -> Result<Vec<Failure>> {
    let visit = |sampler: &Sampler, estimate: Estimate| {
        log.update(Standing {
            bound: Some(3.0 / estimate.counted() as f64),
            ..Standing::of(sampler, &estimate)
        });
    };
    Sampler::new(space, plan, 0).run(&Mixture::plain(), &visit).await
}

/// Samples around the modes, and writes to `log` as it goes. It returns a fair sample of the failures.
pub(crate) async fn sample(modes: &mut Modes, plan: Plan, log: &Log) -> Result<Vec<Failure>> {
    let mut sampler = Sampler::new(modes.space.clone(), plan, 0);
    let plain_share = match (modes.has_scattered_failed_runs, plan.count_failed_runs) {
        (false, _) => PLAIN_SHARE,
        (true, false) => 0.2,
        (true, true) => 0.5,
    };
    let mut stage = Stage::new(Mixture::around(&modes.planes, plain_share), plan);
    let (mut review, mut stages) = (FIRST_REVIEW, 1);
    while sampler.left() > 0 {
        for draw in sampler.batch(&stage.mixture).await? {
            stage.add(draw, modes);
        }
        log.update(Standing::of(&sampler, &stage.estimate));
        if !sampler.is_between_rounds() && sampler.left() > 0 {
            continue;
        }
        let is_done = stage.estimate.meets(plan.target_cov) && !stage.may_hide_failed_runs(plan);
        let is_due = stage.estimate.samples() >= review;
        let mut next = None;
        // Where pf proves far smaller than the planes suggest, modes further out matter too.
        let beta = stage.estimate.probability().map_or(0.0, |pf| -normal::quantile(pf.min(0.5)));
        if (is_done || sampler.left() == 0) && beta > modes.scouted_beta + 0.75 && modes.scout(beta).await? {
            if sampler.left() < FIRST_REVIEW {
                fail!(
                    NotConverged,
                    "a new failure mode appeared as the samples ran out; raise \"max_samples\""
                );
            }
            next = Some(Mixture::around(&modes.planes, stage.plain_share(plan)).fitted(&stage.failures()));
        } else if is_done {
            break;
        } else if is_due {
            review *= 2;
            if stages < MOST_STAGES && sampler.left() >= stage.estimate.samples() {
                next = stage.review(modes, plan, sampler.left()).await?;
            }
        }
        if let Some(mixture) = next {
            (stage, stages) = (Stage::new(mixture, plan), stages + 1);
        }
    }
    stage.check(plan).map(|()| stage.first)
}
