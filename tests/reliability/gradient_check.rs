//! The gradient check, on functions whose faults are known.

use fesra::{Analysis, Error, ErrorKind, Results, Variables};

const AGREES: f64 = 0.0;
const KINK: f64 = 1.0;
const UNCLEAR: f64 = 2.0;
const WRONG: f64 = 3.0;

/// Checks `f` of two variables in units of `unit`, with these claimed slopes at their means of 1 and 2.
fn check(f: impl Fn(f64, f64) -> f64, claimed: [f64; 2], unit: f64) -> Results {
    let mut variables = Variables::new();
    variables.add("a", "normal", &[unit, 0.1 * unit]).and(variables.add("b", "normal", &[2.0, 0.3])).unwrap();
    let mut analysis = Analysis::new("gradient_check", &variables).unwrap();
    let run = analysis.run_with(|x, values, gradient| {
        values[0] = f(x[0] / unit, x[1]) * unit;
        gradient.into_iter().for_each(|gradient| gradient.copy_from_slice(&[claimed[0], claimed[1] * unit]));
        Ok(())
    });
    run.and(analysis.results()).unwrap()
}

#[track_caller]
fn verdicts(f: impl Fn(f64, f64) -> f64, claimed: [f64; 2], expected: [f64; 2]) {
    for unit in [1e-9, 1.0, 2e11] {
        let results = check(&f, claimed, unit);
        assert_eq!(results.get("verdict").unwrap(), expected, "{:?}", results.text("summary"));
    }
}

#[test]
fn right_gradients_agree_and_slightly_wrong_ones_do_not() {
    let f = |a: f64, b: f64| a.powi(3) * b.sin();
    let (by_a, by_b) = (3.0 * 2_f64.sin(), 2_f64.cos());
    verdicts(f, [by_a, by_b], [AGREES, AGREES]);
    verdicts(f, [by_a * 1.0001, by_b], [WRONG, AGREES]);
    verdicts(f, [0.0, -by_b], [WRONG, WRONG]);
    verdicts(|a, _| a, [1.0, 0.0], [AGREES, AGREES]);
    verdicts(|a, _| a, [1e9, 0.01], [WRONG, WRONG]);
    verdicts(|a, b| (a - 1.0).powi(2) + b, [0.0, 1.0], [AGREES, AGREES]);
    let results = check(f, [by_a, 0.0], 1.0);
    assert!(
        results.text("summary").unwrap().unwrap().contains("1 are wrong; the worst is response 0 by \"b\"")
    );
    assert_eq!(check(f, [by_a, by_b], 1.0).scalar("evaluations"), Ok(10.0));
}

#[test]
fn a_kink_is_told_from_a_wrong_gradient() {
    let kinked = |at: f64| move |a: f64, b: f64| (a * a).min(at * at + 0.1 * (a - at)) + b;
    for side in [2.0, 0.1, 1.05] {
        verdicts(kinked(1.0), [side, 1.0], [KINK, AGREES]);
    }
    verdicts(kinked(1.0), [2.1, 1.0], [WRONG, AGREES]);
    verdicts(kinked(1.00003), [2.0, 1.0], [AGREES, AGREES]);
    verdicts(kinked(1.00003), [0.1, 1.0], [WRONG, AGREES]);
}

#[test]
fn noise_and_jumps_never_make_a_right_gradient_wrong() {
    verdicts(|a, b| a + b + f64::from(a > 1.0), [1.0, 1.0], [UNCLEAR, AGREES]);
    for k in 0..2000 {
        let (amplitude, phase) = (10_f64.powi(-3 - k % 10), f64::from(k));
        let noisy = |a: f64, b: f64| a * a * b + amplitude * (1e13 * (a + b) + phase).sin();
        let rounded = |a: f64, b: f64| f64::from((a * a * b + phase) as f32);
        for results in [check(noisy, [4.0, 1.0], 1.0), check(rounded, [4.0, 1.0], 1.0)] {
            assert_eq!(results.scalar("wrong"), Ok(0.0), "{k}: {:?}", results.text("summary"));
        }
        if amplitude < 1e-8 {
            assert_eq!(check(noisy, [4.4, 1.0], 1.0).scalar("wrong"), Ok(1.0), "{k}");
        }
    }
}

#[test]
fn several_responses_are_checked_at_a_given_point_where_the_host_sometimes_fails() {
    let mut variables = Variables::new();
    variables.add("a", "lognormal", &[1.0, 1.0]).unwrap();
    let mut analysis = Analysis::new("gradient_check", &variables).unwrap();
    assert_eq!(analysis.set("point", &[1.0, 2.0]).unwrap_err().kind(), ErrorKind::WrongSize);
    analysis.set("responses", &[2.0]).and(analysis.set("point", &[3.0])).unwrap();
    let mut host = |x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>| {
        values.copy_from_slice(&[x[0].ln(), x[0].exp()]);
        gradient.into_iter().for_each(|gradient| gradient.copy_from_slice(&[1.0 / x[0], 20.0]));
        if x[0] < 3.005 { Ok(()) } else { Err(Error::new(ErrorKind::NotConverged, "too far")) }
    };
    analysis.run(&mut host).unwrap();
    assert_eq!(analysis.results().unwrap().get("verdict").unwrap(), [AGREES, WRONG]);
    analysis.set("point", &[4.0]).unwrap();
    assert_eq!(analysis.run(&mut host).unwrap_err().kind(), ErrorKind::HostFailed);
}
