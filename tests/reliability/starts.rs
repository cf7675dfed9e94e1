//! The user's start points, and further starts.

use fesra::ErrorKind::{HostFailed, InvalidValue, WrongSize};
use fesra::{Analysis, Results, Variables};

use crate::support::{
    assert_all_near, assert_near, assert_refused, beta, form, run_where, solve, standard, variables,
};

fn from(v: &Variables, g: &str, option: &str, points: &[f64], starts: f64) -> Results {
    let mut analysis = form(v, &[("starts", starts)]);
    analysis.set(option, points).unwrap();
    run_where(&mut analysis, g, |_| false).unwrap()
}

#[test]
fn a_start_point_leads_to_the_branch_that_it_lies_on() {
    let (v, g) =
        (variables(&[("normal", &[0.0, 1.0]), ("normal", &[10.0, 2.0])]), "min(4 - x[0], 3*(x[1] - 5))");
    let near = from(&v, g, "start_point", &[0.0, 5.5], 1.0);
    assert_near(beta(&near), 2.5, 1e-9, "physical");
    assert_eq!(near.get("standard_history").unwrap()[..2], [0.0, -2.25]);
    assert_eq!(from(&v, g, "start_point_standard", &[0.0, -2.25], 1.0), near);
    // Two points of the user's, or one and then the medians.
    for results in [
        from(&v, g, "start_point", &[3.0, 10.0, 0.0, 4.0], 1.0),
        from(&v, g, "start_point", &[0.0, 4.0], 2.0),
    ] {
        assert_all_near(results.get("betas").unwrap(), &[2.5, 4.0], 1e-9, "both");
    }
    assert_near(
        beta(&from(&v, &format!("-{g}"), "start_point", &[0.0, 4.0], 1.0)),
        -2.5,
        1e-9,
        "medians fail",
    );
}

#[test]
fn a_start_at_an_earlier_design_point_saves_runs() {
    let v = variables(&[("weibull", &[3.5, 0.4]), ("lognormal", &[2.0, 0.1]), ("gumbel", &[3.0, 0.6])]);
    let cold = solve(&v, "x[0]*x[1] - x[2]", &[]);
    let warm = from(&v, "x[0]*x[1] - x[2]", "start_point", cold.get("design_point").unwrap(), 1.0);
    assert_near(beta(&warm), beta(&cold), 1e-5, "beta");
    assert!(warm.scalar("gradient_evaluations").unwrap() < cold.scalar("gradient_evaluations").unwrap());
}

#[test]
fn bad_start_points_are_refused_by_every_method_that_searches() {
    let v = variables(&[("lognormal", &[1.0, 0.2]), ("normal", &[0.0, 1.0])]);
    for method in ["form", "sorm", "importance_sampling", "system", "dp_rs_sim", "mvpp", "crossing_rate"] {
        let mut analysis = Analysis::new(method, &v).unwrap();
        assert_refused(analysis.set("start_point", &[1.0; 3]), WrongSize, "2 for each point");
        assert_refused(analysis.set("start_point", &[-1.0, 0.0]), InvalidValue, "inside its range");
    }
    let mut analysis = form(&v, &[]);
    analysis.set("start_point", &[1.0, 5.0]).unwrap();
    assert_refused(run_where(&mut analysis, "3 - x[1]", |x| x[1] > 4.0), HostFailed, "start point 0");
}

#[test]
fn more_starts_never_give_a_farther_point_on_surfaces_with_saddles_and_ripples() {
    for k in 0..40 {
        let (c, w) = (0.2 + 0.02 * f64::from(k), 1.0 + 0.13 * f64::from(k));
        for g in [
            format!("min(4 - x[0] - {c}*x[1]**2, 3*(3.2 + x[2]))"),
            format!("3.5 - x[0] + {c}*sin({w}*x[1]) + 0.5*sin({w}*x[2] + 1)"),
        ] {
            let betas =
                [1.0, 2.0, 3.0, 5.0, 9.0].map(|starts| beta(&solve(&standard(3), &g, &[("starts", starts)])));
            assert!(betas.is_sorted_by(|fewer, more| more <= fewer), "{g}: {betas:?}");
        }
    }
}
