//! The distributions by their moments, far into both tails.

use fesra::ErrorKind::{InvalidValue, OutOfRange, UnknownName, WrongSize};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::common::data;
use crate::support::{assert_near, assert_refused, from_json, number, standard, variables};

fn check_against(file: &str, tolerance: f64) {
    let phi = |u: f64| standard(1).cdf(0, u).unwrap();
    for marginal in data(file)["marginals"].as_array().unwrap() {
        let variable = from_json([marginal]);
        for point in marginal["points"].as_array().unwrap() {
            let [u, x, slope] = ["u", "x", "dx_du"].map(|key| number(&point[key]));
            let what = (&marginal["distribution"], &marginal["mean"], &marginal["sd"], u);
            let room = tolerance * slope.min(x.abs()) + 8.0 * f64::EPSILON * x.abs();
            assert_near(variable.to_physical(&[u]).unwrap()[0], x, room, what);
            assert_near(
                variable.gradient_to_standard(&[u], &[1.0]).unwrap()[0],
                slope,
                tolerance * slope,
                what,
            );
            let quantile =
                if u < 0.0 { variable.quantile(0, phi(u)) } else { variable.upper_quantile(0, phi(-u)) };
            assert_near(quantile.unwrap(), x, room, what);

            // Next to a bound, the last bit of x, or of the bound, moves u by this much.
            let blur = tolerance + 2.0 * f64::EPSILON * x.abs() / slope;
            if blur < 1e-3 {
                let back = number(&point["u_of_rounded_x"]);
                assert_near(variable.to_standard(&[x]).unwrap()[0], back, blur, what);
                let density = standard(1).pdf(0, u).unwrap() / slope;
                for (found, expected) in [
                    (variable.cdf(0, x), phi(back)),
                    (variable.sf(0, x), phi(-back)),
                    (variable.pdf(0, x), density),
                ] {
                    assert_near(found.unwrap(), expected, blur * (2.0 + u.abs()) * expected, what);
                }
            }
        }
    }
}

#[test]
fn marginals_match_the_reference_to_eight_standard_deviations() {
    check_against("reliability/marginals.json", 1e-11);
}

#[test]
fn extreme_shapes_match_mpmath_to_twenty_standard_deviations() {
    check_against("reliability/extreme_marginals.json", 1e-9);
}

#[test]
fn standard_normal_matches_the_reference_down_to_1e_minus_300() {
    for row in data("reliability/marginals.json")["standard_normal"].as_array().unwrap() {
        let (u, p) = (number(&row["u"]), number(&row["cdf"]));
        assert_near(standard(1).cdf(0, u).unwrap(), p, 1e-12 * p, u);
        assert_near(standard(1).quantile(0, p).unwrap(), u, 1e-13, u);
    }
}

#[test]
fn truncated_normal_reports_its_moments_after_the_cut() {
    let (mean, sd) = variables(&[("truncated_normal", &[0.0, 1.0, 0.0, 1e300])]).moments(0).unwrap();
    assert_near(mean, std::f64::consts::FRAC_2_PI.sqrt(), 1e-12, "half-normal mean");
    assert_near(sd, (1.0 - std::f64::consts::FRAC_2_PI).sqrt(), 1e-12, "half-normal sd");
}

#[test]
fn ends_of_the_range_give_the_limits() {
    let v =
        variables(&[("exponential", &[12.0, 4.0]), ("gamma", &[1.0, 2.0]), ("beta", &[1.0, 0.5, 0.0, 2.0])]);
    assert_eq!([7.0, 8.0].map(|x| v.pdf(0, x).unwrap()), [0.0, 0.25]);
    assert_eq!([v.pdf(1, 0.0), v.pdf(2, 2.0)], [Ok(f64::INFINITY), Ok(0.0)]);
    assert_eq!([v.cdf(0, 8.0), v.sf(0, -1.0), v.cdf(2, 3.0)], [Ok(0.0), Ok(1.0), Ok(1.0)]);
    assert_eq!([v.quantile(0, 0.0), v.quantile(0, 1.0)], [Ok(8.0), Ok(f64::INFINITY)]);
    assert_refused(v.to_standard(&[8.0, 1.0, 1.0]), InvalidValue, "\"x0\" is 8.0");
}

#[test]
fn bad_variables_are_refused_and_change_nothing() {
    let mut v = standard(1);
    let cases: [(&str, &[f64], _, &str); 12] = [
        ("gauss", &[0.0, 1.0], UnknownName, "normal, lognormal"),
        ("normal", &[0.0], WrongSize, "mean, sd"),
        ("beta", &[0.5, 0.1], WrongSize, "lower, upper"),
        ("normal", &[0.0, -1.0], InvalidValue, "sd is -1.0"),
        ("beta", &[2.0, 0.0, 0.0, 1.0], InvalidValue, "between lower and upper"),
        ("gumbel", &[f64::NAN, 1.0], InvalidValue, "mean is NaN"),
        ("uniform", &[0.0, 1.7e308], InvalidValue, "overflow"),
        ("lognormal", &[0.0, 1.0], InvalidValue, "mean is 0.0"),
        ("gamma", &[1.0, 1e-9], InvalidValue, "use a normal"),
        ("beta", &[0.5, 0.5, 0.0, 1.0], InvalidValue, "below 0.5"),
        ("beta", &[2.0, 0.1, 0.0, 1.0], InvalidValue, "between lower and upper"),
        ("truncated_normal", &[0.0, 1.0, 2.0, 1.0], InvalidValue, "lower must be the smaller"),
    ];
    for (distribution, values, kind, words) in cases {
        assert_refused(v.add("y", distribution, values), kind, words);
    }
    assert_refused(v.add("x0", "normal", &[0.0, 1.0]), InvalidValue, "already named");
    assert_refused(v.add("", "normal", &[0.0, 1.0]), InvalidValue, "not empty");
    assert_refused(v.cdf(1, 0.0), OutOfRange, "no variable 1");
    assert_refused(v.quantile(0, 1.5), InvalidValue, "from 0 to 1");
    assert_eq!(v.add("y", "lognormal", &[1.0, 1.0]), Ok(1));
    assert_refused(v.to_physical(&[0.0, 1e4]), InvalidValue, "\"y\" overflows");
}

const NAMES: [&str; 11] = [
    "normal",
    "lognormal",
    "uniform",
    "beta",
    "gamma",
    "exponential",
    "rayleigh",
    "gumbel",
    "gumbel_min",
    "frechet",
    "weibull",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn quadrature_of_the_quantiles_returns_the_mean_and_sd(which in 0..11_usize, scale in -12.0..12.0, spread in -4.0..0.2) {
        let mean = 10_f64.powf(scale);
        let sd = mean * 10_f64.powf(spread);
        let values = [mean, sd, 0.0, 9.0 * mean];
        let v = variables(&[(NAMES[which], &values[..if NAMES[which] == "beta" { 4 } else { 2 }])]);
        let (mut first, mut second, unit) = (0.0, 0.0, standard(1));
        for u in (-300..=300).map(|k| 0.1 * f64::from(k)) {
            let (t, weight) = ((v.to_physical(&[u]).unwrap()[0] - mean) / sd, 0.1 * unit.pdf(0, u).unwrap());
            first += weight * t;
            second += weight * t * t;
        }
        prop_assert!(first.abs() < 1e-9 && (second - 1.0).abs() < 1e-9, "{first} {second}");
    }

    #[test]
    fn any_finite_argument_gives_a_probability_and_a_density(which in 0..11_usize, power in -320.0..308.0, negative: bool) {
        let values = [3.0, 1.0, 0.0, 9.0];
        let v = variables(&[(NAMES[which], &values[..if NAMES[which] == "beta" { 4 } else { 2 }])]);
        let x = 10_f64.powf(power) * if negative { -1.0 } else { 1.0 };
        prop_assert!((v.cdf(0, x).unwrap() + v.sf(0, x).unwrap() - 1.0).abs() < 1e-15);
        prop_assert!((0.0..=1.0).contains(&v.pdf(0, x).unwrap()));
    }
}
