//! Dashpots, and the matrices of the unloaded structure.

use fesra::{ErrorKind, Model};

use crate::common::gap;
use crate::gradients;
use crate::structures::{ask, beam, chain, material, push, result};

#[test]
fn a_dashpot_beside_a_spring_is_stiffness_proportional_damping() {
    let history = |coefficient: f64, by_stiffness: f64| {
        let mut model = chain(&[&material("elastic", &[50.0]); 2], 2.0);
        for nodes in [[0, 1], [2, 1]] {
            model.add_dashpot(&nodes, coefficient, &[0.5]).unwrap();
        }
        push(&mut model, "constant", &[], 2, &[3.0]);
        model.add_stage("newmark", 40, &[0.05, 0.5, 0.25, 0.0, by_stiffness], "").unwrap();
        ask(
            &mut model,
            &["node[2].displacement[0]", "node[0].dynamic_reaction[0]", "node[0].reaction[0]"],
            &[],
        );
        result(&mut model, "response", "response")
    };
    assert!(gap(&history(4.0, 0.0), &history(0.0, 0.02), 0.0) < 1e-12);
}

/// A floor on three yielding springs, with a dashpot from a corner to the ground, and one to a massless node.
fn floor() -> Model {
    let mut model = Model::new(3, "").unwrap();
    for place in [[0.0, 0.0, 0.0], [0.5, 0.2, 3.0], [4.0, 2.0, 3.0], [4.0, 2.0, 1.0]] {
        model.add_node(&place, 6).unwrap();
    }
    model.add_constraint("fixed", &[0], &[0, 1, 2, 3, 4, 5]).unwrap();
    model.add_constraint("fixed", &[1, 2], &[2, 3, 4]).unwrap();
    model.add_constraint("fixed", &[3], &[1, 2, 3, 4, 5]).unwrap();
    model.add_constraint("rigid_diaphragm", &[1, 2], &[]).unwrap();
    model.set_mass(1, &[2.0, 2.0, 0.0, 0.0, 0.0, 9.0]).unwrap();
    for (node, dof, stiffness) in [(1, 0.0, 80.0), (1, 1.0, 90.0), (1, 5.0, 700.0), (3, 0.0, 60.0)] {
        let law = material("bilinear", &[stiffness, 3.0, 0.2]);
        model.add_element("spring", &[0, node], &[dof], &[&law], "").unwrap();
    }
    model.add_dashpot(&[0, 2], 1.5, &[0.6, 0.8]).unwrap();
    model.add_dashpot(&[3, 2], 2.5, &[1.0]).unwrap();
    let ground = model.add_load("path", &[3.0, 0.23, 0.0, 1.0, -1.3, 0.8, 0.4]).unwrap();
    model.add_ground_motion(ground, 0).unwrap();
    model.add_stage("newmark", 30, &[0.029, 0.6, 0.31, 0.1, 0.0], "").unwrap();
    model
}

#[test]
fn gradients_through_dashpots_match_central_differences() {
    let mut model = floor();
    let responses = [
        "node[2].displacement[1]",
        "node[3].velocity[0]",
        "node[0].dynamic_reaction[1]",
        "node[0].reaction[0]",
    ];
    let paths = ["dashpot[0].coefficient", "dashpot[1].coefficient", "fy", "node[2].y", "stage[0].dt"];
    ask(&mut model, &responses, &paths);
    gradients::check(model, &paths);
}

#[test]
fn the_matrices_of_a_floor_are_those_found_by_hand() {
    let found = floor().matrices().unwrap();
    let axes = [[0.6, 0.8, 0.8 * 3.5 - 0.6 * 1.8, 0.0], [1.0, 0.0, -1.8, -1.0]];
    let diagonal =
        |entries: [f64; 4]| Vec::from_iter((0..16).map(|k| f64::from(k % 5 == 0) * entries[k / 4]));
    let mass = diagonal([2.0, 2.0, 9.0, 0.0]);
    let dashpots = |k: usize| 1.5 * axes[0][k / 4] * axes[0][k % 4] + 2.5 * axes[1][k / 4] * axes[1][k % 4];
    let expected = [
        ("damping", (0..16).map(|k| 0.1 * mass[k] + dashpots(k)).collect()),
        ("stiffness", diagonal([80.0, 90.0, 700.0, 60.0])),
        ("load", vec![-6.0, 0.0, 0.0, 0.0]),
        ("mass", mass),
    ];
    for (name, values) in expected {
        assert!(gap(found.get(name).unwrap(), &values, 0.0) < 1e-14, "{name}");
    }
    assert_eq!(found.shape("displacement").unwrap(), [4, 6, 4]);
    assert!(gap(&found.get("displacement").unwrap()[4 * 13..][..4], &[0.0, 1.0, 3.5, 0.0], 0.0) < 1e-15);
}

#[test]
fn a_uniform_load_gives_its_fixed_end_forces() {
    let mut model = beam(1, [100.0, 1.0], "linear", "");
    model.add_constraint("fixed", &[0], &[0, 1, 2]).unwrap();
    let load = model.add_load("constant", &[2.0]).unwrap();
    model.add_element_load(load, 0, &[0.0, 6.0]).unwrap();
    assert!(gap(model.matrices().unwrap().get("load").unwrap(), &[0.0, 6.0, -1.0], 0.0) < 1e-13);
}

#[test]
fn a_bad_dashpot_is_refused() {
    let mut model = chain(&[&material("elastic", &[50.0])], 2.0);
    let mut refusal =
        |nodes: &[usize], c, axis: &[f64]| model.add_dashpot(nodes, c, axis).unwrap_err().kind();
    assert_eq!(refusal(&[0], 1.0, &[1.0]), ErrorKind::WrongSize);
    assert_eq!(refusal(&[1, 1], 1.0, &[1.0]), ErrorKind::InvalidValue);
    assert_eq!(refusal(&[0, 1], -1.0, &[1.0]), ErrorKind::InvalidValue);
    assert_eq!(refusal(&[0, 1], 1.0, &[0.0]), ErrorKind::InvalidValue);
    assert_eq!(refusal(&[0, 1], 1.0, &[0.0, 1.0]), ErrorKind::OutOfRange);
    assert!(model.parameter("dashpot[0].coefficient").is_err());
}
