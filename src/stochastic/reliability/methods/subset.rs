//! Subset simulation (Au and Beck 2001), with the adaptive conditional sampling of Papaioannou and others (2015).
//!
//! The levels of one run are correlated, and its own estimate of its error is too small. So runs are repeated,
//! and their scatter gives the coefficient of variation.

use super::sampling::{self, Standing};
use crate::base::options::Options;
use crate::base::{Kind, Result};
use crate::stochastic::probability::Variables;
use crate::stochastic::probability::stream::Stream;
use crate::stochastic::probability::tally::Tally;
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;
use crate::stochastic::reliability::driver::host::{Host, lock};
use crate::stochastic::reliability::driver::method::{Method, Task, fields_with};
use crate::stochastic::reliability::driver::system::System;
use crate::stochastic::reliability::sampling::importance::Plan;
use crate::stochastic::reliability::search::limit_state::{Gradients, LimitState};
use crate::stochastic::reliability::vector::Vector;

pub(crate) const METHOD: Method = Method {
    kind: Kind {
        name: "subset",
        parameters: &[],
        options: fields_with![sampling, system; "level_samples" = 1000.0],
        results: sampling::RESULTS,
    },
    prepare,
};

/// Each level keeps one sample in this many.
const THINNING: usize = 10;
const MOST_LEVELS: usize = 40;
/// The scatter of fewer runs is not trusted to stop the sampling.
const LEAST_RUNS: usize = 10;
const ACCEPTANCE: f64 = 0.44;

/// A point, its g, and which sample of the first level it descends from.
#[derive(Clone)]
struct Member {
    u: Vector,
    g: f64,
    ancestor: usize,
}

struct Sampler {
    limit: LimitState,
    plan: Plan,
    size: usize,
    standing: Standing,
}

fn prepare(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let (plan, host) = (sampling::plan(options)?, host.reduced(System::read(options)?));
    let size = options.whole("level_samples", 100, 1_000_000)?.min(plan.max_samples);
    host.needs(size * (8 * variables.standard_len() + 256) + 24 * BATCH_NUMBERS.min(size * variables.len()));
    Ok(Box::pin(async move {
        let shared = Standing::shared(&host, plan);
        let limit = LimitState::new(variables, host, Gradients::Host);
        let mut sampler = Sampler { limit, plan, size, standing: Standing::default() };
        let (mut runs, mut within, mut longest) = (Tally::default(), 0.0, size);
        while sampler.standing.samples + longest <= plan.max_samples {
            let before = sampler.standing.samples;
            let Some((pf, variance)) = sampler.run().await? else { break };
            (within, longest) = (within + variance, longest.max(sampler.standing.samples - before));
            runs.add(pf);
            let own = within.sqrt() / (runs.count as f64 * runs.mean);
            let cov = if runs.count < 2 { own } else { runs.cov().max(own) }
                .max(1.0 / sampler.standing.samples as f64);
            sampler.standing.estimate = (runs.mean > 0.0).then_some((runs.mean, cov));
            lock(&shared).update(sampler.standing);
            if runs.count >= LEAST_RUNS && (cov <= plan.target_cov || runs.mean == 0.0) {
                break;
            }
        }
        lock(&shared).update(sampler.standing);
        sampler.standing.conclude()
    }))
}

impl Sampler {
    /// Fresh normal numbers for the sample that comes `ahead` of the next.
    fn normals(&self, ahead: usize) -> Vector {
        Stream::new(self.plan.seed, (self.standing.samples + ahead) as u64)
            .normals(self.limit.variables.standard_len())
            .into()
    }

    /// g at each point; NaN where a failed run is left out.
    async fn values(&mut self, points: &[Vector]) -> Result<Vec<f64>> {
        let (mut values, failed) =
            (Vec::new(), if self.plan.unanswered_fails { f64::NEG_INFINITY } else { f64::NAN });
        for batch in points.chunks((BATCH_NUMBERS / self.limit.variables.len()).max(1)) {
            for g in self.limit.values(batch).await? {
                self.standing.unanswered += usize::from(g.is_err());
                values.push(g.unwrap_or(failed));
            }
        }
        self.standing.samples += points.len();
        Ok(values)
    }

    /// One run: the probability, and its variance by the first level's families. `None` if the budget ends first.
    async fn run(&mut self) -> Result<Option<(f64, f64)>> {
        let points: Vec<Vector> = (0..self.size).map(|i| self.normals(i)).collect();
        let values = self.values(&points).await?;
        let members =
            points.into_iter().zip(values).zip(0..).map(|((u, g), ancestor)| Member { u, g, ancestor });
        let mut members: Vec<Member> = members.filter(|member| !member.g.is_nan()).collect();
        let (mut probability, mut spread) = (1.0, 0.6);
        for _ in 0..MOST_LEVELS {
            members.sort_by(|a, b| a.g.total_cmp(&b.g));
            let (count, Some(top)) = (members.len(), members.last()) else { return Ok(None) };
            let mut level = members[(count / THINNING).max(1) - 1].g.max(0.0);
            if level > 0.0 && level == top.g {
                // On a plateau the next level is whatever lies below it.
                level =
                    members.iter().rev().map(|member| member.g).find(|&g| g < top.g).unwrap_or(0.0).max(0.0);
            }
            members.retain(|member| member.g <= level);
            let share = (members.len() as f64).max(3.0) / count as f64;
            self.standing.bound = Some(2.0 * probability * share);
            probability *= members.len() as f64 / count as f64;
            if level == 0.0 {
                let mut families = vec![0.0; self.size];
                members.iter().for_each(|member| families[member.ancestor] += 1.0 / members.len() as f64);
                let squares =
                    families.iter().map(|share| share * share).sum::<f64>() - 1.0 / self.size as f64;
                return Ok(Some((probability, probability * probability * squares.max(0.0))));
            }
            if self.standing.samples + self.size - members.len() > self.plan.max_samples {
                return Ok(None);
            }
            self.grow(&mut members, level, &mut spread).await?;
        }
        Ok(None)
    }

    /// Runs a Markov chain below `level` from each member, all in step, until the level is full.
    async fn grow(&mut self, members: &mut Vec<Member>, level: f64, spread: &mut f64) -> Result<()> {
        // Some chains get one step less than others, and which must not depend on g.
        Stream::new(self.plan.seed, u64::MAX - self.standing.samples as u64).shuffle(members);
        let (chains, mut round) = (members.len(), 0.0_f64);
        while members.len() < self.size {
            let (first, count) = (members.len() - chains, chains.min(self.size - members.len()));
            let keep = (1.0 - *spread * *spread).sqrt();
            let points: Vec<Vector> =
                (0..count).map(|i| &members[first + i].u * keep + self.normals(i) * *spread).collect();
            let (values, mut accepted) = (self.values(&points).await?, 0.0);
            for ((u, g), i) in points.into_iter().zip(values).zip(first..) {
                accepted += f64::from(g <= level);
                members.push(if g <= level {
                    Member { u, g, ancestor: members[i].ancestor }
                } else {
                    members[i].clone()
                });
            }
            round += 1.0;
            *spread = (*spread * ((accepted / count as f64 - ACCEPTANCE) / round.sqrt()).exp()).min(1.0);
        }
        Ok(())
    }
}
