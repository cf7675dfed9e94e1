//! The numbers of Barbato (2007), chapters 8 and 9, recomputed.

use std::f64::consts::PI;

use fesra::Results;
use serde_json::Value;

use super::structures::{DIAGONAL, Structure, shear_frame};
use crate::common::{data, numbers};
use crate::support::{assert_close, process};

const OMEGA: f64 = 4.0 * PI;

fn rows(name: &str) -> Vec<Value> {
    data("papers/first_passage_sdof.json")[name].as_array().unwrap().clone()
}

fn number(row: &Value, name: &str) -> f64 {
    row[name].as_f64().unwrap()
}

fn last(results: &Results, name: &str) -> f64 {
    *results.get(name).unwrap().last().unwrap()
}

fn passage(zeta: f64, row: &Value, duration: f64, steps: f64) -> Results {
    let barrier = number(row, "threshold_over_stationary_sigma") * (PI / (2.0 * zeta * OMEGA.powi(3))).sqrt();
    let noise = process("white_noise", &[steps, duration / steps, 1.0]);
    Structure::oscillator(OMEGA, zeta)
        .system()
        .statistic("first_passage", &noise, &[barrier, -barrier])
        .unwrap()
}

#[test]
fn all_of_table_9_1_is_reproduced_with_any_number_of_steps() {
    let (table, mut worst) = (rows("failure_probability"), 0.0_f64);
    assert_eq!(table.len(), 24);
    for (row, steps) in table.iter().flat_map(|row| [1.0, 7.0, 100.0].map(|steps| (row, steps))) {
        let found = passage(number(row, "damping_ratio"), row, number(row, "duration_s"), steps);
        for name in ["poisson", "vanmarcke", "modified_vanmarcke"] {
            assert_close(last(&found, name), number(row, name), 1e-5);
            worst = worst.max((last(&found, name) / number(row, name) - 1.0).abs());
        }
    }
    println!("Table 9.1: within {worst:.1e}");
}

#[test]
fn the_hazards_at_five_seconds_are_reproduced() {
    for row in rows("half_the_double_barrier_hazard_at_5_s_damping_0.05") {
        let found = passage(0.05, &row, 5.0, 2.0);
        assert_close(last(&found, "crossing_rate"), 2.0 * number(&row, "rate"), 1e-6);
        for name in ["vanmarcke", "modified_vanmarcke"] {
            assert_close(last(&found, &format!("{name}_hazard")), 2.0 * number(&row, name), 1e-6);
        }
    }
}

#[test]
fn an_oscillators_spectral_characteristics_are_reproduced() {
    let system = Structure::oscillator(OMEGA, 0.05).system();
    let moments = |t: f64| system.statistic("moments", &process("white_noise", &[1.0, t, 1.0]), &[]).unwrap();
    for row in rows("spectral_characteristics_damping_0.05_unit_density") {
        let (found, [x, v]) = (moments(number(&row, "t")), ["var_x", "var_v"].map(|name| number(&row, name)));
        let expected = [
            ("variance", x),
            ("derivative_variance", v),
            ("derivative_correlation", number(&row, "cov_xv") / (x * v).sqrt()),
            ("central_frequency", number(&row, "c01") / x),
            ("bandwidth", number(&row, "q")),
        ];
        expected.into_iter().for_each(|(name, value)| assert_close(last(&found, name), value, 1e-6));
    }
    let start = (1.0 - 0.75 / (PI * PI)).sqrt();
    assert_close(start, number(&data("papers/first_passage_sdof.json"), "bandwidth_near_time_zero"), 1e-4);
    for t in [1e-200, 1e-12, 1e-8, 1e-7, 1e-6, 1e-5] {
        moments(t).get("bandwidth").unwrap().iter().for_each(|&q| assert_close(q, start, 1e-5));
    }
}

#[test]
fn the_shear_frames_damping_ratios_are_reproduced() {
    let reference = data("papers/shear_frame_modes.json");
    let recomputed = |name: &str| {
        Vec::from_iter(reference[name].as_array().unwrap().iter().map(|entry| number(entry, "recomputed")))
    };
    let cases = [
        (0.0, "omega", recomputed("omega_rad_per_s")),
        (
            0.0,
            "damping_ratio",
            vec![0.02, number(&reference["second_mode_damping_ratio"], "recomputed"), 0.02],
        ),
        (2e5, "damping_ratio", numbers(&reference["damping_ratios_with_horizontal_damper"]["recomputed"])),
        (DIAGONAL, "damping_ratio", recomputed("damping_ratios_with_diagonal_damper")),
    ];
    for (damper, name, expected) in cases {
        let modes = shear_frame(damper).system().modes().unwrap();
        (0..3).for_each(|k| assert_close(modes.get(name).unwrap()[k], expected[k], 1e-11));
    }
}
