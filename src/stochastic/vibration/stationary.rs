//! Spectral moments, crossing rates and first passage of a stationary response (Sessa 2008, section 5.2).

use super::crossing::{self, Barrier, HAZARDS, Hazard};
use super::fourier;
use super::statistic::{Statistic, TAIL};
use super::system::{System, Systems};
use crate::base::error::fail;
use crate::base::kind::fields;
use crate::base::{Field, Kind, Result, Results, check, interrupt, memory};

/// The longest decay time of a filter, in steps, that the grid of frequencies resolves.
const LONGEST_DECAY: f64 = 2e5;

pub(super) const MOMENTS: Statistic = Statistic {
    kind: Kind {
        name: "stationary",
        parameters: &[Field::plain("threshold"), TAIL],
        options: &[],
        results: fields!["mean", "variance", "spectral_moments", "bandwidth", "beta", "crossing_rate"],
    },
    compute: moments,
};

pub(super) const FIRST_PASSAGE: Statistic = Statistic {
    kind: Kind {
        name: "first_passage",
        parameters: &[
            Field::plain("duration"),
            Field::plain("barrier"),
            Field::number("second_barrier", 0.0),
            TAIL,
        ],
        options: &[],
        results: fields!["crossing_rate", "upper_bound", "poisson", "vanmarcke", "modified_vanmarcke"],
    },
    compute: first_passage,
};

struct Stationary {
    mean: f64,
    /// λ0, λ1 and λ2 of the one-sided spectrum, up to π/dt.
    moments: [f64; 3],
    barrier: Barrier,
}

impl Stationary {
    fn new(system: &System, tail: f64) -> Result<Self> {
        let excitation = system.excitation;
        let spectrum = excitation.spectrum()?;
        system.check_decay(tail)?;
        if excitation.decay_steps() > LONGEST_DECAY {
            fail!(TooLarge, "a filter takes over {LONGEST_DECAY} steps to settle; raise its omega or zeta");
        }
        let size =
            (4 * system.irf.len() + 20 * excitation.decay_steps() as usize).max(4096).next_power_of_two();
        memory::room("the frequency response", size, 80)?;
        let transform = fourier::Response::new(size, excitation.dt());
        let response = transform.of(system.irf);
        let mut moments = [0.0; 3];
        for (k, (omega, h)) in transform.frequencies().zip(&response).enumerate() {
            if k % 1024 == 0 {
                interrupt::check()?;
            }
            let sides = if k == 0 || k == size / 2 { 1.0 } else { 2.0 };
            let power = sides * h.norm_sqr() * spectrum(omega) * transform.spacing();
            moments
                .iter_mut()
                .zip([1.0, omega, omega * omega])
                .for_each(|(sum, factor)| *sum += factor * power);
        }
        check::positive("the variance", moments[0])?;

        let mean = system.offset + response[0].re * excitation.mean()[0];
        let level = system.side * (system.threshold - mean) / moments[0].sqrt();
        let [centre, square] = [moments[1] / moments[0], moments[2] / moments[0]];
        let rate = crossing::rice(level, square.sqrt(), 0.0);
        let bandwidth = (1.0 - centre * centre / square).max(0.0).sqrt();
        Ok(Self { mean, moments, barrier: Barrier { level, rate, bandwidth } })
    }
}

fn moments(systems: &Systems, values: &[f64]) -> Result<Results> {
    let Stationary { mean, moments, barrier } =
        Stationary::new(&systems.named("threshold", values[0])?, values[1])?;
    let mut results = Results::default();
    results.push_scalar("mean", mean);
    results.push_scalar("variance", moments[0]);
    results.push_vector("spectral_moments", moments.to_vec());
    results.push_scalar("bandwidth", barrier.bandwidth);
    results.push_scalar("beta", barrier.level);
    results.push_scalar("crossing_rate", barrier.rate);
    Ok(results)
}

fn first_passage(systems: &Systems, values: &[f64]) -> Result<Results> {
    let duration = values[0];
    check::not_negative("duration", duration)?;
    let barrier = |system: &System| {
        let Stationary { mean, barrier, .. } = Stationary::new(system, values[3])?;
        let rule = format!("further out than the mean response, {mean:?}");
        check::require("a barrier", system.threshold, barrier.level > 0.0, &rule)?;
        Ok(barrier)
    };
    let barriers = systems.barriers(values[1], values[2])?.iter().map(barrier).collect::<Result<Vec<_>>>()?;
    let (rate, outside) = (Hazard::Poisson.rate(&barriers), Hazard::Poisson.at_start(&barriers));
    let mut results = Results::default();
    results.push_scalar("crossing_rate", rate);
    results.push_scalar("upper_bound", crossing::upper_bound(outside, rate * duration));
    for (name, hazard) in HAZARDS {
        let integral = hazard.rate(&barriers) * duration;
        results.push_scalar(name, crossing::probability(hazard.at_start(&barriers), integral));
    }
    Ok(results)
}
