//! FORM on awkward problems whose answers are known in closed form or from a scan.

use std::f64::consts::TAU;

use fesra::Variables;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::formula::evaluate;
use crate::support::{assert_all_near, assert_near, beta, form, run_where, solve, standard, variables};

/// The signed distance to the nearest sign change of g in two dimensions, by bisection along many rays.
fn scanned_beta(variables: &Variables, g: &str) -> f64 {
    let at = |angle: f64, r: f64| {
        evaluate(g, &variables.to_physical(&[r * angle.cos(), r * angle.sin()]).unwrap(), None)
    };
    let sign = at(0.0, 0.0).signum();
    let crossing = |angle: f64| {
        let Some(mut far) = (1..=56).map(|k| 0.25 * f64::from(k)).find(|&r| sign * at(angle, r) <= 0.0)
        else {
            return f64::INFINITY;
        };
        for halvings in 1..30 {
            let nearer = far - 0.25 / 2_f64.powi(halvings);
            far = if sign * at(angle, nearer) <= 0.0 { nearer } else { far };
        }
        far
    };
    let (mut best, mut width) = ((f64::INFINITY, 0.0), TAU);
    for _ in 0..4 {
        let angles = (-30..=30).map(|k| best.1 + width * f64::from(k) / 60.0);
        best = angles.map(|angle| (crossing(angle), angle)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        width /= 20.0;
    }
    sign * best.0
}

#[test]
fn the_scale_of_g_changes_nothing() {
    let v = variables(&[("weibull", &[3.55e8, 3e7]), ("lognormal", &[2e-3, 1e-4]), ("gumbel", &[3e5, 6e4])]);
    let plain = solve(&v, "x[0]*x[1] - x[2]", &[]);
    for scale in ["1e-250", "1e-12", "1e12", "1e250"] {
        let scaled = solve(&v, &format!("{scale}*(x[0]*x[1] - x[2])"), &[]);
        for name in ["beta", "evaluations", "alpha"] {
            assert_all_near(scaled.get(name).unwrap(), plain.get(name).unwrap(), 1e-9, (scale, name));
        }
    }
}

#[test]
fn lognormals_in_pascals_match_the_closed_form_from_beta_minus_10_to_50() {
    let v = variables(&[("lognormal", &[3e8, 3e7]), ("lognormal", &[1e8, 3e7])]);
    let (first, second) = (1.01_f64.ln(), 1.09_f64.ln());
    let sd = (first + second).sqrt();
    for wanted in [-10.0, -1.0, -1e-3, -1e-9, 0.0, 1e-9, 1e-3, 0.09, 3.0, 10.0, 50.0] {
        let factor = 3.0 * (0.5 * (second - first) - wanted * sd).exp();
        let results = solve(&v, &format!("x[0] - {factor:e}*x[1]"), &[]);
        assert_near(beta(&results), wanted, 1e-6 * f64::abs(wanted) + 1e-14, wanted);
        assert_all_near(
            results.get("alpha").unwrap(),
            &[-first.sqrt() / sd, second.sqrt() / sd],
            1e-3,
            wanted,
        );
    }
}

#[test]
fn one_strongly_non_normal_variable_gives_its_own_tail_probability() {
    let cases: [(&str, &[f64]); 7] = [
        ("gamma", &[1.0, 3.0]),
        ("weibull", &[1.0, 5.0]),
        ("frechet", &[1.0, 2.0]),
        ("lognormal", &[1.0, 10.0]),
        ("exponential", &[1.0, 1.0]),
        ("beta", &[0.3, 0.2, 0.0, 1.0]),
        ("truncated_normal", &[1.0, 2.0, 0.0, 50.0]),
    ];
    for case in cases {
        let v = variables(&[case]);
        for p in [0.9, 0.4, 1e-2, 1e-6, 1e-12, 1e-23] {
            let (low, high) = (v.quantile(0, p).unwrap(), v.upper_quantile(0, p).unwrap());
            for g in [format!("x[0] - {low:e}"), format!("{high:e} - x[0]")] {
                let results = solve(&v, &g, &[]);
                assert_near(beta(&results), -standard(1).quantile(0, p).unwrap(), 1e-4, (case, g));
            }
        }
    }
}

#[test]
fn a_flat_start_is_left_behind() {
    for (g, expected) in [
        ("3 - x[0]*x[1]", 6_f64.sqrt()),
        ("x[0]**2 + 0.25*x[1]**2 - 4", -2.0),
        ("27 - x[0]**3", 3.0),
        ("81 - x[0]**4 - x[1]**4", 3.0),
        ("min(2, 3 - x[1])", 3.0),
        ("3 - x[0]*x[1] + 1e-17*x[0]", 6_f64.sqrt()),
    ] {
        for differences in [0.0, 1.0, 2.0] {
            assert_near(
                beta(&solve(&standard(2), g, &[("differences", differences)])),
                expected,
                1e-4,
                (g, differences),
            );
        }
    }
}

#[test]
fn a_saddle_on_an_axis_of_symmetry_is_not_taken_for_the_design_point() {
    // The nearest point of x0 = 3 − c t² has β² = 3/c − 1/(4c²).
    for (g, c) in [
        ("3 - x[0] - 0.5*x[1]**2", 0.5_f64),
        ("3 - x[0] - 0.2*x[57]**2", 0.2),
        ("3 - x[0] - 0.125*(x[1] - x[2])**2", 0.25),
        ("3 - x[0] - 0.3*x[1]**2 + 2*x[2]**2 + 0.4*x[3]**2", 0.3),
    ] {
        assert_near(beta(&solve(&standard(60), g, &[])), (3.0 / c - 0.25 / (c * c)).sqrt(), 1e-4, g);
    }
}

#[test]
fn the_tip_of_a_sharp_wedge_is_found_from_any_side() {
    // The failure domain is |x1 − c| ≤ slope (x0 − 2), whose tip is nearest while c × slope < 2.
    for slope in [2.0, 0.5, 0.1] {
        for c in [0.0, 0.3, 0.9] {
            for weight in [1.0, 30.0] {
                let g = format!(
                    "max(x[1] - {c} - {slope}*(x[0] - 2), {weight}*({c} - x[1] - {slope}*(x[0] - 2)))"
                );
                let results = solve(&standard(2), &g, &[]);
                assert_near(beta(&results), f64::hypot(2.0, c), 1e-4, &g);
                assert_all_near(results.get("design_point").unwrap(), &[2.0, c], 1e-3, &g);
            }
        }
    }
}

#[test]
fn a_corner_on_which_plain_steps_cycle_is_found() {
    let mut v = variables(&[("rayleigh", &[1.0, 0.2217]), ("frechet", &[1.0, 0.178])]);
    v.correlate(0, 1, 0.53).unwrap();
    let corner = v.to_standard(&[1.053, 1.2327]).unwrap();
    let results = solve(&v, "max(x[0] - 0.3*x[1] - 0.68319, 0.3*x[0] - x[1] + 0.9168)", &[]);
    assert_all_near(results.get("design_point_standard").unwrap(), &corner, 1e-3, "corner");
}

#[test]
fn noise_in_g_and_its_gradient_does_not_stop_the_search() {
    let smooth = "3 - x[0] - 0.5*x[1] + 0.1*x[1]**2";
    let noisy = solve(&standard(2), &format!("{smooth} + 1e-7*sin(3e4*x[0]) + 1e-7*sin(4e4*x[1])"), &[]);
    assert_near(beta(&noisy), scanned_beta(&standard(2), smooth), 1e-4, "beta");
}

#[test]
fn more_starts_find_a_nearer_branch_that_the_first_gradient_hides() {
    let g = "min(4 - x[0], 3*(2.5 + x[1]))";
    assert_near(beta(&solve(&standard(2), g, &[])), 4.0, 1e-6, "one start");
    assert_near(beta(&solve(&standard(2), g, &[("starts", 8.0)])), 2.5, 1e-6, "eight starts");
}

#[test]
fn the_search_backs_off_where_the_host_fails() {
    let g = "20 - exp(x[0] + 0.2*x[1]) - 0.5*x[1]";
    let expected = scanned_beta(&standard(2), g);
    type Region<'a> = &'a dyn Fn(&[f64]) -> bool;
    let regions: [(&str, Region); 5] = [
        ("far out", &|x| x[0] > 3.2),
        ("just past the surface", &|x| evaluate(g, x, None) < -0.01),
        ("the whole failure domain", &|x| evaluate(g, x, None) < 0.0),
        ("the origin", &|x| x[0].hypot(x[1]) < 0.3),
        ("a band on the way", &|x| (1.5..2.6).contains(&x[0]) || x[0] > 4.0),
    ];
    for (name, fails) in regions {
        for differences in [0.0, 1.0] {
            let results = run_where(&mut form(&standard(2), &[("differences", differences)]), g, fails);
            let results = results.unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_near(beta(&results), expected, 1e-4, name);
            assert!(results.scalar("failed_evaluations").unwrap() > 0.0);
        }
    }
}

#[test]
fn saturating_and_clipped_responses_are_solved() {
    for g in [
        "1/(1 + exp(4*(x[0] - 3))) - 0.5",
        "max(-0.1, 20 - exp(x[0] + 2.995732273553991 - 3))",
        "log(4 - x[0])",
        "(3 - x[0])**3",
    ] {
        assert_near(beta(&solve(&standard(2), g, &[])), 3.0, 1e-3, g);
    }
}

#[test]
fn three_thousand_variables_with_a_chain_of_correlations_match_the_closed_form() {
    let mut v = standard(3000);
    (1..3000).for_each(|i| v.correlate(i - 1, i, 0.25).unwrap());
    let mut analysis = form(&v, &[]);
    let outcome = analysis.run_with(|x, g, gradient| {
        g[0] = 200.0 - x.iter().sum::<f64>();
        gradient.into_iter().for_each(|gradient| gradient.fill(-1.0));
        Ok(())
    });
    assert_near(
        beta(&outcome.and_then(|()| analysis.results()).unwrap()),
        200.0 / 4499.5_f64.sqrt(),
        1e-9,
        "beta",
    );
}

const NAMES: [&str; 10] = [
    "normal",
    "lognormal",
    "uniform",
    "gamma",
    "exponential",
    "rayleigh",
    "gumbel",
    "gumbel_min",
    "frechet",
    "weibull",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn random_correlated_pairs_end_on_the_surface_with_no_nearer_point_beside(
        kinds in [0..10_usize, 0..10], spreads in [0.03..0.6, 0.03..0.6], rho in -0.4..0.8, u in [-4.0..1.0, -1.0..4.0], shape in 0..4_usize,
    ) {
        let mut v = variables(&[(NAMES[kinds[0]], &[1.0, spreads[0]]), (NAMES[kinds[1]], &[1.0, spreads[1]])]);
        prop_assume!(v.correlate(0, 1, rho).is_ok());
        let shape = ["x[0] - x[1]", "x[0] - 0.3*x[1]**3", "max(x[0] - 0.3*x[1], 0.3*x[0] - x[1] + 1.6)", "exp(x[0]) - 2*x[1]"][shape];
        let g = format!("{shape} - {:e}", evaluate(shape, &v.to_physical(&u).unwrap(), None));
        let results = solve(&v, &g, &[]);
        let (u, side) = (results.get("design_point_standard").unwrap(), beta(&results).signum());
        let at = |distance: f64, turn: f64| {
            let angle = u[1].atan2(u[0]) + turn;
            side * evaluate(&g, &v.to_physical(&[distance * angle.cos(), distance * angle.sin()]).unwrap(), None)
        };
        let distance = beta(&results).abs();
        let arc = || (-200..=200).map(|k| 1e-4 * f64::from(k));
        prop_assert!(arc().all(|turn| at((distance - 1e-3).max(0.0), turn) > 0.0), "{g}: a nearer point fails");
        prop_assert!(arc().any(|turn| at(distance + 1e-3, turn) < 0.0), "{g}: no point fails just beyond");
    }
}
