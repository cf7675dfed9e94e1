//! A whole correlation matrix in one call.

use fesra::ErrorKind::{InvalidValue, UnknownName, WrongSize};
use fesra::Variables;

use crate::support::{assert_all_near, assert_near, assert_refused, beta, solve, standard, variables};

fn matrix(n: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    (0..n * n).map(|k| if k / n == k % n { 1.0 } else { entry(k / n, k % n) }).collect()
}

fn mixed(n: usize) -> Variables {
    let names = ["lognormal", "gumbel", "uniform", "weibull"];
    variables(&(0..n).map(|i| (names[i % 4], &[1.0, 0.2][..])).collect::<Vec<_>>())
}

#[test]
fn a_matrix_equals_its_pairs_set_in_any_order() {
    let n = 21;
    let rho = |i: usize, j: usize| if i.abs_diff(j) == 7 { 0.0 } else { 0.5_f64.powi(i.abs_diff(j) as i32) };
    let (mut whole, mut paired) = (mixed(n), mixed(n));
    whole.set_correlations(&matrix(n, rho), "physical", 0).unwrap();
    for (i, j) in (0..n * n).map(|k| k * 100 % (n * n)).map(|k| (k / n, k % n)).filter(|(i, j)| i > j) {
        paired.correlate(i, j, rho(i, j)).unwrap();
    }
    let [found, expected] = [&whole, &paired].map(|v| solve(v, "5 - x[0] - x[9] - x[20]", &[]));
    assert_eq!(found, expected);
}

#[test]
fn the_factor_of_a_matrix_in_normal_space_gives_it_back() {
    let n = 45;
    let given = matrix(n, |i, j| if i / 13 == j / 13 { (-0.2 * i.abs_diff(j) as f64).exp() } else { 0.0 });
    let mut v = standard(n);
    v.set_correlations(&given, "normal", 0).unwrap();
    for (i, row) in given.chunks(n).enumerate() {
        let unit: Vec<f64> = (0..n).map(|j| f64::from(i == j)).collect();
        let product = v.to_physical(&v.gradient_to_standard(&unit, &unit).unwrap()).unwrap();
        assert_all_near(&product, row, 1e-14, i);
    }
}

#[test]
fn eta_holds_the_correlations_that_were_given_in_normal_space() {
    let solved = |sd: f64| {
        let mut v = variables(&[("lognormal", &[1.0, sd]), ("frechet_by_shape", &[1.5, 0.1])]);
        assert_refused(v.correlate(0, 1, 0.6), InvalidValue, "normal space");
        v.set_correlations(&[1.0, 0.6, 0.6, 1.0], "normal", 0).unwrap();
        solve(&v, "6 - x[0] - x[1]", &[("tolerance", 1e-6)])
    };
    let expected = 0.5 * (beta(&solved(0.501)) - beta(&solved(0.499))) / 0.002;
    assert_near(solved(0.5).get("eta").unwrap()[0], expected, 1e-5, "eta");
}

#[test]
fn a_block_replaces_only_the_pairs_within_it_and_leaves_copies_alone() {
    let mut v = standard(5);
    [(3, 0), (3, 2), (4, 2)].into_iter().for_each(|(i, j)| v.correlate(i, j, 0.25).unwrap());
    let before = v.clone();
    v.set_correlations(&matrix(3, |i, j| if i + j == 3 { 0.0 } else { 0.125 }), "normal", 1).unwrap();
    let pairs = [(3, 0), (4, 2), (3, 2), (3, 1), (1, 2)];
    assert_all_near(
        &pairs.map(|(i, j)| v.normal_correlation(i, j).unwrap()),
        &[0.25, 0.25, 0.0, 0.125, 0.125],
        1e-14,
        "after",
    );
    assert_all_near(
        &pairs.map(|(i, j)| before.normal_correlation(i, j).unwrap()),
        &[0.25, 0.25, 0.25, 0.0, 0.0],
        1e-14,
        "copy",
    );
}

#[test]
fn bad_matrices_are_refused_and_change_nothing() {
    let mut v = mixed(3);
    v.correlate(0, 1, 0.3).unwrap();
    let before = v.to_physical(&[1.0; 3]);
    let cases: [(&[f64], _, &str); 6] = [
        (&[1.0, 0.5, 0.5], WrongSize, "square"),
        (&matrix(4, |_, _| 0.1), WrongSize, "only 3"),
        (&[1.0, 0.5, 0.0, 1.0], InvalidValue, "not symmetric"),
        (&[4.0, 0.5, 0.5, 1.0], InvalidValue, "covariance"),
        (&[1.0, -0.99, -0.99, 1.0], InvalidValue, "unattainable"),
        (&matrix(3, |_, _| -0.6), InvalidValue, "positive definite"),
    ];
    for (matrix, kind, words) in cases {
        assert_refused(v.set_correlations(matrix, "physical", 0), kind, words);
    }
    assert_refused(v.set_correlations(&[1.0], "standard", 0), UnknownName, "physical, normal");
    assert_eq!(v.to_physical(&[1.0; 3]), before);
}
