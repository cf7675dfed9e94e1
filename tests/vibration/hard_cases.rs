//! Strong yielding, hosts that fail or saturate, and bad input.

use fesra::{Analysis, Error, ErrorKind, Evaluator, Part, Result, Results, statistic};

use crate::host::Host;
use crate::support::{assert_close, assert_refused, column, dot, modified, process, solve, telm};

/// A host whose response is a function, with its derivative, of a linear one with unit variance.
fn warped(warp: impl Fn(f64) -> Option<(f64, f64)>) -> impl Evaluator {
    let weights: Vec<f64> = (0..60).rev().map(|k| 0.6 * 0.8_f64.powi(k)).collect();
    move |x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>| {
        let (value, slope) = warp(dot(x, &weights)).ok_or(Error::new(ErrorKind::NotConverged, "diverged"))?;
        values[0] = value;
        gradient.into_iter().flatten().zip(&weights).for_each(|(entry, weight)| *entry = slope * weight);
        Ok(())
    }
}

fn unit_noise() -> fesra::Variables {
    process("white_noise", &[60.0, std::f64::consts::TAU, 1.0])
}

fn attempt(thresholds: &[f64], mut host: impl Evaluator) -> (Result<()>, Results) {
    let mut analysis = telm(&unit_noise(), thresholds, &[]);
    (analysis.run(&mut host), analysis.results().unwrap())
}

#[test]
fn a_lone_far_threshold_of_a_strongly_yielding_oscillator_matches_a_fine_sweep() {
    let noise = process("white_noise", &[500.0, 0.02, 1.0]);
    for (law, values) in [("bouc_wen", &[39.5, 0.1, 1.0, 4.7, 4.7, 1.0][..]), ("bilinear", &[39.5, 4.2, 0.1])]
    {
        let mut host = Host::oscillator(Part::material(law, values).unwrap(), 1.0, 0.628, 0.02);
        let ladder: Vec<f64> = (1..=8).map(|k| 0.178 * f64::from(k)).collect();
        let swept = solve(telm(&noise, &ladder, &[("starts", 2.0)]), &mut host).get("beta").unwrap()[7];
        let [one, two] = [1.0, 2.0].map(|starts| {
            solve(telm(&noise, &[-ladder[7]], &[("starts", starts)]), &mut host).scalar("beta").unwrap()
        });
        assert_close(one, swept, 0.01);
        assert!(two <= one);
    }
}

#[test]
fn hardening_softening_and_flat_responses_give_their_exact_betas_in_any_units() {
    for scale in [1e-12, 1.0, 1e12] {
        let check = |warp: fn(f64) -> (f64, f64), points: &[f64]| {
            let thresholds: Vec<f64> = points.iter().map(|&z| scale * warp(z).0).collect();
            let (outcome, results) =
                attempt(&thresholds, warped(|z| Some((scale * warp(z).0, scale * warp(z).1))));
            outcome.unwrap();
            for (k, z) in points.iter().enumerate() {
                assert_close(results.get("beta").unwrap()[k], z.abs(), 1e-5);
                assert_close(results.get("beta_slope").unwrap()[k], z.signum() / (scale * warp(*z).1), 1e-2);
            }
        };
        check(|z| (z.exp_m1(), z.exp()), &[5.0, -3.0, 0.001]);
        check(|z| (z.tanh(), z.cosh().powi(-2)), &[3.0, -0.5]);
        check(|z| (z.powi(3), 3.0 * z * z), &[-2.0, 4.0, 0.5]);
    }
}

#[test]
fn a_response_with_a_dead_zone_or_none_at_rest_is_solved() {
    let gap = |z: f64| Some((z - z.clamp(-1.5, 1.5), f64::from(z.abs() > 1.5)));
    let (outcome, results) = attempt(&[0.5, 2.0, -1.0], warped(gap));
    outcome.unwrap();
    assert!(crate::common::gap(results.get("beta").unwrap(), &[2.0, 3.5, 2.5], 0.0) < 1e-6);
    let (outcome, results) = attempt(&[2.0], warped(|z| Some((z * z / z, 1.0))));
    outcome.unwrap();
    assert_close(results.scalar("beta").unwrap(), 2.0, 1e-6);
}

#[test]
fn an_unreachable_threshold_fails_alone() {
    let saturating = |z: f64| Some((z.tanh(), z.cosh().powi(-2)));
    let clipped = |z: f64| Some((z.clamp(-1.0, 1.0), f64::from(z.abs() < 1.0)));
    for (outcome, results) in [
        attempt(&[0.5, 2.0, -0.7], warped(saturating)),
        attempt(&[0.5, 1.0, -0.7], warped(saturating)),
        attempt(&[0.5, 2.0, -0.7], warped(clipped)),
    ] {
        let message = outcome.unwrap_err().to_string();
        println!("{message} ({} runs)", results.scalar("evaluations").unwrap());
        assert!(
            message.contains("1 of 3 thresholds failed: thresholds[1]") && message.contains("cannot reach")
        );
        assert_eq!(
            (results.get("failed").unwrap(), results.scalar("converged").unwrap()),
            (&[0.0, 1.0, 0.0][..], 0.0)
        );
        assert!(results.get("beta").unwrap()[1].is_nan() && column(&results, "irf", 1)[0].is_nan());
        assert_close(results.get("beta").unwrap()[2], 0.8, 0.13);
        let cdf =
            statistic("distribution", &results, &unit_noise(), &[]).unwrap().get("cdf").unwrap().to_vec();
        assert!(cdf[0] > 0.5 && cdf[1].is_nan() && cdf[2] < 0.5);
        let barrier = results.get("thresholds").unwrap()[1];
        assert_refused(
            statistic("series", &results, &unit_noise(), &[barrier]),
            ErrorKind::NotConverged,
            "not solved",
        );
    }
}

#[test]
fn a_failing_host_spoils_only_the_thresholds_beyond_its_reach() {
    let (outcome, results) =
        attempt(&[8.0, 12.0, 30.0], warped(|z| (z < 2.7).then(|| (z.exp_m1(), z.exp()))));
    assert_refused(outcome, ErrorKind::HostFailed, "diverged");
    assert_eq!(results.get("failed").unwrap(), [0.0, 0.0, 1.0]);
    assert_close(results.get("beta").unwrap()[1], 13_f64.ln(), 1e-5);
    assert_refused(attempt(&[1.0], warped(|_| None)).0, ErrorKind::HostFailed, "mean excitation");
    assert_refused(attempt(&[1.0], warped(|z| Some((z, 0.0)))).0, ErrorKind::Singular, "gradient");
    assert!(attempt(&[1.0], warped(|z| Some((z, -1.0)))).0.is_err());
}

#[test]
fn bad_thresholds_are_refused() {
    let mut analysis = Analysis::new("telm", &unit_noise()).unwrap();
    assert_refused(analysis.set("thresholds", &[]), ErrorKind::WrongSize, "thresholds is empty");
    assert_refused(analysis.set("thresholds", &[1.0, 0.0]), ErrorKind::InvalidValue, "thresholds[1] is zero");
    assert_refused(analysis.set("thresholds", &[f64::NAN]), ErrorKind::InvalidValue, "finite");
    assert_refused(analysis.set("thresholds", &[1.0; 1001]), ErrorKind::TooLarge, "at most 1000");
    assert_refused(analysis.ask(), ErrorKind::WrongSize, "\"thresholds\" is empty");
    assert_refused(
        attempt(&[1.0], warped(|z| Some((z + 1.0, 1.0)))).0,
        ErrorKind::InvalidValue,
        "neither tail",
    );
}

#[test]
fn bad_requests_for_statistics_are_refused() {
    use ErrorKind::{InvalidValue, NotConverged};
    let noise = |steps, dt| process("white_noise", &[steps, dt, 1.0]);
    let mut host = Host::oscillator(Part::material("elastic", &[40.0]).unwrap(), 1.0, 0.1, 0.02);
    let (short, long) = (noise(200.0, 0.02), noise(400.0, 0.02));
    let results = solve(telm(&short, &[1.0, 2.0], &[]), &mut host);
    let late = modified(short.clone(), "amin_ang", &[1.0, 2.0, 3.0, 0.5]);
    for (kind, excitation, values, class, words) in [
        ("stationary", &short, &[1.0][..], NotConverged, "has not decayed"),
        ("first_passage", &short, &[10.0, 1.0], NotConverged, "has not decayed"),
        ("series", &long, &[1.0], NotConverged, "has not decayed"),
        ("distribution", &long, &[], NotConverged, "has not decayed"),
        ("stationary", &late, &[1.0], InvalidValue, "not stationary"),
        ("stationary", &short, &[1.5], InvalidValue, "one of the analysis's thresholds"),
        ("first_passage", &short, &[-1.0, 1.0], InvalidValue, "duration"),
        ("series", &short, &[1.0, 2.0], InvalidValue, "other tail"),
        ("distribution", &short, &[4.02], InvalidValue, "up to 4"),
        ("distribution", &short, &[0.03], InvalidValue, "multiple of dt"),
        ("distribution", &late, &[0.5], InvalidValue, "not yet random"),
        ("distribution", &noise(200.0, 0.01), &[], InvalidValue, "that of the impulse responses"),
    ] {
        assert_refused(statistic(kind, &results, excitation, values), class, words);
    }
    assert!(statistic("distribution", &results, &long, &[4.0]).is_ok());
    assert_refused(statistic("series", &Results::default(), &short, &[1.0]), InvalidValue, "\"telm\"");
}

#[test]
fn results_are_those_that_the_catalogue_lists() {
    let listed = |family, name: &str| {
        let kind = fesra::kinds(family).unwrap().into_iter().find(|kind| kind.name == name).unwrap();
        kind.results.iter().map(|field| field.name).collect::<Vec<_>>()
    };
    let results =
        solve(telm(&unit_noise(), &[2.0], &[("max_samples", 10.0)]), &mut warped(|z| Some((z, 1.0))));
    assert_eq!(results.names().collect::<Vec<_>>(), listed("method", "telm"));
    for (kind, values) in [
        ("distribution", &[][..]),
        ("stationary", &[2.0]),
        ("first_passage", &[1.0, 2.0]),
        ("series", &[2.0]),
    ] {
        let found = statistic(kind, &results, &unit_noise(), values).unwrap();
        assert_eq!(found.names().collect::<Vec<_>>(), listed("statistic", kind));
    }
}

#[test]
fn more_starts_never_give_a_farther_point_and_a_users_start_is_taken() {
    let noise = process("white_noise", &[300.0, 0.02, 0.1]);
    let mut host = Host::oscillator(Part::material("bilinear", &[80.0, 3.0, 0.01]).unwrap(), 1.0, 1.2, 0.02);
    let thresholds = [0.1, 0.2, 0.4];
    let [one, two, four] =
        [1.0, 2.0, 4.0].map(|starts| solve(telm(&noise, &thresholds, &[("starts", starts)]), &mut host));
    let betas = |results: &Results| results.get("beta").unwrap().to_vec();
    assert!((0..3).all(|k| betas(&four)[k] <= betas(&two)[k] && betas(&two)[k] <= betas(&one)[k]));

    for (option, result) in
        [("start_point", "design_point"), ("start_point_standard", "design_point_standard")]
    {
        let mut again = telm(&noise, &thresholds, &[]);
        again.set(option, four.get(result).unwrap()).unwrap();
        let again = solve(again, &mut host);
        (0..3).for_each(|k| assert_close(betas(&again)[k], betas(&four)[k], 2e-3));
        assert!(again.scalar("evaluations").unwrap() < one.scalar("evaluations").unwrap());
    }
}

#[test]
fn a_threshold_is_not_called_out_of_reach_for_a_jump_or_too_few_iterations() {
    let jumping = |z: f64| Some((if z > 1.0 { z + 1.0 } else { z }, 1.0));
    assert_refused(attempt(&[1.5], warped(jumping)).0, ErrorKind::NotConverged, "jumps by");
    let mut hurried = telm(&unit_noise(), &[0.999], &[("max_iterations", 1.0)]);
    let outcome = hurried.run(&mut warped(|z| Some((z.tanh(), z.cosh().powi(-2)))));
    assert_refused(outcome, ErrorKind::NotConverged, "max_iterations");
}
