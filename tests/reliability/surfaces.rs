//! Response surfaces, principal planes and crossing rates, against Barbato's examples and closed forms.

use fesra::{Analysis, Results, Variables};

use crate::common::data;
use crate::support::{assert_all_near, assert_near, number, run_where, standard};
use crate::toolbox::{analysis, assert_within_error, quadric_formula};

#[test]
fn the_response_surface_gives_the_recomputed_value_and_with_pairs_the_exact_one() {
    let file = data("papers/analytical_limit_state.json");
    let cases = [(1.0, 1.0, "pf_dp_rs_sim_table"), (-1.0, 2.0, "pf_exact_against_monte_carlo")];
    for (directions, decomposition, key) in cases {
        let options = [
            ("directions", directions),
            ("decomposition", decomposition),
            ("target_cov", 0.004),
            ("max_samples", 1e6),
        ];
        let results =
            run_where(&mut analysis("dp_rs_sim", &standard(3), &options), &quadric_formula(&file), |_| false)
                .unwrap();
        assert_within_error(&results, number(&file[key]["recomputed"]), key);
        assert!(results.scalar("evaluations").unwrap() < 50.0);
    }
}

#[test]
fn traces_follow_a_quartic_where_sorm_sees_its_parabola() {
    let mut mvpp = analysis("mvpp", &standard(3), &[]);
    mvpp.set("grid", &[-2.0, 0.0, 1.0, 9.0]).and(mvpp.set("heights", &[1.0])).unwrap();
    let g = "3 - x[0] + 0.1 * x[1] * x[1] + 0.05 * x[1] * x[1] * x[1] * x[1] - 0.02 * x[2] * x[2]";
    let results = run_where(&mut mvpp, g, |_| false).unwrap();
    let (trace, sorm) = (results.get("trace").unwrap(), results.get("trace_sorm").unwrap());
    assert_all_near(&trace[..3], &[4.2, 3.0, 3.15], 1e-5, "quartic");
    assert_all_near(&sorm[..3], &[3.4, 3.0, 3.1], 1e-5, "parabola");
    assert_all_near(&trace[4..], &[2.92, 3.0, 2.98, 1.38], 1e-5, "second plane");
    assert!(trace[3].is_nan() && (results.get("values").unwrap()[0] - 3.2).abs() < 1e-6);
}

const SCHEMES: [&str; 2] = ["newmark", "piecewise_exact"];

/// Barbato's oscillator: x and v at the last step, for a unit pulse in each step.
fn influences(scheme: &str, steps: usize, dt: f64) -> Vec<[f64; 2]> {
    let (k, mut state) = (40.56e6 / 28.8e3_f64, [0.0; 2]);
    let (decay, c, omega) = (0.02 * k.sqrt(), 0.04 * k.sqrt(), (k * (1.0 - 0.0004)).sqrt());
    let step = |i: usize| {
        let ([x, v], from, to) = (state, f64::from(i == 1), f64::from(i == 0));
        state = if scheme == "newmark" {
            let a = from - c * v - k * x;
            let (x, v) = (x + dt * v + 0.25 * dt * dt * a, v + 0.5 * dt * a);
            let a = (to - c * v - k * x) / (1.0 + 0.5 * dt * c + 0.25 * dt * dt * k);
            [x + 0.25 * dt * dt * a, v + 0.5 * dt * a]
        } else {
            // The steady response to the ramp, and the free vibration about it.
            let (rate, (sin, cos), fade) =
                ((to - from) / (dt * k), (omega * dt).sin_cos(), (-decay * dt).exp());
            let (x, v) = (x - (from - c * rate) / k, v - rate);
            let free = [x * cos + (v + decay * x) / omega * sin, v * cos - (k * x + decay * v) / omega * sin];
            [(to - c * rate) / k + fade * free[0], rate + fade * free[1]]
        };
        state
    };
    (0..steps).map(step).collect::<Vec<_>>().into_iter().rev().collect()
}

/// Runs on the responses `side` × (threshold − x − shift v), for each (side, shift).
fn oscillator(
    mut analysis: Analysis,
    (scheme, dt): (&str, f64),
    threshold: f64,
    responses: &[(f64, f64)],
) -> Results {
    let influences = influences(scheme, analysis.variables().len(), dt);
    let run = analysis.run_with(|pulses, g, mut gradient| {
        for (r, (side, shift)) in responses.iter().enumerate() {
            let slopes = influences.iter().map(|[x, v]| -side * (x + shift * v));
            g[r] = side * threshold
                + slopes.clone().zip(pulses).map(|(slope, pulse)| slope * pulse).sum::<f64>();
            gradient
                .iter_mut()
                .flat_map(|all| &mut all[r * pulses.len()..])
                .zip(slopes)
                .for_each(|(out, slope)| *out = slope);
        }
        Ok(())
    });
    run.and(analysis.results()).unwrap()
}

fn noise(time: f64, dt: f64, psd: f64) -> Variables {
    let mut variables = Variables::new();
    variables.add_process("ground", "white_noise", &[(time / dt).round(), dt, psd]).unwrap();
    variables
}

#[test]
fn the_shifted_design_point_gives_the_recomputed_rates() {
    let file = data("papers/outcrossing_linear_sdof.json");
    for case in file["section_11_7_2"]["cases"].as_array().unwrap() {
        for (form, scheme) in
            case["form"].as_array().unwrap().iter().flat_map(|form| SCHEMES.map(|scheme| (form, scheme)))
        {
            let (time, dt, expected) = (number(&case["t"]), number(&form["dt"]), &form[scheme]);
            let options = [("responses", 1.0), ("shifted_point", 1.0), ("shift", 1e-5), ("times", time)];
            let results = oscillator(
                analysis("crossing_rate", &noise(time, dt, 0.007), &options),
                (scheme, dt),
                0.016,
                &[(1.0, 0.0)],
            );
            let rate = results.scalar("crossing_rate").unwrap();
            assert_near(results.scalar("beta").unwrap(), number(&expected["beta"]), 1e-6, (time, dt));
            assert_near(rate / number(&expected["rate"]), 1.0, 1e-5, (time, dt));
            assert_near(results.scalar("upper_bound").unwrap() / rate, 0.5 * time, 1e-12, "bound");
        }
    }
}

#[test]
fn two_components_give_the_recomputed_rates_by_planes_and_by_sampling() {
    let (file, variables) = (data("papers/outcrossing_linear_sdof.json"), noise(1.0, 0.01, 0.25));
    for scheme in SCHEMES {
        let shifted = analysis("crossing_rate", &variables, &[("responses", 1.0), ("shifted_point", 1.0)]);
        let rate = oscillator(shifted, (scheme, 0.01), 0.048, &[(1.0, 0.0)]).scalar("crossing_rate").unwrap();
        assert_near(
            rate / number(&file["table_13_3"][scheme]["form_rate_shift_1e-4"]["recomputed"]),
            1.0,
            1e-5,
            scheme,
        );
    }
    let cases = |scheme| {
        file["table_13_3"][scheme]["dp_rs_sim"].as_array().unwrap().iter().map(move |case| (scheme, case))
    };
    for (scheme, case) in SCHEMES.into_iter().flat_map(cases) {
        let (shift, expected) = (number(&case["shift"]), number(&case["recomputed"]));
        let planes = oscillator(
            analysis("crossing_rate", &variables, &[("shift", shift)]),
            (scheme, 0.01),
            0.048,
            &[(1.0, 0.0), (1.0, shift)],
        );
        assert_near(planes.scalar("crossing_rate").unwrap() / expected, 1.0, 1e-6, shift);
        let mut sampling = analysis("dp_rs_sim", &variables, &[("responses", 2.0), ("directions", 0.0)]);
        sampling.set("cut_sets", &[1.0, 1.0]).unwrap();
        assert_within_error(
            &oscillator(sampling, (scheme, 0.01), 0.048, &[(-1.0, 0.0), (1.0, shift)]),
            expected * shift,
            shift,
        );
    }
}

#[test]
fn a_parabola_along_the_normal_invents_no_second_failure_region() {
    // It fails beyond 2 however steeply g falls, so pf is Φ(−2).
    let results = run_where(
        &mut analysis("dp_rs_sim", &standard(2), &[("target_cov", 0.01)]),
        "1 - exp(1.5 * (x[0] - 2))",
        |_| false,
    );
    assert_within_error(&results.unwrap(), 0.022_750_131_948, "exponential");
}
