//! Distributions by their usual parameters, shifted, truncated, mirrored, tabulated and constant.

use fesra::ErrorKind::{InvalidValue, Singular, WrongSize};
use fesra::{Analysis, Variables};

use crate::common::{data, numbers};
use crate::support::{
    assert_all_near, assert_near, assert_refused, beta, form, run_where, solve, standard, variables,
};

const INFINITY: f64 = f64::INFINITY;

#[test]
fn every_form_matches_scipy() {
    let reference = data("reliability/distributions.json");
    for case in reference["cases"].as_array().unwrap() {
        let values: Vec<f64> = case["values"]
            .as_array()
            .unwrap()
            .iter()
            .map(|value| value.as_f64().unwrap_or(INFINITY))
            .collect();
        let (name, densities) = (case["distribution"].as_str().unwrap(), numbers(&case["pdf"]));
        let v = variables(&[(name, &values)]);
        for ((u, x), density) in numbers(&reference["u"]).into_iter().zip(numbers(&case["x"])).zip(densities)
        {
            let slope = standard(1).pdf(0, u).unwrap() / density;
            assert_near(v.to_physical(&[u]).unwrap()[0], x, 1e-10 * x.abs(), (name, u));
            assert_near(v.to_standard(&[x]).unwrap()[0], u, 1e-7, (name, u));
            assert_near(v.pdf(0, x).unwrap(), density, 1e-7 * density, (name, u));
            assert_near(v.gradient_to_standard(&[u], &[1.0]).unwrap()[0], slope, 1e-7 * slope, (name, u));
        }
        match v.moments(0) {
            Ok((mean, sd)) => assert_all_near(&[mean, sd], &numbers(&case["moments"]), 1e-9 * sd, name),
            refused if case["moments"].is_null() => assert_refused(refused, InvalidValue, "no sd"),
            Err(error) => panic!("{name}: {error}"),
        }
    }
}

#[test]
fn every_form_of_a_distribution_has_the_importance_vectors_of_its_moments() {
    let forms: [(&str, &[f64], &str, &[f64]); 7] = [
        ("uniform_by_bounds", &[1.0, 3.0], "uniform", &[]),
        ("beta_by_shapes", &[2.0, 3.0, 0.5, 4.0], "beta", &[0.5, 4.0]),
        ("lognormal_by_log", &[0.5, 0.3, 0.2], "lognormal", &[0.2]),
        ("gamma_by_shape", &[4.0, 0.5, 0.3], "gamma", &[0.3]),
        ("weibull_by_shape", &[3.0, 2.0, 0.1], "weibull", &[0.1]),
        ("exponential_by_rate", &[2.0, 1.5], "exponential", &[]),
        ("gev_by_location", &[2.0, 0.3, 0.1], "gev", &[0.1]),
    ];
    let solved = |name: &str, values: &[f64]| {
        let mut v = variables(&[(name, values), ("gumbel", &[1.0, 0.3])]);
        v.correlate(0, 1, 0.3).unwrap();
        solve(&v, "5 - x[0] - x[1]", &[("tolerance", 1e-6)])
    };
    for (name, values, by_moments, held) in forms {
        let (mean, sd) = variables(&[(name, values)]).moments(0).unwrap();
        let moved =
            |dm: f64, ds: f64| beta(&solved(by_moments, &[&[mean + dm * sd, sd + ds * sd], held].concat()));
        let results = solved(name, values);
        assert_near(beta(&results), moved(0.0, 0.0), 1e-8, name);
        assert_near(
            results.get("delta").unwrap()[0],
            (moved(1e-3, 0.0) - moved(-1e-3, 0.0)) / 2e-3,
            1e-4,
            name,
        );
        assert_near(
            results.get("eta").unwrap()[0],
            (moved(0.0, 1e-3) - moved(0.0, -1e-3)) / 2e-3,
            1e-4,
            name,
        );
    }
}

#[test]
fn a_lognormal_with_a_negative_mean_is_the_mirror_image() {
    let (negative, positive) =
        (variables(&[("lognormal", &[-30.0, 4.5])]), variables(&[("lognormal", &[30.0, 4.5])]));
    assert_near(negative.quantile(0, 0.5).unwrap(), -30.0 / 1.0225_f64.sqrt(), 1e-13, "median");
    assert_eq!(negative.moments(0), Ok((-30.0, 4.5)));
    assert_eq!([negative.cdf(0, -40.0), negative.cdf(0, 0.0)], [positive.sf(0, 40.0), Ok(1.0)]);
    let (mirrored, plain) = (solve(&negative, "-18 - x[0]", &[]), solve(&positive, "x[0] - 18", &[]));
    for (name, sign) in [("beta", 1.0), ("delta", -1.0), ("eta", 1.0)] {
        assert_near(mirrored.scalar(name).unwrap(), sign * plain.scalar(name).unwrap(), 1e-8, name);
    }
}

#[test]
fn infinite_bounds_leave_an_end_open() {
    let v = variables(&[
        ("truncated_normal", &[0.0, 1.0, 0.0, INFINITY]),
        ("truncated_normal", &[3.0, 2.0, -INFINITY, INFINITY]),
        ("truncated_exponential_by_rate", &[2.0, 1.0, INFINITY]),
        ("truncated_lognormal", &[1.0, 0.3, -INFINITY, INFINITY]),
    ]);
    let half = std::f64::consts::FRAC_2_PI;
    for (i, expected) in
        [[half.sqrt(), (1.0 - half).sqrt()], [3.0, 2.0], [1.5, 0.5], [1.0, 0.3]].iter().enumerate()
    {
        assert_all_near(&<[f64; 2]>::from(v.moments(i).unwrap()), expected, 1e-12, i);
    }
    assert_eq!([v.quantile(2, 0.0), v.quantile(2, 1.0)], [Ok(1.0), Ok(INFINITY)]);
    assert_near(v.pdf(2, 1.0).unwrap(), 2.0, 1e-12, "density at the cut");
    assert!((0..400).all(|k| v.to_physical(&[0.0, 0.0, -0.1 * f64::from(k), 0.0]).unwrap()[2] >= 1.0));
}

#[test]
fn a_table_passes_through_its_points_and_follows_the_distribution_that_gave_them() {
    let table = |source: &Variables, probabilities: &[f64]| {
        let quantiles: Vec<f64> = probabilities.iter().map(|&p| source.quantile(0, p).unwrap()).collect();
        variables(&[("table", &[probabilities, &quantiles].concat()), ("gumbel", &[1.0, 0.3])])
    };
    let fine: Vec<f64> = (-24..=24).map(|k| standard(1).cdf(0, 0.25 * f64::from(k)).unwrap()).collect();
    let cases: [(&str, &[f64], &[f64], f64); 3] = [
        ("normal", &[3.0, 2.0], &[0.1, 0.3, 0.95], 1e-12),
        ("uniform", &[3.0, 2.0], &[0.0, 0.3, 1.0], 1e-8),
        ("gumbel", &[3.0, 2.0], &fine, 2e-4),
    ];
    for (name, values, probabilities, tolerance) in cases {
        let mut source = variables(&[(name, values), ("gumbel", &[1.0, 0.3])]);
        let mut v = table(&source, probabilities);
        for u in (-50..=50).map(|k| [0.103 * f64::from(k), 0.0]) {
            let x = v.to_physical(&u).unwrap();
            assert_all_near(&x, &source.to_physical(&u).unwrap(), 2.0 * tolerance, (name, u));
            assert_all_near(&v.to_standard(&x).unwrap(), &u, 1e-8, (name, u));
            let density = source.pdf(0, x[0]).unwrap();
            assert_near(v.pdf(0, x[0]).unwrap(), density, 20.0 * tolerance * density, (name, u));
        }
        assert_all_near(&<[f64; 2]>::from(v.moments(0).unwrap()), values, tolerance, name);
        v.correlate(0, 1, 0.5).and_then(|()| source.correlate(0, 1, 0.5)).unwrap();
        let [found, expected] = [&v, &source].map(|v| beta(&solve(v, "9 - x[0] - x[1]", &[])));
        assert_near(found, expected, 1e-6 + tolerance, name);
    }
    // Even where the points are wildly uneven, x rises and passes through each.
    let uneven = [0.0, 0.01, 0.02, 0.9, 0.91, 0.0, 1.0, 50.0, 50.1, 900.0];
    let v = variables(&[("table", &uneven)]);
    assert!((0..1000).map(|k| v.quantile(0, 1e-3 * f64::from(k)).unwrap()).is_sorted_by(|a, b| a < b));
    (0..5).for_each(|k| assert_near(v.quantile(0, uneven[k]).unwrap(), uneven[5 + k], 1e-10, k));
}

#[test]
fn every_method_gives_the_same_answer_with_a_constant_as_with_its_value_in_g() {
    let mut with =
        variables(&[("normal", &[200.0, 40.0]), ("lognormal", &[2.0, 0.0]), ("normal", &[50.0, 15.0])]);
    with.correlate(0, 1, 0.5).unwrap();
    assert_eq!(with.to_standard(&[240.0, 2.0, 50.0]), Ok(vec![1.0, 0.0, 0.0]));
    assert_refused(with.to_standard(&[240.0, 2.1, 50.0]), InvalidValue, "constant");
    assert_eq!([with.cdf(1, 1.9), with.cdf(1, 2.0), with.quantile(1, 0.3)], [Ok(0.0), Ok(1.0), Ok(2.0)]);
    let pf = standard(1).cdf(0, -2.0).unwrap();
    let cases = [
        ("form", "beta", 2.0, 1e-9),
        ("sorm", "pf_breitung", pf, 1e-6),
        ("system", "pf", pf, 1e-6),
        ("mvpp", "beta", 2.0, 1e-9),
        ("monte_carlo", "pf", pf, 0.2),
        ("importance_sampling", "pf", pf, 0.2),
        ("subset", "pf", pf, 0.3),
        ("dp_rs_sim", "pf", pf, 0.2),
        ("fosm", "sd", 50.0, 1e-12),
        ("sampled_moments", "sd", 50.0, 0.1),
        ("swings", "mean", 100.0, 0.0),
        ("gradient_check", "wrong", 0.0, 0.0),
    ];
    for (method, result, expected, tolerance) in cases {
        let results = run_where(&mut Analysis::new(method, &with).unwrap(), "x[0] - x[1]*x[2]", |x| {
            x[1] != 2.0 && method != "gradient_check"
        });
        let results = results.unwrap_or_else(|error| panic!("{method}: {error}"));
        assert_near(results.scalar(result).unwrap(), expected, tolerance * expected, method);
        // A swing of a constant is level, and so has no distribution.
        for name in results.names().filter(|_| method != "swings") {
            assert!(!results.get(name).unwrap().iter().any(|value| value.is_nan()), "{method}: {name}");
        }
    }
    let results = solve(&with, "x[0] - x[1]*x[2]", &[("differences", 2.0), ("starts", 4.0)]);
    assert_all_near(results.get("delta").unwrap(), &[0.8, 0.0, -0.6], 1e-6, "delta");

    let only = variables(&[("constant", &[1.0]), ("uniform_by_bounds", &[2.0, 2.0])]);
    assert_refused(run_where(&mut form(&only, &[]), "x[0] + x[1]", |_| false), Singular, "make g depend");
}

#[test]
fn bad_parameters_are_refused() {
    let cases: [(&str, &[f64], _, &str); 12] = [
        ("uniform_by_bounds", &[2.0, 1.0], InvalidValue, "lower must be the smaller"),
        ("uniform_by_bounds", &[2.0, INFINITY], InvalidValue, "upper is inf"),
        ("truncated_normal", &[0.0, 1.0, f64::NAN, INFINITY], InvalidValue, "lower is NaN"),
        ("truncated_gumbel", &[0.0, 1.0, INFINITY, INFINITY], InvalidValue, "lower must be the smaller"),
        ("truncated_lognormal", &[1.0, 1.0, -2.0, -1.0], InvalidValue, "nothing is left"),
        ("weibull", &[1.0, 0.2, 2.0], InvalidValue, "above the shift"),
        ("weibull_by_shape", &[2.0, 0.0], InvalidValue, "scale is 0.0"),
        ("gev", &[1.0, 0.2, 0.5], InvalidValue, "gev_by_location"),
        ("lognormal_by_log", &[1.0, -0.2], InvalidValue, "sigma is -0.2"),
        ("table", &[0.1, 0.5, 1.0], WrongSize, "as many quantiles"),
        ("table", &[0.1, 0.5, 2.0, 1.0], InvalidValue, "quantiles must rise"),
        ("table", &[10.0, 90.0, 1.0, 2.0], InvalidValue, "from 0 to 1"),
    ];
    for (distribution, values, kind, words) in cases {
        assert_refused(Variables::new().add("y", distribution, values), kind, words);
    }
}
