//! FORM on the reference problems.

use fesra::{Results, Variables};
use serde_json::Value;

use crate::common::{data, numbers};
use crate::support::{assert_all_near, assert_near, beta, from_json, number, solve};

pub fn problems(kinds: &[&str]) -> Vec<Value> {
    let all = data("reliability/problems.json")["problems"].as_array().unwrap().clone();
    all.into_iter().filter(|problem| kinds.iter().any(|kind| problem["kind"] == *kind)).collect()
}

pub fn variables_of(problem: &Value) -> Variables {
    let mut variables = from_json(problem["variables"].as_array().unwrap());
    for (i, row) in problem["correlation"].as_array().into_iter().flatten().enumerate() {
        for (j, rho) in numbers(row).into_iter().enumerate().take(i) {
            variables.correlate(i, j, rho).unwrap();
        }
    }
    variables
}

fn solved(problem: &Value, options: &[(&str, f64)]) -> Results {
    let results = solve(&variables_of(problem), problem["g"].as_str().unwrap(), options);
    let (expected, calls) = (number(&problem["expected"]["beta"]), results.scalar("evaluations").unwrap());
    println!("{}: beta off by {:.1e} in {calls} calls", problem["name"], beta(&results) - expected);
    assert_near(beta(&results), expected, 1e-3, &problem["name"]);
    results
}

#[test]
fn defaults_find_the_design_point_of_every_smooth_and_kinked_problem() {
    let problems = problems(&["smooth", "kinked"]);
    assert_eq!(problems.len(), 15);
    for problem in problems {
        let (results, expected) = (solved(&problem, &[]), &problem["expected"]);
        let pf = number(&expected["pf_form"]);
        assert_near(results.scalar("pf").unwrap(), pf, 1e-3 * pf, &problem["name"]);
        let u = results.get("design_point_standard").unwrap();
        let reference = numbers(&expected["design_points"][0]["u"]);
        assert_all_near(u, &reference, 1e-3 * beta(&results).abs(), &problem["name"]);
        assert_eq!(results.get("design_point").unwrap(), variables_of(&problem).to_physical(u).unwrap());
    }
}

#[test]
fn smooth_problems_take_at_most_half_the_calls_of_openturns() {
    let (mut ours, mut theirs) = (0.0, 0.0);
    for problem in problems(&["smooth"]) {
        let peer = &problem["openturns_abdo_rackwitz"];
        if peer["solved"] == true {
            let results = solved(&problem, &[]);
            ours += results.scalar("evaluations").unwrap() + results.scalar("gradient_evaluations").unwrap();
            theirs += number(&peer["g_calls"]) + number(&peer["gradient_calls"]);
        }
    }
    println!("{ours} values plus gradients, against {theirs}");
    assert!(ours > 0.0 && 2.0 * ours <= theirs);
}

#[test]
fn differences_solve_them_without_asking_for_a_gradient() {
    for problem in problems(&["smooth", "kinked"]) {
        for order in [1.0, 2.0] {
            assert_eq!(solved(&problem, &[("differences", order)]).scalar("gradient_evaluations"), Ok(0.0));
        }
    }
}

#[test]
fn sixteen_starts_find_the_nearest_of_several_design_points() {
    for problem in problems(&["multiple", "system", "kinked"]) {
        solved(&problem, &[("starts", 16.0)]);
    }
}

#[test]
fn one_start_ends_at_a_true_local_minimum() {
    for problem in problems(&["multiple", "system"]) {
        let found = beta(&solve(&variables_of(&problem), problem["g"].as_str().unwrap(), &[]));
        let minima = problem["expected"]["design_points"].as_array().unwrap();
        assert!(
            minima.iter().any(|m| (number(&m["beta"]) - found).abs() < 1e-3),
            "{}: {found}",
            problem["name"]
        );
    }
}

#[test]
fn a_hundred_ignored_variables_change_nothing() {
    for problem in problems(&["smooth", "kinked"]) {
        let mut variables = variables_of(&problem);
        let used = variables.len();
        for i in 0..100 {
            variables.add(&format!("spare{i}"), ["gumbel", "weibull"][i % 2], &[5.0, 1.0]).unwrap();
        }
        let (plain, padded) = (solved(&problem, &[]), solve(&variables, problem["g"].as_str().unwrap(), &[]));
        for name in ["beta", "evaluations", "alpha", "gamma", "delta", "eta"] {
            let mut expected = plain.get(name).unwrap().to_vec();
            expected.resize(if expected.len() == used { used + 100 } else { 1 }, 0.0);
            assert_all_near(padded.get(name).unwrap(), &expected, 1e-8, (&problem["name"], name));
        }
    }
}
