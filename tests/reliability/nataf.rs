//! The Nataf model.

use std::f64::consts::PI;

use fesra::Analysis;
use fesra::ErrorKind::{InvalidValue, OutOfRange};

use crate::common::{data, numbers};
use crate::support::{
    assert_all_near, assert_near, assert_refused, beta, from_json, number, solve, standard, variables,
};

#[test]
fn normal_correlations_and_attainable_ranges_match_the_reference() {
    for case in data("reliability/marginals.json")["nataf"].as_array().unwrap() {
        let mut pair = from_json([&case["a"], &case["b"]]);
        let outcome = pair.correlate(0, 1, number(&case["rho"]));
        match case["fictive_rho"].as_f64() {
            Some(expected) => assert_near(pair.normal_correlation(1, 0).unwrap(), expected, 1e-9, case),
            None => assert_refused(outcome, InvalidValue, "unattainable"),
        }
        for end in numbers(&case["attainable_rho"]) {
            assert!(pair.correlate(0, 1, end * (1.0 - 1e-7)).is_ok(), "{case}");
            assert!(pair.correlate(0, 1, end * (1.0 + 1e-7)).is_err(), "{case}");
        }
    }
}

#[test]
fn correlations_of_0_999_match_closed_forms() {
    let mut v = variables(&[
        ("uniform", &[5.0, 1.0]),
        ("uniform", &[-2e8, 3e7]),
        ("lognormal", &[1.0, 3.0]),
        ("lognormal", &[2e11, 6e11]),
    ]);
    for rho in [-0.999, 0.999] {
        v.correlate(0, 1, rho).unwrap();
        assert_near(v.normal_correlation(0, 1).unwrap(), 2.0 * (PI * rho / 6.0).sin(), 1e-12, rho);
    }
    v.correlate(2, 3, 0.999).unwrap();
    assert_near(
        v.normal_correlation(2, 3).unwrap(),
        (9.0 * 0.999_f64).ln_1p() / 10_f64.ln(),
        1e-12,
        "lognormal",
    );
    let u = [1.5, -2.0, 3.0, -4.0];
    assert_all_near(&v.to_standard(&v.to_physical(&u).unwrap()).unwrap(), &u, 1e-10, "round trip");
}

#[test]
fn skewed_pairs_have_the_wanted_correlation_by_plain_quadrature() {
    let cases: [(&str, &[f64], f64); 4] = [
        ("gamma", &[1.0, 3.0], 0.999),
        ("beta", &[0.5, 0.45, 0.0, 1.0], -0.999),
        ("frechet", &[1.0, 0.8], 0.999),
        ("truncated_normal", &[0.0, 1.0, 2.0, 9.0], -0.6),
    ];
    let unit = standard(1);
    let nodes: Vec<_> =
        (-280..=280).map(|k| 0.05 * f64::from(k)).map(|u| (u, 0.05 * unit.pdf(0, u).unwrap())).collect();
    for (name, values, rho) in cases {
        let mut pair = variables(&[(name, values), (name, values)]);
        pair.correlate(0, 1, rho).unwrap();
        let ((mean, sd), mut sum) = (pair.moments(0).unwrap(), 0.0);
        for &(u, weight) in &nodes {
            for &(v, other) in nodes.iter().step_by(8) {
                let x = pair.to_physical(&[u, v]).unwrap();
                sum += weight * 8.0 * other * (x[0] - mean) * (x[1] - mean) / (sd * sd);
            }
        }
        assert_near(sum, rho, 1e-6, name);
    }
}

#[test]
fn a_matrix_need_only_be_positive_definite_once_it_is_complete() {
    let mut v = standard(5);
    v.correlate(4, 0, 0.9).unwrap();
    v.correlate(0, 2, 0.9).unwrap();
    assert_refused(Analysis::new("form", &v), InvalidValue, "not positive definite");
    assert_refused(v.to_physical(&[0.0; 5]), InvalidValue, "\"x4\"");
    v.correlate(2, 4, 0.9).unwrap();
    let results = solve(&v, "9 - x[0] - x[1] - x[2] - x[3] - x[4]", &[]);
    assert_near(beta(&results), 9.0 / (5.0 + 6.0 * 0.9_f64).sqrt(), 1e-8, "beta");
}

#[test]
fn form_is_exact_for_a_difference_of_normals_at_0_999() {
    for rho in [0.999, -0.999] {
        let mut v = standard(2);
        v.correlate(0, 1, rho).unwrap();
        let results = solve(&v, "0.2 + x[0] - x[1]", &[]);
        assert_near(beta(&results), 0.2 / (2.0 - 2.0 * rho).sqrt(), 1e-8, rho);
    }
}

#[test]
fn bad_correlations_are_refused_and_keep_the_old_one() {
    let mut v = standard(2);
    v.correlate(0, 1, 0.5).unwrap();
    assert_refused(v.correlate(0, 1, 1.0), InvalidValue, "strictly between");
    assert_refused(v.correlate(0, 1, f64::NAN), InvalidValue, "rho is NaN");
    assert_refused(v.correlate(1, 1, 0.2), InvalidValue, "itself");
    assert_refused(v.correlate(0, 2, 0.2), OutOfRange, "no variable 2");
    v.add("wild", "frechet", &[1.0, 100.0]).unwrap();
    assert_refused(v.correlate(0, 2, 0.01), InvalidValue, "too extreme");
    assert_near(v.to_physical(&[1.0, 0.0, 0.0]).unwrap()[1], 0.5, 1e-14, "kept");
    v.correlate(1, 0, 0.0).unwrap();
    assert_eq!(v.to_physical(&[1.0, 0.0, 0.0]).unwrap()[1], 0.0);
}
