//! Hosts that print few digits, solve roughly, jump, or give a wrong gradient.

use fesra::ErrorKind::{NotConverged, Singular};

use crate::formula::evaluate;
use crate::problems::{problems, variables_of};
use crate::support::{
    assert_near, assert_refused, beta, number, printed, run_on, solve, standard, variables,
};

type Values<'a> = &'a dyn Fn(&[f64]) -> f64;

#[test]
fn a_variable_that_comes_back_with_few_digits_is_not_dropped() {
    let v = variables(&[("normal", &[200.0, 20.0]), ("lognormal", &[150.0, 20.0])]);
    for differences in [1.0, 2.0] {
        for (digits, tolerance) in [(16, 1e-4), (8, 1e-4), (7, 1e-4), (6, 1e-4), (5, 1e-3), (4, 5e-3)] {
            let results =
                run_on("form", &v, &[("differences", differences)], &|x, _| x[0] - printed(x[1], digits))
                    .unwrap();
            // By minimising the distance along the exact surface.
            assert_near(beta(&results), 1.7454, tolerance, digits);
            let is_noted = results.text("note").unwrap().unwrap().contains("difference_step");
            assert_eq!([is_noted, results.scalar("beta_noise").unwrap() > 0.0], [digits < 16; 2], "{digits}");
        }
        let coarse = |x: &[f64], _: Option<&mut [f64]>| x[0] - printed(x[1], 3);
        assert_refused(
            run_on("form", &v, &[("differences", differences)], &coarse),
            NotConverged,
            "difference_step",
        );
        let accepted = [("differences", differences), ("difference_step", 0.5), ("tolerance", 0.05)];
        assert_near(beta(&run_on("form", &v, &accepted, &coarse).unwrap()), 1.7454, 0.04, "as advised");
    }
}

#[test]
fn reference_problems_keep_their_beta_with_rounded_inputs_single_precision_and_random_noise() {
    for problem in problems(&["smooth"]) {
        let (v, g) = (variables_of(&problem), problem["g"].as_str().unwrap());
        let size = evaluate(g, &v.to_physical(&vec![0.0; v.len()]).unwrap(), None);
        let hash = |x: &[f64]| {
            x.iter().fold(0_u64, |hash, x| {
                (hash ^ x.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
            })
        };
        let hosts: [Values; 3] = [
            &|x| evaluate(g, &x.iter().map(|&x| printed(x, 6)).collect::<Vec<_>>(), None),
            &|x| f64::from((evaluate(g, x, None) + 3.0 * size) as f32) - 3.0 * size,
            &|x| evaluate(g, x, None) + 1e-6 * size * (hash(x) as f64 / u64::MAX as f64 - 0.5),
        ];
        for (k, host) in hosts.iter().enumerate() {
            let what = (&problem["name"], k);
            let results = run_on("form", &v, &[("differences", 1.0)], &|x, _| host(x));
            let results = results.unwrap_or_else(|error| panic!("{what:?}: {error}"));
            let error = beta(&results) - number(&problem["expected"]["beta"]);
            println!(
                "{what:?}: beta off by {error:.1e} in {:?} calls",
                results.scalar("evaluations").unwrap()
            );
            assert_near(error, 0.0, 1e-3, what);
        }
    }
}

#[test]
fn a_design_point_on_a_kink_is_found_with_few_digits_too() {
    for k in 0..12 {
        let (tilt, edge) = (0.1 + 0.03 * f64::from(k), 0.05 * f64::from(k % 3));
        let g = |x: &[f64]| 3.0 - x[0] + tilt * (x[1] - edge).abs();
        for digits in [5, 6, 7, 8] {
            let results = run_on("form", &standard(3), &[("differences", 1.0)], &|x, _| {
                printed(g(x) + 2.0, digits) - 2.0
            });
            let results = results.unwrap_or_else(|error| panic!("{k} {digits}: {error}"));
            assert_near(beta(&results), f64::hypot(3.0, edge), 2e-3, (k, digits));
        }
    }
}

#[test]
fn smooth_and_kinked_hosts_are_not_taken_for_noisy_ones() {
    for problem in problems(&["smooth", "kinked", "system"]) {
        let results = solve(&variables_of(&problem), problem["g"].as_str().unwrap(), &[("differences", 1.0)]);
        assert_eq!(results.text("note"), Ok(Some("")), "{}", problem["name"]);
    }
}

#[test]
fn a_jump_that_stops_the_search_is_named_and_failure_is_not_called_impossible() {
    // The benchmark problem RP77, whose design point lies on the jump, at beta = 4.5826.
    let rp77 = variables(&[("normal", &[10.0, 0.5]), ("normal", &[0.0, 1.0]), ("normal", &[4.0, 1.0])]);
    let cases = [
        (&rp77, 2, 5.0, ["x[0] - x[1] - x[2]", "x[2] - x[1]"], 21_f64.sqrt()),
        (&standard(2), 0, 2.0, ["3 - x[0]", "1.5 - x[0]"], 2.0),
        (&standard(2), 0, 2.0, ["3 - x[0] - 0.2*x[1]", "-1"], 2.0),
        (&standard(2), 0, 0.0, ["3 - x[0]", "2.5 - x[0]"], 2.5),
        (&standard(40), 0, 2.0, ["3 - x[0]", "3 + x[0]"], f64::NAN),
    ];
    for (v, axis, edge, sides, expected) in cases {
        for differences in [0.0, 1.0, 2.0] {
            let outcome = run_on("form", v, &[("differences", differences)], &|x, gradient| {
                evaluate(sides[usize::from(x[axis] > edge)], x, gradient)
            });
            match outcome.map_err(|error| error.to_string()) {
                Ok(results) => assert_near(beta(&results), expected, 1e-4, (sides, differences)),
                Err(error) => assert!(
                    error.contains("g jumps by") && !error.contains("impossible"),
                    "{sides:?} {differences}: {error}"
                ),
            }
        }
    }
    assert_refused(
        run_on("form", &standard(2), &[], &|x, _| if x[0] > 2.0 { -1.0 } else { 1.0 }),
        Singular,
        "jumps",
    );
}

#[test]
fn a_jump_on_the_way_does_no_harm() {
    for differences in [0.0, 1.0] {
        let results = run_on("form", &standard(2), &[("differences", differences)], &|x, gradient| {
            evaluate(if x[0] > 0.02 { "4 - x[0]" } else { "3 - x[0]" }, x, gradient)
        });
        assert_near(beta(&results.unwrap()), 4.0, 1e-6, differences);
    }
}

#[test]
fn other_causes_are_not_called_impossible_either() {
    let refusal = |options: &[(&str, f64)], g: &str, factor: f64| {
        let outcome = run_on("form", &standard(50), options, &|x, mut gradient| {
            let value = evaluate(g, x, gradient.as_deref_mut());
            gradient.into_iter().flatten().for_each(|entry| *entry *= factor);
            value
        });
        let error = outcome.map(|results| beta(&results)).expect_err(g).to_string();
        assert!(!error.contains("impossible"), "{error}");
        error
    };
    assert!(
        refusal(&[("max_iterations", 2.0)], "exp(3 - x[0]) - 1", 1.0).contains("raise \"max_iterations\"")
    );
    assert!(refusal(&[], "3 - x[0]", -1.0).contains("gradient_check"));
    assert!(refusal(&[], "3 - x[0]", 1e6).contains("gradient_check"));
    assert!(refusal(&[], "max(0, 3 - x[0]) + 0*x[1]", 1.0).contains("go on past 0"));
}
