//! The estimates of first passage beside Monte Carlo.

use fesra::{Variables, simulate};

use super::oracle::Matrix;
use super::structures::{DIAGONAL, Structure, building, quake, shear_frame};
use crate::support::{assert_close, column, process};

const RUNS: usize = 10_000;
const BATCH: usize = 250;
pub const DT: f64 = 0.005;

/// What the first response did in all runs.
pub struct Sample {
    /// At each step.
    mean_squares: Vec<f64>,
    /// How often each run left the band between the barriers.
    exits: Vec<f64>,
}

impl Sample {
    /// Each step is integrated exactly, under a constant load.
    pub fn new(structure: &Structure, excitation: &Variables, barrier: f64) -> Self {
        let (equations, steps) = (structure.equations(), excitation.len());
        let n = equations.input.len();
        let mut rates = equations.rates.resize(n + 1, n + 1, 0.0);
        rates.view_mut((0, n), (n, 1)).copy_from(&equations.input);
        let (step, weights) =
            ((rates * DT).exp().transpose(), equations.weights.column(0).into_owned().push(0.0));
        let (mut mean_squares, mut exits) = (vec![0.0; steps], vec![0.0; RUNS]);
        for (batch, exits) in exits.chunks_mut(BATCH).enumerate() {
            let drawn = simulate("filter", excitation, &[BATCH as f64, 5.0, (batch * BATCH) as f64]).unwrap();
            let loads =
                Matrix::from_column_slice(steps, BATCH, drawn.get("realisations").unwrap()).transpose();
            let (mut states, mut outside) = (Matrix::zeros(BATCH, n + 1), [false; BATCH]);
            for (square, load) in mean_squares.iter_mut().zip(loads.column_iter()) {
                states.set_column(n, &load);
                states *= &step;
                let responses = &states * &weights;
                *square += responses.norm_squared() / RUNS as f64;
                for ((exits, outside), x) in exits.iter_mut().zip(&mut outside).zip(&responses) {
                    *exits += f64::from(!*outside && x.abs() > barrier);
                    *outside = x.abs() > barrier;
                }
            }
        }
        Self { mean_squares, exits }
    }

    /// The mean of a function of a run's exits, and its standard error.
    fn mean(&self, of: fn(f64) -> f64) -> [f64; 2] {
        let [first, second] =
            [1, 2].map(|power| self.exits.iter().map(|&n| of(n).powi(power)).sum::<f64>() / RUNS as f64);
        [first, ((second - first * first) / RUNS as f64).sqrt()]
    }

    pub fn probability(&self) -> [f64; 2] {
        self.mean(|exits| exits.min(1.0))
    }
}

#[test]
fn variances_and_crossings_match_monte_carlo_and_the_estimates_are_near() {
    for (name, structure) in [("Frame", shear_frame(DIAGONAL)), ("Building", building().unwrap())] {
        let white = |steps: usize, dt: f64| process("white_noise", &[steps as f64, dt, 0.1]);
        for (kind, excitation) in [("white noise", white as fn(_, _) -> _), ("ground motion", quake)] {
            let (system, coarse) = (structure.system(), excitation(100, 10.0 * DT));
            let moments = system.statistic("moments", &coarse, &[]).unwrap();
            let variances = column(&moments, "variance", 0);
            let barrier = 2.5 * crate::common::largest(variances).sqrt();
            let sample = Sample::new(&structure, &excitation(1000, DT), barrier);
            for step in [20, 50, 100] {
                assert_close(
                    sample.mean_squares[10 * step - 1],
                    variances[step],
                    4.0 * (2.0 / RUNS as f64).sqrt(),
                );
            }
            let found = system.statistic("first_passage", &coarse, &[barrier, -barrier]).unwrap();
            let [poisson, vanmarcke, modified] =
                ["poisson", "vanmarcke", "modified_vanmarcke"].map(|name| column(&found, name, 0)[100]);
            let ([sampled, error], [exits, scatter], crossings) =
                (sample.probability(), sample.mean(|n| n), -(-poisson).ln_1p());
            println!(
                "| {name} | {kind} | {crossings:.3} | {exits:.3} ± {scatter:.3} | {poisson:.3} | {vanmarcke:.3} | {modified:.3} | {sampled:.3} ± {error:.3} |"
            );
            assert!((crossings - exits).abs() < 3.5 * scatter && poisson > sampled);
            assert!([vanmarcke, modified].iter().all(|estimate| (0.5..2.0).contains(&(estimate / sampled))));
        }
    }
}
