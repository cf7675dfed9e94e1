//! FORM gives an error, never a β, where there is none to give.

use fesra::ErrorKind::{HostFailed, InvalidValue, NotConverged, Singular, UnknownName, WrongSize};
use fesra::{Analysis, Variables};

use crate::support::{assert_near, assert_refused, beta, form, run_where, standard, variables};

#[track_caller]
fn assert_no_answer(analysis: &Analysis) {
    let results = analysis.results().unwrap();
    assert!(["beta", "pf", "alpha", "gamma"].iter().all(|name| results.get(name).is_err()), "{results:?}");
    assert_eq!(results.scalar("converged"), Ok(0.0));
    assert_eq!(results.get("design_point").unwrap().len(), analysis.variables().len());
}

#[test]
fn no_beta_where_failure_is_impossible_or_certain() {
    let bounded = variables(&[("uniform", &[5.0, 1.0]), ("beta", &[1.0, 0.3, 0.0, 2.0])]);
    let positive = variables(&[("lognormal", &[1.0, 0.3]), ("exponential", &[3.0, 1.0])]);
    let cases = [
        (&standard(2), "1 + x[0]**2 + x[1]**2"),
        (&standard(2), "1e-6 + (x[0] - 2)**2"),
        (&standard(2), "(x[0] - 2)**2"),
        (&standard(2), "x[0]**2"),
        (&standard(2), "exp(x[0])"),
        (&standard(2), "(1 + exp(x[0])) - 1"),
        (&standard(2), "2 + sin(x[0] + x[1])"),
        (&standard(2), "1/(1 + (x[0] - 1)**2)"),
        (&standard(2), "max(2 - x[0], x[0] - 1)"),
        (&bounded, "x[0] - x[1]"),
        (&bounded, "2 - x[1]"),
        (&bounded, "x[1]"),
        (&positive, "x[0]"),
        (&positive, "x[1] - 2"),
        (&positive, "x[0] + x[1]"),
    ];
    for (variables, g) in cases {
        for (sign, options) in [("", ("starts", 1.0)), ("-", ("starts", 3.0)), ("", ("differences", 1.0))] {
            let mut analysis = form(variables, &[options]);
            let outcome = run_where(&mut analysis, &format!("{sign}({g})"), |_| false);
            let error = outcome.map(|results| beta(&results)).expect_err(g);
            assert!(
                error.to_string().contains(if sign.is_empty() { "impossible" } else { "certain" }),
                "{g}: {error}"
            );
            assert_no_answer(&analysis);
        }
    }
}

#[test]
fn no_beta_where_the_gradient_vanishes() {
    for g in ["1", "0", "-1"] {
        let mut analysis = form(&standard(3), &[]);
        assert_refused(run_where(&mut analysis, g, |_| false), Singular, "gradient vanishes");
        assert_no_answer(&analysis);
    }
}

#[test]
fn no_beta_where_the_host_fails_or_returns_nan() {
    let mut analysis = form(&standard(2), &[]);
    assert_refused(run_where(&mut analysis, "3 - x[0]", |_| true), HostFailed, "Newton diverged");
    assert_no_answer(&analysis);
    assert_refused(run_where(&mut analysis, "sqrt(-1) + x[0]", |_| false), HostFailed, "NaN");
    assert_refused(analysis.run_with(|_, _, _| Ok(())), HostFailed, "NaN");
    let infinite_gradient = analysis.run_with(|_, g, gradient| {
        g[0] = 1.0;
        gradient.into_iter().for_each(|gradient| gradient[1] = f64::INFINITY);
        Ok(())
    });
    assert_refused(infinite_gradient, HostFailed, "gradient[1] is inf");

    assert_refused(run_where(&mut analysis, "3 - x[0]", |x| x[0] > 2.0), HostFailed, "Newton diverged");
    assert_no_answer(&analysis);
    assert_near(analysis.results().unwrap().get("design_point").unwrap()[0], 2.0, 0.01, "best point");
}

#[test]
fn no_beta_where_the_iterations_run_out() {
    let mut analysis = form(&standard(2), &[("max_iterations", 2.0)]);
    assert_refused(run_where(&mut analysis, "exp(3 - x[0]) - 1", |_| false), NotConverged, "max_iterations");
    assert_no_answer(&analysis);
    let results = analysis.results().unwrap();
    assert_eq!(results.scalar("evaluations"), Ok(3.0));
    assert_eq!(results.get("design_point_standard").unwrap(), &results.get("standard_history").unwrap()[4..]);
}

#[test]
fn no_beta_from_a_gradient_of_the_wrong_sign_or_size() {
    for factor in [1.0, -1e9] {
        let mut analysis = form(&standard(1), &[]);
        let outcome = analysis.run_with(|x, g, gradient| {
            g[0] = 3.0 - x[0];
            gradient.into_iter().for_each(|gradient| gradient[0] = factor);
            Ok(())
        });
        assert!(outcome.is_err(), "{factor}");
        assert_no_answer(&analysis);
    }
}

#[test]
fn bad_methods_and_options_are_refused_and_change_nothing() {
    assert_refused(Analysis::new("FORM", &standard(1)), UnknownName, "valid ones are form");
    assert_refused(Analysis::new("form", &Variables::new()), WrongSize, "no random variables");
    let mut analysis = form(&standard(1), &[]);
    let before = run_where(&mut analysis, "3 - x[0]", |_| false).unwrap();
    assert_refused(analysis.set("start", &[1.0]), UnknownName, "starts, max_iterations");
    assert_refused(analysis.set("starts", &[]), WrongSize, "must have 1");
    for bad in [0.0, 1.5, 2_f64.powi(60), f64::NAN] {
        assert_refused(analysis.set("starts", &[bad]), InvalidValue, "starts is");
    }
    assert_refused(analysis.set("tolerance", &[-1.0]), InvalidValue, "tolerance is");
    assert_refused(analysis.set("differences", &[1e-4]), InvalidValue, "from 0 to 2");
    assert_eq!(analysis.results(), Ok(before));
}
