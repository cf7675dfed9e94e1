//! Limit states in standard normal variables whose failure probabilities are known, and a trial of a method on one.

use fesra::{Analysis, Error, ErrorKind, Result, Variables};

pub const METHODS: [&str; 4] = ["monte_carlo", "importance_sampling", "subset", "dp_rs_sim"];

pub struct Problem {
    pub name: &'static str,
    pub size: usize,
    pub pf: f64,
    components: Vec<fn(&[f64]) -> f64>,
    cut_sets: &'static [f64],
    /// Where the host has no answer.
    is_lost: fn(&[f64]) -> bool,
    count_failed_runs: bool,
}

/// Φ(−β).
fn tail(beta: f64) -> f64 {
    0.5 * libm::erfc(beta / 2_f64.sqrt())
}

fn density(z: f64) -> f64 {
    (-0.5 * z * z).exp() / std::f64::consts::TAU.sqrt()
}

/// By the midpoint rule.
fn integral(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / 20_000.0;
    (0..20_000).map(|k| f(from + (f64::from(k) + 0.5) * step) * step).sum()
}

/// The mean of `f` over a standard normal variable.
fn normal_mean(f: impl Fn(f64) -> f64) -> f64 {
    integral(-10.0, 10.0, |z| density(z) * f(z))
}

/// The mean of `f` over the sum of the squares of `count` standard normal variables.
fn chi_square_mean(count: f64, f: impl Fn(f64) -> f64) -> f64 {
    let half = 0.5 * count;
    integral(0.0, 500.0, |q| {
        0.5 * ((half - 1.0) * (0.5 * q).ln() - 0.5 * q - libm::lgamma(half)).exp() * f(q)
    })
}

fn squares(u: &[f64]) -> f64 {
    u.iter().map(|u| u * u).sum()
}

/// The component along the diagonal.
fn diagonal(u: &[f64]) -> f64 {
    u.iter().sum::<f64>() / (u.len() as f64).sqrt()
}

/// A number from 0 to 1 that has nothing to do with where the point lies.
fn lottery(u: &[f64]) -> f64 {
    ((u[0] + 2_f64.sqrt() * u[1]) * 1e9).rem_euclid(1.0)
}

/// The correlation of a history from one step to the next.
const MEMORY: f64 = 0.9;

/// The peak of a stationary first-order autoregressive history of unit variance, driven by `u`.
fn peak(u: &[f64]) -> f64 {
    let (mut x, gain) = (u[0], (1.0 - MEMORY * MEMORY).sqrt());
    u[1..].iter().fold(x.abs(), |peak, u| {
        x = MEMORY * x + gain * u;
        peak.max(x.abs())
    })
}

/// The probability that [`peak`] passes `barrier`, by carrying the density of the survivors from step to step.
fn passage(barrier: f64, steps: usize) -> f64 {
    let (width, gain) = (barrier / 150.0, (1.0 - MEMORY * MEMORY).sqrt());
    let grid: Vec<f64> = (0..300).map(|k| (f64::from(k) + 0.5) * width - barrier).collect();
    let kernel: Vec<Vec<f64>> = grid
        .iter()
        .map(|to| grid.iter().map(|from| density((to - MEMORY * from) / gain) * width / gain).collect())
        .collect();
    let mut survivors: Vec<f64> = grid.iter().map(|&x| density(x) * width).collect();
    for _ in 1..steps {
        survivors = kernel.iter().map(|row| row.iter().zip(&survivors).map(|(a, b)| a * b).sum()).collect();
    }
    1.0 - survivors.iter().sum::<f64>()
}

fn problem(name: &'static str, size: usize, pf: f64, g: fn(&[f64]) -> f64) -> Problem {
    Problem {
        name,
        size,
        pf,
        components: vec![g],
        cut_sets: &[],
        is_lost: |_| false,
        count_failed_runs: true,
    }
}

fn system(
    name: &'static str,
    pf: f64,
    components: &[fn(&[f64]) -> f64],
    cut_sets: &'static [f64],
) -> Problem {
    Problem { components: components.to_vec(), cut_sets, ..problem(name, 3, pf, |_| 0.0) }
}

/// The probability of any of some independent events.
fn any(probabilities: impl IntoIterator<Item = f64>) -> f64 {
    1.0 - probabilities.into_iter().map(|p| 1.0 - p).product::<f64>()
}

pub fn problems() -> Vec<Problem> {
    let four_branches = |u: &[f64]| {
        let (along, across) = (diagonal(u), (u[0] - u[1]) / 2_f64.sqrt());
        (3.0 + 0.2 * across * across - along.abs()).min(2_f64.sqrt() * (3.5 - across.abs()))
    };
    let ten_modes = |u: &[f64]| {
        (0..10).map(|i| (1.0 + 0.1 * i as f64) * (4.0 + 0.05 * i as f64 - u[i])).fold(f64::INFINITY, f64::min)
    };
    let pf_four = 2.0 * tail(3.5) + integral(-3.5, 3.5, |z| density(z) * 2.0 * tail(3.0 + 0.2 * z * z));
    vec![
        problem("Plane", 2, tail(2.0), |u| 2.0 - diagonal(u)),
        problem("Medians on the surface", 2, normal_mean(|z| tail(0.1 * z * z)), |u| {
            0.1 * u[1] * u[1] - u[0]
        }),
        problem("Distant plane", 10, tail(6.0), |u| 6.0 - diagonal(u)),
        problem("Plane in many variables", 200, tail(3.0), |u| 3.0 - diagonal(u)),
        problem("Convex", 2, normal_mean(|z| tail(2.5 + z * z)), |u| 2.5 - u[0] + u[1] * u[1]),
        problem("Strongly concave", 2, normal_mean(|z| tail(4.0 - 0.12 * z * z)), |u| {
            4.0 - u[0] - 0.12 * u[1] * u[1]
        }),
        problem("Strongly concave in one of many", 50, normal_mean(|z| tail(4.0 - 0.12 * z * z)), |u| {
            4.0 - u[0] - 0.12 * u[1] * u[1]
        }),
        problem("Concave in all directions", 200, chi_square_mean(199.0, |q| tail(5.0 - 0.01 * q)), |u| {
            5.0 - u[0] - 0.01 * squares(&u[1..])
        }),
        problem("Convex in all directions", 50, chi_square_mean(49.0, |q| tail(1.5 + 0.05 * q)), |u| {
            1.5 - u[0] + 0.05 * squares(&u[1..])
        }),
        problem("Quartic", 2, normal_mean(|z| tail(3.5 - 0.02 * z.powi(4))), |u| {
            3.5 - u[0] - 0.02 * u[1].powi(4)
        }),
        problem("Sphere", 3, chi_square_mean(3.0, |q| f64::from(q > 16.0)), |u| 4.0 - squares(u).sqrt()),
        problem("Two design points", 2, normal_mean(|z| tail(5.0 - 0.5 * (z - 0.1).powi(2))), |u| {
            5.0 - u[0] - 0.5 * (u[1] - 0.1).powi(2)
        }),
        problem("Four equal modes", 2, normal_mean(|z| 2.0 * tail(12.5 / z.abs())), |u| {
            12.5 - (u[0] * u[1]).abs()
        }),
        problem("Four branches", 2, pf_four, four_branches),
        problem("Two sides", 20, 2.0 * tail(5.9), |u| 5.9 - diagonal(u).abs()),
        problem("Ten undeclared modes", 10, any((0..10).map(|i| tail(4.0 + 0.05 * f64::from(i)))), ten_modes),
        problem("Peak of a history", 100, passage(3.7, 100), |u| 3.7 - peak(u)),
        system("Series system", any([tail(3.0); 3]), &[|u| 3.0 - u[0], |u| 3.0 - u[1], |u| 3.0 - u[2]], &[]),
        system(
            "Parallel system",
            tail(2.0).powi(3),
            &[|u| 2.0 - u[0], |u| 2.0 - u[1], |u| 2.0 - u[2]],
            &[1.0; 3],
        ),
        system(
            "Two cut sets",
            any([tail(2.0).powi(2), tail(3.3)]),
            &[|u| 2.0 - u[0], |u| 2.0 - u[1], |u| 3.3 - u[2]],
            &[1.0, 1.0, 0.0, 0.0, 0.0, 1.0],
        ),
        Problem {
            is_lost: |u| lottery(u) > 0.8,
            count_failed_runs: false,
            ..problem("20% of runs lost, left out", 2, tail(3.0), |u| 3.0 - u[0])
        },
        Problem {
            is_lost: |u| lottery(u) > 0.98,
            ..problem("2% of runs lost, counted", 2, any([tail(3.0), 0.02]), |u| 3.0 - u[0])
        },
        Problem {
            is_lost: |u| diagonal(&u[1..]) > 3.1,
            ..problem("A region of lost runs", 20, any([tail(3.0), tail(3.1)]), |u| 3.0 - u[0])
        },
    ]
}

/// How the seeds of one method fared on one problem.
#[derive(Debug, Default)]
pub struct Score {
    /// Those whose pf lies within three of its reported standard errors of the true one.
    pub within: usize,
    pub outside: usize,
    pub refused: usize,
    /// The host's runs, over all seeds.
    pub runs: f64,
    pub refusal: Option<Error>,
}

impl Problem {
    /// Gives gradients by central differences.
    fn evaluate(&self, u: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>) -> Result<()> {
        if (self.is_lost)(u) {
            return Err(Error::new(ErrorKind::NotConverged, "the run is lost"));
        }
        values.iter_mut().zip(&self.components).for_each(|(value, g)| *value = g(u));
        let Some(gradient) = gradient else { return Ok(()) };
        let mut moved = u.to_vec();
        for (k, slope) in gradient.iter_mut().enumerate() {
            let (g, i) = (self.components[k / self.size], k % self.size);
            let [ahead, behind, _] = [1e-4, -1e-4, 0.0].map(|step| {
                moved[i] = u[i] + step;
                g(&moved)
            });
            *slope = (ahead - behind) / 2e-4;
        }
        Ok(())
    }

    /// Runs a method with the seeds from 0, and otherwise with its defaults but for `options`.
    pub fn score(&self, method: &str, seeds: usize, options: &[(&str, f64)]) -> Result<Score> {
        let mut variables = Variables::new();
        (0..self.size).try_for_each(|i| variables.add(&format!("u{i}"), "normal", &[0.0, 1.0]).map(drop))?;
        let (mut analysis, mut score) = (Analysis::new(method, &variables)?, Score::default());
        let own = [
            ("responses", self.components.len() as f64),
            ("count_failed_runs", f64::from(self.count_failed_runs)),
        ];
        own.iter().chain(options).try_for_each(|&(name, value)| analysis.set(name, &[value]))?;
        if !self.cut_sets.is_empty() {
            analysis.set("cut_sets", self.cut_sets)?;
        }
        for seed in 0..seeds {
            analysis.set("seed", &[seed as f64])?;
            let outcome = analysis.run_with(|u, values, gradient| self.evaluate(u, values, gradient));
            let results = analysis.results()?;
            score.runs += results.scalar("evaluations")?;
            if let Err(error) = outcome {
                (score.refused, score.refusal) = (score.refused + 1, Some(error));
                continue;
            }
            let (pf, cov) = (results.scalar("pf")?, results.scalar("cov")?);
            *(if (pf - self.pf).abs() <= 3.0 * cov * pf { &mut score.within } else { &mut score.outside }) +=
                1;
        }
        Ok(score)
    }
}
