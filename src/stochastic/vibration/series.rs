//! First passage from rest, as a series system over the time steps (Sessa 2008, section 5.3).
//!
//! Au and Beck (2001) draw one step's event in proportion to its probability, and an excitation given that event.
//! The probability of the union is then the sum of all the events', times the mean of 1 over the number that occur.

use super::fourier::Duhamel;
use super::statistic::{Statistic, TAIL};
use super::system::{System, Systems};
use crate::base::error::fail;
use crate::base::kind::fields;
use crate::base::{Field, Kind, Result, Results, check, interrupt};
use crate::stochastic::probability::normal;
use crate::stochastic::probability::stream::{LARGEST_SEED, Stream};
use crate::stochastic::probability::tally::Tally;
use crate::stochastic::reliability::vector::Vector;

/// Each step's variance costs a pass over the excitation, so the work grows with the square of this.
const MOST_STEPS: usize = 100_000;

pub(super) const STATISTIC: Statistic = Statistic {
    kind: Kind {
        name: "series",
        parameters: &[
            Field::plain("barrier"),
            Field::number("second_barrier", 0.0),
            Field::number("samples", 4000.0),
            Field::number("seed", 0.0),
            TAIL,
        ],
        options: &[],
        results: fields!["pf", "cov", "time", "pf_history", "cov_history"],
    },
    compute,
};

/// The response at one step passes one barrier.
struct Event {
    barrier: usize,
    step: usize,
    /// How far the response must go from its mean, outwards.
    margin: f64,
    ln_probability: f64,
}

struct Series<'a> {
    systems: Vec<System<'a>>,
    convolutions: Vec<Duhamel>,
    /// In the order of time.
    events: Vec<Event>,
}

impl<'a> Series<'a> {
    fn new(systems: Vec<System<'a>>, steps: usize) -> Result<Self> {
        let mut events = Vec::with_capacity(steps * systems.len());
        for step in 0..steps {
            interrupt::check()?;
            for (barrier, system) in systems.iter().enumerate() {
                let (mean, gradient) = system.at(step);
                let (margin, sd) = (system.side * (system.threshold - mean), gradient.norm());
                check::finite("the response", &[margin, sd])?;
                let certain = if margin > 0.0 { f64::NEG_INFINITY } else { 0.0 };
                let ln_probability =
                    if margin.abs() < 1e8 * sd { normal::ln_cdf(-margin / sd) } else { certain };
                events.push(Event { barrier, step, margin, ln_probability });
            }
        }
        let duhamel = |system: &System| Duhamel::new(system.irf, system.excitation.dt(), steps);
        Ok(Self { convolutions: systems.iter().map(duhamel).collect(), systems, events })
    }

    /// Draws an excitation given one event. Returns the first step with an event, and how many there are.
    fn draw(&self, given: usize, stream: &mut Stream) -> (usize, usize) {
        let event = &self.events[given];
        let system = &self.systems[event.barrier];
        let mut u = Vector::from_vec(stream.normals(system.excitation.pulses()));
        if let Some(outwards) = (system.at(event.step).1 * system.side).try_normalize(0.0) {
            let beyond = -normal::from_ln_cdf(event.ln_probability + stream.uniform().ln());
            u.axpy(beyond - u.dot(&outwards), &outwards, 1.0);
        }
        let excitation = system.excitation.fluctuation(u.as_slice());
        let responses: Vec<Vec<f64>> =
            self.convolutions.iter().map(|duhamel| duhamel.of(&excitation)).collect();
        let occurring = self.events.iter().enumerate().filter(|(k, event)| {
            *k == given
                || self.systems[event.barrier].side * responses[event.barrier][event.step] >= event.margin
        });
        occurring.fold((event.step, 0), |(first, count), (_, event)| (first.min(event.step), count + 1))
    }
}

fn compute(systems: &Systems, values: &[f64]) -> Result<Results> {
    let samples = check::whole("samples", values[2], 100, 100_000_000)?;
    let seed = check::whole("seed", values[3], 0, LARGEST_SEED)? as u64;
    let (steps, dt) = (systems.excitation.steps(), systems.excitation.dt());
    if steps > MOST_STEPS {
        fail!(TooLarge, "the excitation has {steps} steps; give it at most {MOST_STEPS}");
    }
    let barriers = systems.barriers(values[0], values[1])?;
    barriers.iter().try_for_each(|system| system.check_reach(steps, values[4]))?;
    let series = Series::new(barriers, steps)?;

    let ln_largest = series.events.iter().map(|event| event.ln_probability).fold(f64::MIN, f64::max);
    let mut total = 0.0;
    let mut cumulative = Vec::with_capacity(series.events.len());
    for event in &series.events {
        total += (event.ln_probability - ln_largest).exp();
        cumulative.push(total);
    }
    if total == 0.0 {
        fail!(InvalidValue, "this excitation cannot bring the response to a barrier; check its intensity");
    }
    // The sums of the weights and of their squares, by the step of first passage.
    let mut sums = vec![[0.0; 2]; steps];
    for k in 0..samples {
        interrupt::check()?;
        let mut stream = Stream::new(seed, k as u64);
        let pick = stream.uniform() * total;
        let (first, count) = series.draw(cumulative.partition_point(|&sum| sum < pick), &mut stream);
        let weight = 1.0 / count as f64;
        sums[first] = [sums[first][0] + weight, sums[first][1] + weight * weight];
    }

    let (mut so_far, mut history, mut covs) = ([0.0; 2], Vec::new(), Vec::new());
    for [sum, squares] in sums {
        so_far = [so_far[0] + sum, so_far[1] + squares];
        let tally = Tally::from_sums(samples, so_far[0], so_far[1]);
        history.push((tally.mean * total * ln_largest.exp()).min(1.0));
        covs.push(tally.cov());
    }
    let mut results = Results::default();
    results.push_scalar("pf", history[steps - 1]);
    results.push_scalar("cov", covs[steps - 1]);
    results.push_vector("time", (1..=steps).map(|step| step as f64 * dt).collect());
    results.push_vector("pf_history", history);
    results.push_vector("cov_history", covs);
    Ok(results)
}
