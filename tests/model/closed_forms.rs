//! The model against answers worked by hand.

use std::f64::consts::PI;

use fesra::{Model, Newmark, Part};

use crate::common::{gap, largest};
use crate::structures::{ask, beam, chain, material, push, result};

#[test]
fn displacement_control_follows_a_plateau_whose_tangent_is_zero() {
    let (elastic, plastic) = (material("elastic", &[50.0]), material("bilinear", &[100.0, 3.0, 0.0]));
    for springs in [vec![&plastic], [vec![&elastic; 80], vec![&plastic]].concat()] {
        let (mut model, top) = (chain(&springs, 0.0), springs.len());
        push(&mut model, "linear", &[2.0], top, &[1.0]);
        model.add_stage("displacement_control", 5, &[2.0], &format!("node={top} dof=0")).unwrap();
        ask(&mut model, &["load_factor"], &["fy", "load[0].factor", "stage[0].du"]);
        for method in ["ddm", "adjoint"] {
            assert!(gap(&result(&mut model, method, "response")[4..], &[1.5], 0.0) < 1e-12);
            assert!(gap(&result(&mut model, method, "gradient"), &[0.5, -0.75, 0.0], 0.0) < 1e-10);
        }
    }
}

#[test]
fn displacement_control_passes_both_limit_points_of_a_shallow_arch() {
    let laws = [&material("elastic", &[1e4]), &material("elastic", &[30.0])];
    let (section, mut model) =
        (Part::section("uncoupled_2d", &[], &laws, "").unwrap(), Model::new(2, "").unwrap());
    let (span, rise) = (2.0_f64, 0.3);
    let ends = [model.add_node(&[0.0, 0.0], 3).unwrap(), model.add_node(&[span, rise], 3).unwrap()];
    model.add_constraint("fixed", &ends, &[0]).and(model.add_constraint("fixed", &[0], &[1])).unwrap();
    model.add_element("force_beam_2d", &ends, &[], &[&section], "geometry=corotational").unwrap();
    push(&mut model, "linear", &[], 1, &[0.0, -1.0, 0.0]);
    model.add_stage("displacement_control", 40, &[-0.017], "node=1 dof=1").unwrap();
    ask(&mut model, &["load_factor"], &[]);
    let load =
        |height: f64| 1e4 * (1.0 - span.hypot(height) / span.hypot(rise)) * height / span.hypot(height);
    let expected: Vec<f64> = (1..=40).map(|step| load(rise - 0.017 * f64::from(step))).collect();
    assert!(expected.iter().any(|&load| load < -1.0));
    assert!(gap(&result(&mut model, "response", "response"), &expected, 0.0) < 1e-10);
}

#[test]
fn newton_survives_a_full_reversal_in_one_step_in_any_units() {
    for (force, length) in [(1.0, 1.0), (1e9, 1e-6), (1e-12, 1e5)] {
        let (k, b) = (100.0 * force / length, 1e-5);
        let mut model = chain(&[&material("bilinear", &[k, force, b]); 3], 0.0);
        push(&mut model, "path", &[force, 1.0, 0.0, 1.001, -0.3, -1.002, 0.9], 3, &[1.0]);
        model.add_stage("load_control", 4, &[1.0], "").unwrap();
        ask(&mut model, &["node[3].displacement[0]"], &[]);
        let (up, down) = (1.0 + 0.001 / b, -1.0 - 0.002 / b);
        let expected = [up, up - 1.301, down, down + 1.902].map(|u| 3.0 * u * force / k);
        assert!(gap(&result(&mut model, "response", "response"), &expected, 0.0) < 1e-9);
    }
}

/// Each size takes another factorisation, and P-Delta makes the tangent unsymmetric.
#[test]
fn a_beam_column_of_any_mesh_has_the_closed_form_and_its_derivatives() {
    let (thrust, shear) = (1.0_f64, 1e-3);
    for elements in [2, 12, 60, 150] {
        for geometry in ["linear", "p_delta"] {
            let mut model = beam(elements, [1e4, 1.0], geometry, "");
            model.add_constraint("fixed", &[0], &[0, 1, 2]).unwrap();
            push(&mut model, "linear", &[], elements, &[-thrust, shear, 0.0]);
            model.add_stage("load_control", 2, &[0.5], "").unwrap();
            let variables = ["material[1].E", "load[0].node.force[0]", "load[0].node.force[1]"];
            ask(&mut model, &[&format!("node[{elements}].displacement[1]")], &variables.repeat(15));
            // With k² = P / EI the tip moves by H (tan k - k) / (P k).
            let (tip, by_k) = (shear * (thrust.tan() - 1.0), shear * (thrust.cos().powi(-2) - thrust.tan()));
            let (expected, tolerance) = match geometry {
                "linear" => ([shear / 3.0, -shear / 3.0, 0.0, 1.0 / 3.0], 1e-6),
                _ => ([tip, -by_k / 2.0, tip - by_k / 2.0, tip / shear], 1e-6 + (elements as f64).powi(-2)),
            };
            for method in ["ddm", "adjoint"] {
                assert!(gap(&result(&mut model, method, "response")[1..], &expected[..1], 0.0) < tolerance);
                for (i, found) in result(&mut model, method, "gradient").into_iter().enumerate() {
                    let error = gap(&[found], &[expected[1 + i % 3]], 1e-6);
                    assert!(error < tolerance, "{elements} {geometry} {method} {i}: {error:e}");
                }
            }
        }
    }
}

/// The average acceleration keeps the amplitude, and turns the phase by 2 atan(ω dt / 2) a step.
#[test]
fn an_oscillator_has_newmarks_own_free_vibration_at_long_and_short_steps() {
    for (dt, steps) in [(0.1, 50), (1e-4, 20_000)] {
        let mut model = chain(&[&material("elastic", &[8.0 * PI * PI])], 2.0);
        push(&mut model, "path", &[1.0, dt, 0.0, 1.0, 0.0], 1, &[1.0]);
        model.add_stage("newmark", steps, &[dt], "").unwrap();
        ask(&mut model, &["node[1].displacement[0]"], &[]);
        let (found, turn) = (result(&mut model, "response", "response"), 2.0 * (PI * dt).atan());
        let amplitude = dt / (4.0 * PI) / (1.0 + (PI * dt).powi(2));
        let expected: Vec<f64> = (1..steps).map(|step| amplitude * (turn * step as f64).sin()).collect();
        assert!(gap(&found[1..], &expected, 0.0) < 1e-9);
    }
}

#[test]
fn the_dynamic_reaction_balances_all_inertia_and_the_plain_one_the_spring() {
    let mut model = chain(&[&material("elastic", &[100.0])], 2.0);
    let ground = model.add_load("linear", &[3.0]).unwrap();
    model.add_ground_motion(ground, 0).and(model.set_mass(0, &[5.0])).unwrap();
    model.add_stage("newmark", 20, &[0.05, 0.5, 0.25, 0.0, 0.02], "").unwrap();
    let responses = [
        "node[1].displacement[0]",
        "node[1].acceleration[0]",
        "node[0].reaction[0]",
        "node[0].dynamic_reaction[0]",
    ];
    ask(&mut model, &responses, &[]);
    for (step, row) in result(&mut model, "response", "response").chunks(4).enumerate() {
        let ground = 0.15 * (step + 1) as f64;
        assert!(gap(&row[2..], &[5.0 * ground - 100.0 * row[0], 7.0 * ground + 2.0 * row[1]], 0.0) < 1e-11);
    }
}

#[test]
fn a_path_is_linear_between_its_ordinates_and_zero_outside_them() {
    let mut model = chain(&[&material("elastic", &[1.0])], 0.0);
    push(&mut model, "path", &[2.0, 0.1, 1.0, 2.0, 4.0, 3.0], 1, &[1.0]);
    model
        .add_stage("load_control", 1, &[-0.05], "")
        .and(model.add_stage("load_control", 8, &[0.05], ""))
        .unwrap();
    ask(&mut model, &["node[1].displacement[0]"], &[]);
    let expected = [0.0, 2.0, 3.0, 4.0, 6.0, 8.0, 7.0, 6.0, 0.0];
    assert!(gap(&result(&mut model, "response", "response"), &expected, 0.0) < 1e-12);
}

#[test]
fn nodes_may_have_fewer_dofs_than_others() {
    let mut model = beam(1, [1e3, 2.0], "linear", "");
    let anchor = model.add_node(&[1.0, -2.0], 2).unwrap();
    model
        .add_constraint("fixed", &[0], &[0, 1, 2])
        .and(model.add_constraint("fixed", &[anchor], &[0, 1]))
        .unwrap();
    model.add_element("truss_2d", &[anchor, 1], &[0.5], &[&material("elastic", &[16.0])], "").unwrap();
    push(&mut model, "constant", &[], 1, &[0.0, 5.0, 0.0]);
    model.add_stage("load_control", 1, &[0.0], "").unwrap();
    let expected = [0.0, 0.0, 0.0, 0.0, 0.5, 0.75, 0.0, 0.0, 0.0];
    assert!(gap(&result(&mut model, "response", "displacement"), &expected, 0.0) < 1e-12);
}

#[test]
fn newmarks_adjoint_calls_are_the_transposes_of_the_forward_ones() {
    let (rule, old, new) = (Newmark::new(0.07, 0.6, 0.31).unwrap(), [0.3, -1.1, 2.3], 0.8);
    let (mut v, mut a) = ([old[1]], [old[2]]);
    rule.predict(&old[..1], &mut v, &mut a).and(rule.correct(&[new], &mut v, &mut a)).unwrap();
    let mean = [
        old[1] + 0.07 * (0.4 * old[2] + 0.6 * a[0]),
        old[0] + 0.07 * old[1] + 0.0049 * (0.19 * old[2] + 0.31 * a[0]),
    ];
    assert!(gap(&[v[0], new], &mean, 0.0) < 1e-14);
    let (mut by_new, mut by_u, mut by_v, mut by_a) = ([0.0], [0.0], [1.7], [-0.4]);
    rule.adjoint_correct(&mut by_new, &by_v, &by_a)
        .and(rule.adjoint_predict(&mut by_u, &mut by_v, &mut by_a))
        .unwrap();
    let terms = [by_new[0] * new, by_u[0] * old[0], by_v[0] * old[1], by_a[0] * old[2]];
    assert!(gap(&[terms.iter().sum()], &[1.7 * v[0] - 0.4 * a[0]], largest(&terms)) < 1e-14);
}
