//! The two reference systems.

use std::f64::consts::TAU;

use fesra::{Evaluator, Variables, statistic};
use serde_json::Value;

use crate::common::{data, gap, numbers};
use crate::host::Host;
use crate::support::{assert_close, column, dot, process, solve, telm};

pub struct Reference {
    pub file: Value,
    /// The standard deviation of a pulse.
    pub sigma: f64,
    pub noise: Variables,
}

impl Reference {
    pub fn both() -> [Self; 2] {
        ["telm_two_dof", "telm_bouc_wen_sdof"].map(|name| {
            let file = data(&format!("papers/{name}.json"));
            let sigma = file["inputs"]["sigma"].as_f64().unwrap();
            Self { file, sigma, noise: process("white_noise", &[600.0, 0.02, sigma * sigma * 0.02 / TAU]) }
        })
    }

    pub fn host(&self) -> Host {
        Host::reference(&self.file["inputs"])
    }

    /// One number of each case.
    pub fn each(&self, pointer: &str) -> Vec<f64> {
        let cases = self.file["cases"].as_array().unwrap();
        cases.iter().map(|case| case.pointer(pointer).unwrap().as_f64().unwrap()).collect()
    }

    /// Checks the last response and its gradient under the file's probe.
    pub fn check_probe(&self, host: &mut impl Evaluator) {
        let probe = |i: f64| (0.37 * i).sin() + 0.8 * (0.11 * i + 0.0004 * i * i).sin();
        let u: Vec<f64> = (1..=600).map(|i| probe(f64::from(i))).collect();
        let (mut last, mut gradient) = ([0.0], vec![0.0; 600]);
        host.evaluate(&self.noise.to_physical(&u).unwrap(), &mut last, Some(&mut gradient)).unwrap();
        assert_close(last[0], numbers(&self.file["probe"]["response"])[599], 1e-7);
        let gradient = self.noise.gradient_to_standard(&u, &gradient).unwrap();
        let error = gap(&gradient, &numbers(&self.file["probe"]["gradient_of_last_response"]), 0.0);
        println!("probe gradient: {error:.1e}");
        assert!(error < 1e-7);
    }

    /// Checks β and the cost with default options.
    pub fn check_betas(&self, host: &mut impl Evaluator) {
        let thresholds = self.each("/threshold");
        let results = solve(telm(&self.noise, &thresholds, &[]), host);
        let runs = results.scalar("evaluations").unwrap() / thresholds.len() as f64;
        println!("{runs:.1} runs a threshold");
        for (found, expected) in results.get("beta").unwrap().iter().zip(self.each("/beta")) {
            println!("beta {found:.5}: {:+.3}%", 100.0 * (found / expected - 1.0));
            assert_close(*found, expected, 5e-3);
        }
        assert!(runs <= 30.0);
    }
}

#[test]
fn probe_responses_and_gradients_match_the_references() {
    for reference in Reference::both() {
        let mut host = reference.host();
        reference.check_probe(&mut host);
        let error = gap(&host.history, &numbers(&reference.file["probe"]["response"]), 0.0);
        println!("probe response: {error:.1e}");
        assert!(error < 1e-7);
    }
}

#[test]
fn betas_match_the_references_within_the_budget() {
    for reference in Reference::both() {
        reference.check_betas(&mut reference.host());
    }
}

#[test]
fn systems_on_kinks_come_from_the_design_points_in_any_order() {
    for reference in Reference::both() {
        let (mut host, thresholds) = (reference.host(), reference.each("/threshold"));
        let results = solve(telm(&reference.noise, &thresholds, &[]), &mut host);
        let backwards: Vec<f64> = thresholds.iter().rev().copied().collect();
        let again = solve(telm(&reference.noise, &backwards, &[]), &mut host);
        for (k, &threshold) in thresholds.iter().enumerate() {
            let (u, irf) = (column(&results, "design_point_standard", k), column(&results, "irf", k));
            assert_eq!(irf, column(&again, "irf", thresholds.len() - 1 - k));
            let scale = threshold / (dot(u, u) * reference.sigma * 0.02);
            assert!(gap(irf, &u.iter().rev().map(|u| u * scale).collect::<Vec<_>>(), 0.0) < 1e-10);

            let expected = numbers(&reference.file["cases"][k]["design_point"]);
            let cosine = dot(u, &expected) / (dot(u, u) * dot(&expected, &expected)).sqrt();
            let mut response = [0.0];
            host.evaluate(column(&results, "design_point", k), &mut response, None).unwrap();
            println!(
                "{threshold}: angle {:.3}, response off by {:.1e}",
                cosine.acos(),
                response[0] / threshold - 1.0
            );
            assert!(cosine > 0.99);
            assert_close(response[0], threshold, 2e-3);
        }
    }
}

#[test]
fn importance_sampling_matches_the_references_monte_carlo() {
    for reference in Reference::both() {
        let options = [("max_samples", 4000.0), ("target_cov", 0.1)];
        let results =
            solve(telm(&reference.noise, &reference.each("/threshold"), &options), &mut reference.host());
        let errors = reference.each("/monte_carlo/standard_error");
        for (k, expected) in reference.each("/monte_carlo/pf").into_iter().enumerate() {
            let [form, pf, cov, samples] =
                ["pf", "pf_sampled", "cov", "samples"].map(|n| results.get(n).unwrap()[k]);
            println!(
                "FORM {form:.3e}, sampled {pf:.3e} (cov {cov:.3}, {samples} runs), Monte Carlo {expected:.3e}"
            );
            assert!(cov <= 0.1 || samples == 4000.0);
            assert!((pf - expected).abs() < 3.5 * errors[k].hypot(pf * cov));
        }
    }
}

#[test]
fn density_matches_differences_of_the_distribution_under_two_excitations() {
    let [_, reference] = Reference::both();
    // The thresholds are close, so that they share one of the neighbouring minima.
    let results =
        solve(telm(&reference.noise, &[0.585, 0.6, 0.615], &[("tolerance", 1e-3)]), &mut reference.host());
    for excitation in [&reference.noise, &process("kanai_tajimi", &[600.0, 0.02, 0.5, 15.0, 0.6])] {
        let found = statistic("distribution", &results, excitation, &[]).unwrap();
        let (beta, pdf) = (found.get("beta").unwrap(), found.get("pdf").unwrap()[1]);
        assert_close(pdf, (-0.5 * beta[1] * beta[1]).exp() / TAU.sqrt() * (beta[2] - beta[0]) / 0.03, 0.02);
    }
}
