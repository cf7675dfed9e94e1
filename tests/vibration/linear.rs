//! A linear oscillator, for which every statistic has a closed form or a plain Monte Carlo estimate.

use std::f64::consts::{PI, TAU};

use fesra::{Evaluator, Part, Results, Variables, simulate, statistic};

use crate::common::gap;
use crate::host::Host;
use crate::support::{assert_close, column, dot, modified, process, solve, telm};

const OMEGA: f64 = TAU;
const ZETA: f64 = 0.1;
const PSD: f64 = 0.5;

fn sd() -> f64 {
    (PI * PSD / (2.0 * ZETA * OMEGA.powi(3))).sqrt()
}

fn oscillator(dt: f64) -> Host {
    Host::oscillator(Part::material("elastic", &[OMEGA * OMEGA]).unwrap(), 1.0, 2.0 * ZETA * OMEGA, dt)
}

/// The systems at these multiples of the standard deviation, from 16 s of white noise.
fn systems(dt: f64, levels: &[f64]) -> (Results, Variables) {
    let noise = process("white_noise", &[(16.0 / dt).round(), dt, PSD]);
    let thresholds: Vec<f64> = levels.iter().map(|level| level * sd()).collect();
    (solve(telm(&noise, &thresholds, &[]), &mut oscillator(dt)), noise)
}

#[test]
fn every_threshold_gives_the_closed_form_impulse_and_frequency_response() {
    let (dt, levels) = (0.004, [3.0, -0.01, 1.0, -6.0, 3.0]);
    let (results, _) = systems(dt, &levels);
    assert!(results.scalar("evaluations").unwrap() <= 11.0);
    let damped = OMEGA * (1.0 - ZETA * ZETA).sqrt();
    let exact = |t: f64| -(-ZETA * OMEGA * t).exp() * (damped * t).sin() / damped;
    let exact: Vec<f64> = (0..4000).map(|k| exact(f64::from(k) * dt)).collect();
    for (k, level) in levels.iter().enumerate() {
        assert_close(results.get("beta").unwrap()[k], level.abs(), 1e-3);
        // Newmark's method spreads a pulse over two steps, which moves only the first ordinate.
        assert!(gap(&column(&results, "irf", k)[1..], &exact[1..], 0.0) < 1e-3);
        let (real, imaginary) = (column(&results, "frf_real", k), column(&results, "frf_imaginary", k));
        for (i, omega) in results.get("omega").unwrap().iter().enumerate().take(200) {
            let (a, b) = (OMEGA * OMEGA - omega * omega, 2.0 * ZETA * OMEGA * omega);
            let expected = [-a, b].map(|part| part / (a * a + b * b));
            assert!(gap(&[real[i], imaginary[i]], &expected, 0.0) < 3e-3, "{omega}");
        }
    }
}

#[test]
fn any_excitation_identifies_the_same_system_and_its_offset() {
    let (white, _) = systems(0.02, &[1.0]);
    let filtered = process("kanai_tajimi", &[800.0, 0.02, PSD, 15.0, 0.6]);
    let quake = modified(modified(filtered, "amin_ang", &[1.0, 3.0, 12.0, 0.5]), "mean", &[2.0]);
    let mut host = oscillator(0.02);
    let mut loaded = |x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>| {
        host.evaluate(x, values, gradient).map(|()| values[0] += 0.3)
    };
    let thresholds = [0.5, 0.1, -0.1];
    let results = solve(telm(&quake, &thresholds, &[("starts", 3.0)]), &mut loaded);
    let median = results.scalar("median").unwrap();
    assert_close(median, 0.3 - 2.0 / (OMEGA * OMEGA), 1e-4);
    let found = statistic("distribution", &results, &quake, &[]).unwrap();
    for (k, threshold) in thresholds.into_iter().enumerate() {
        assert!(gap(column(&results, "irf", k), white.get("irf").unwrap(), 0.0) < 1e-6);
        assert_close(results.get("offset").unwrap()[k], 0.3, 1e-6);
        assert_close(found.get("beta").unwrap()[k], results.get("beta").unwrap()[k], 1e-9);
        assert_eq!(found.get("cdf").unwrap()[k] > 0.5, threshold > median);
    }
}

#[test]
fn stationary_statistics_match_the_closed_forms() {
    let (results, noise) = systems(0.004, &[3.0, -3.0, -3.3, -12.0]);
    let found = statistic("stationary", &results, &noise, &[-3.0 * sd()]).unwrap();
    let (variance, rate) = (found.scalar("variance").unwrap(), found.scalar("crossing_rate").unwrap());
    let rice = |level: f64| OMEGA / TAU * (-0.5 * level * level).exp();
    println!(
        "variance {:+.1e}, crossing rate {:+.1e}",
        variance / sd().powi(2) - 1.0,
        rate / rice(3.0) - 1.0
    );
    assert_close(variance, sd() * sd(), 1e-3);
    assert_close(rate, rice(3.0), 3e-3);
    let root = (1.0 - ZETA * ZETA).sqrt();
    let q = (1.0 - ((1.0 - 2.0 / PI * (ZETA / root).atan()) / root).powi(2)).sqrt();
    assert_close(found.scalar("bandwidth").unwrap(), q, 2e-2);

    let passage = |second: f64| {
        statistic("first_passage", &results, &noise, &[10.0, 3.0 * sd(), second * sd()]).unwrap()
    };
    let (tail, inside) = (1.349898e-3, 1.0 - (-4.5_f64).exp());
    for (found, sides) in [(passage(0.0), 1.0), (passage(-3.0), 2.0)] {
        let crossings = sides * rice(3.0) * 10.0;
        let vanmarcke = |q: f64| {
            1.0 - inside * (-crossings * (1.0 - (-TAU.sqrt() / sides * q * 3.0).exp()) / inside).exp()
        };
        assert_close(found.scalar("upper_bound").unwrap(), sides * tail + crossings, 3e-3);
        assert_close(found.scalar("poisson").unwrap(), 1.0 - (1.0 - sides * tail) * (-crossings).exp(), 3e-3);
        assert_close(found.scalar("vanmarcke").unwrap(), vanmarcke(q), 1e-2);
        assert_close(found.scalar("modified_vanmarcke").unwrap(), vanmarcke(q.powf(1.2)), 1e-2);
    }
    let [one, far, unequal, equal] =
        [0.0, -12.0, -3.3, -3.0].map(|s| passage(s).scalar("vanmarcke").unwrap());
    assert!((far - one).abs() < 1e-12 && one < unequal && unequal < equal);
}

#[test]
fn frequency_and_time_domains_agree_under_another_excitation() {
    let (results, _) = systems(0.02, &[2.0]);
    let soil =
        modified(process("kanai_tajimi", &[3000.0, 0.02, 0.2, 9.0, 0.05]), "add_filter", &[20.0, 1.5, -0.7]);
    let soil = modified(soil, "mean", &[-1.0]);
    let stationary = statistic("stationary", &results, &soil, &[2.0 * sd()]).unwrap();
    let late = statistic("distribution", &results, &soil, &[60.0]).unwrap();
    let [mean, sd, beta, pdf] = ["mean", "sd", "beta", "pdf"].map(|name| late.scalar(name).unwrap());
    assert_close(stationary.scalar("variance").unwrap(), sd * sd, 1e-9);
    assert_close(stationary.scalar("mean").unwrap(), mean, 1e-9);
    assert_close(mean, 1.0 / (OMEGA * OMEGA), 1e-4);
    assert_close(pdf, (-0.5 * beta * beta).exp() / (TAU.sqrt() * sd), 1e-8);
}

#[test]
fn nonstationary_first_passage_matches_plain_monte_carlo() {
    const RUNS: usize = 40_000;
    let (results, _) = systems(0.04, &[2.5, -2.2]);
    let quake =
        modified(process("kanai_tajimi", &[150.0, 0.04, 0.4, 15.0, 0.6]), "gamma", &[1.8, 2.0, 1.0, 0.2]);
    let quake = modified(quake, "mean", &[0.5]);
    let mut host = oscillator(0.04);
    host.evaluate(&[&[1.0][..], &[0.0; 149]].concat(), &mut [0.0], None).unwrap();
    let weights: Vec<f64> = host.history.iter().rev().copied().collect();
    let barriers = [[2.5 * sd(), 0.0], [2.5 * sd(), -2.2 * sd()]];
    let grounds = simulate("filter", &quake, &[RUNS as f64, 99.0]).unwrap();
    let mut firsts = [Vec::new(), Vec::new()];
    for ground in grounds.get("realisations").unwrap().chunks(150) {
        let response: Vec<f64> = (0..150).map(|j| dot(&weights[149 - j..], ground)).collect();
        for (firsts, [upper, lower]) in firsts.iter_mut().zip(barriers) {
            firsts.extend(response.iter().position(|&x| x >= upper || (lower != 0.0 && x <= lower)));
        }
    }
    for (firsts, [upper, lower]) in firsts.iter().zip(barriers) {
        let found = statistic("series", &results, &quake, &[upper, lower, 20_000.0]).unwrap();
        for step in [75, 149] {
            let [pf, cov] = ["pf_history", "cov_history"].map(|name| found.get(name).unwrap()[step]);
            let plain = firsts.iter().filter(|&&first| first <= step).count() as f64 / RUNS as f64;
            let error = (plain / RUNS as f64).sqrt().hypot(pf * cov);
            println!(
                "series {pf:.5} (cov {cov:.3}), Monte Carlo {plain:.5}: {:+.1} standard errors",
                (pf - plain) / error
            );
            assert!(plain > 2e-3 && (pf - plain).abs() < 3.0 * error);
        }
    }
}

#[test]
fn reported_coefficients_of_variation_match_the_scatter_over_seeds() {
    let noise = process("white_noise", &[40.0, 0.05, PSD]);
    let (mut series, mut sampled) = (Vec::new(), Vec::new());
    for seed in 0..100 {
        let options = [("max_samples", 200.0), ("target_cov", 0.0), ("seed", f64::from(seed))];
        let results = solve(telm(&noise, &[4.0 * sd()], &options), &mut oscillator(0.05));
        let found =
            statistic("series", &results, &noise, &[4.0 * sd(), 0.0, 200.0, f64::from(seed)]).unwrap();
        series.push([found.scalar("pf").unwrap(), found.scalar("cov").unwrap()]);
        sampled.push([
            results.scalar("pf_sampled").unwrap() / results.scalar("pf").unwrap(),
            results.scalar("cov").unwrap(),
        ]);
    }
    let mean = |runs: &[[f64; 2]], i: usize| runs.iter().map(|run| run[i]).sum::<f64>() / 100.0;
    assert_close(mean(&sampled, 0), 1.0, 0.05);
    for runs in [series, sampled] {
        let variance = runs.iter().map(|run| (run[0] / mean(&runs, 0) - 1.0).powi(2)).sum::<f64>() / 99.0;
        assert_close(variance.sqrt(), mean(&runs, 1), 0.25);
    }
}
