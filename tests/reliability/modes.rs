//! Sampling where one design point is not enough, against closed forms and quadrature.

use fesra::{ErrorKind, Result, Results};

use crate::calibration::{self, METHODS};
use crate::problems::{problems, variables_of};
use crate::support::{assert_near, assert_refused, number, run_where, standard};
use crate::toolbox::{analysis, assert_within_error};

/// Φ(−3).
const TAIL: f64 = 1.349_898_031_630_09e-3;

fn run(method: &str, size: usize, g: &str, options: &[(&str, f64)]) -> Result<Results> {
    run_where(&mut analysis(method, &standard(size), options), g, |_| false)
}

/// 4 − u₀ − 0.015 Σ u² in 100 variables, whose pf is 6.974e-3 by quadrature.
fn paraboloid(options: &[(&str, f64)]) -> Result<Results> {
    let mut analysis = analysis("dp_rs_sim", &standard(100), options);
    analysis.run_with(|u, g, gradient| {
        g[0] = 4.0 - u[0] - 0.015 * u[1..].iter().map(|u| u * u).sum::<f64>();
        if let Some(gradient) = gradient {
            gradient.iter_mut().zip(u).for_each(|(slope, u)| *slope = -0.03 * u);
            gradient[0] = -1.0;
        }
        Ok(())
    })?;
    analysis.results()
}

/// The quick part of the calibration benchmark.
#[test]
fn few_seeds_lie_beyond_three_reported_standard_errors() {
    for (method, seeds) in METHODS.into_iter().zip([2, 6, 1, 3]) {
        let (mut within, mut outside) = (0, 0);
        for problem in calibration::problems() {
            let cheaper: &[_] =
                &[("target_cov", 0.1), ("max_samples", if problem.size > 50 { 1e4 } else { 3e4 })];
            let score = problem.score(method, seeds, cheaper).unwrap();
            assert!(score.outside <= 1, "{method} on {}: {score:?}", problem.name);
            if method == "importance_sampling" && problem.name != "Peak of a history" {
                assert!(
                    score.refusal.is_none() && score.runs < 2e4 * seeds as f64,
                    "{}: {score:?}",
                    problem.name
                );
            }
            (within, outside) = (within + score.within, outside + score.outside);
        }
        assert!(
            within >= 15 * seeds && 20 * outside <= within,
            "{method}: {within} within, {outside} outside"
        );
    }
}

#[test]
fn importance_sampling_finds_the_modes_of_the_reference_problems_with_default_options() {
    for problem in problems(&["kinked", "multiple", "system"]) {
        let mut sampling = analysis("importance_sampling", &variables_of(&problem), &[]);
        let results = run_where(&mut sampling, problem["g"].as_str().unwrap(), |_| false).unwrap();
        assert_within_error(&results, number(&problem["expected"]["pf"]["value"]), &problem["name"]);
    }
}

#[test]
fn four_equal_modes_are_found_by_differences_and_all_get_a_surface() {
    for method in ["importance_sampling", "dp_rs_sim"] {
        let results =
            run(method, 2, "12.5 - max(x[0] * x[1], 0 - x[0] * x[1])", &[("differences", 1.0)]).unwrap();
        assert_within_error(&results, 8.035e-7, method);
        assert!(results.scalar("cov").unwrap() < 0.07);
    }
}

#[test]
fn every_declared_component_is_searched_and_one_that_cannot_fail_does_no_harm() {
    let mut sampling = analysis("importance_sampling", &standard(3), &[("responses", 4.0)]);
    let run = sampling.run_with(|u, g, gradient| {
        g.copy_from_slice(&[3.0 - u[0], 1e3 * (3.0 - u[1]), 1e-3 * (3.0 - u[2]), 1.0]);
        if let Some(gradient) = gradient {
            (gradient[0], gradient[4], gradient[8]) = (-1.0, -1e3, -1e-3);
        }
        Ok(())
    });
    assert_within_error(&run.and(sampling.results()).unwrap(), 1.0 - (1.0 - TAIL).powi(3), "series");
}

#[test]
fn importance_sampling_works_where_the_medians_lie_on_the_surface() {
    for (g, exact) in [("x[0] - x[1]", 0.5), ("x[0] * x[1]", 0.5), ("max(x[0], x[1])", 0.25)] {
        assert_within_error(&run("importance_sampling", 2, g, &[]).unwrap(), exact, g);
    }
}

#[test]
fn importance_sampling_traces_a_jump_that_no_search_can_find() {
    let mut sampling = analysis("importance_sampling", &standard(5), &[]);
    let run = sampling.run_with(|u, g, _| {
        g[0] = if 0.6 * u[0] + 0.8 * u[3] > 3.0 { -1.0 } else { 1.0 };
        Ok(())
    });
    assert_within_error(&run.and(sampling.results()).unwrap(), TAIL, "jump");
}

#[test]
fn a_host_that_prints_five_digits_hides_no_mode() {
    let mut sampling = analysis("importance_sampling", &standard(12), &[("differences", 1.0)]);
    let run = sampling.run_with(|u, g, _| {
        let drift = 20.0 + (0.6 * u[0] + 0.8 * u[1]).max(0.6 * u[2] + 0.8 * u[3]);
        g[0] = 23.0 - format!("{drift:.3}").parse::<f64>().unwrap();
        Ok(())
    });
    assert_within_error(&run.and(sampling.results()).unwrap(), TAIL * (2.0 - TAIL), "two modes");
}

#[test]
fn the_peak_of_a_history_is_refused_with_the_method_to_use() {
    let problems = calibration::problems();
    let history = problems.iter().find(|problem| problem.name == "Peak of a history").unwrap();
    for method in ["importance_sampling", "dp_rs_sim"] {
        let refusal = history.score(method, 1, &[]).unwrap().refusal.unwrap();
        assert_refused(Err::<(), _>(refusal), ErrorKind::NotConverged, "use \"subset\"");
    }
}

#[test]
fn the_response_surface_counts_many_slight_curvatures_or_refuses() {
    let results = paraboloid(&[("target_cov", 0.02)]).unwrap();
    assert_within_error(&results, 6.974e-3, "paraboloid");
    assert_near(results.scalar("fit_error").unwrap(), 0.0, 1e-3, "an exact fit");
    assert_refused(paraboloid(&[("directions", 20.0)]), ErrorKind::NotConverged, "\"directions\"");
}

#[test]
fn a_failure_domain_that_closes_again_behind_the_surface_is_refused() {
    let band = run("dp_rs_sim", 2, "max(1 - x[0], 0.01 * (x[0] - 1.4))", &[]);
    assert_refused(band, ErrorKind::NotConverged, "well inside");
}

#[test]
fn two_modes_close_to_the_medians_both_get_a_surface() {
    // It fails where |u₀| is above 0.25.
    let results = run("dp_rs_sim", 2, "0.25 - max(x[0], 0 - x[0])", &[]).unwrap();
    assert_within_error(&results, 0.802_587, "both sides");
}

#[test]
fn a_grid_that_reaches_past_another_mode_is_refused() {
    let lopsided = run("dp_rs_sim", 2, "min(0.25 - x[0], 1.5 + 5 * x[0])", &[]);
    assert_refused(lopsided, ErrorKind::NotConverged, "narrower \"grid\"");
}

#[test]
fn the_fit_error_is_the_share_of_pf_that_a_dropped_curvature_holds() {
    // To first order in κ, a curvature changes pf by −κ φ(β) / (2 Φ(−β)), here 0.066.
    let results = run("dp_rs_sim", 9, "3 - x[0] - 0.02 * x[1] * x[1]", &[("directions", 0.0)]).unwrap();
    assert_near(results.scalar("fit_error").unwrap(), 0.07, 0.04, "fit_error");
    assert!(results.scalar("cov").unwrap() > 0.06 && results.scalar("reached_target") == Ok(0.0));
}
