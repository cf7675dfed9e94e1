//! One quadrilateral.

use fesra::{Part, Result};
use proptest::prelude::*;

use crate::common::gap;
use crate::harness::{check_derivatives, continuum_laws, material, scatter, seeded, trial};
use crate::{cyclic, refusal};

/// The corners, the thickness and the density.
const SKEWED: [f64; 10] = [0.1, -0.2, 2.2, 0.3, 1.9, 1.7, -0.3, 1.2, 0.7, 2.5];

fn quad(parameters: &[f64], law: &str, formulation: &str) -> Result<Part> {
    Part::element("quad_2d", parameters, &[&material(law, 1.0)], &format!("formulation={formulation}"))
}

fn all() -> Vec<Part> {
    let laws = continuum_laws(1.0).into_iter().skip(1).step_by(2);
    laws.flat_map(|(law, _)| ["standard", "b_bar"].map(|way| quad(&SKEWED, law, way).unwrap())).collect()
}

/// Displacements, and a body force that matters beside them.
fn loaded(seed: usize) -> Vec<Vec<f64>> {
    let mut history = cyclic(seed, 10);
    history.iter_mut().for_each(|input| input[8..].iter_mut().for_each(|load| *load *= 5e4));
    history
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn derivatives_match_differences_and_the_adjoint(seed in 0..1000_usize) {
        for part in all() {
            let responses = part.responses();
            let watch = responses.iter().map(String::as_str).filter(|name| name.contains(&format!("[{}].", seed % 4)));
            check_derivatives(&part, &loaded(seed), &watch.collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_saved_state_goes_on_with_the_same_bits() {
    for mut part in all() {
        part.set_gradients(2).unwrap();
        part.seed(0, "node[2].x", 1.0).unwrap();
        part.seed(1, &part.parameters()[10].0, 1.0).unwrap();
        let (virgin, mut state) = (part.clone(), vec![0.0; part.state_size()]);
        for (step, input) in loaded(3).iter().enumerate() {
            let mut twin = virgin.clone();
            twin.load_state(&state).unwrap();
            let [own, other] = [&mut part, &mut twin].map(|part| {
                let (answer, mut dforce) = (trial(part, input), [0.0; 16]);
                let du: Vec<f64> = (0..16).map(|i| 1e-8 * scatter(step + i)).collect();
                part.unconditional(0..2, &du, Some(&mut dforce)).unwrap();
                part.commit().unwrap();
                (answer, dforce)
            });
            assert_eq!(own, other);
            twin.save_state(&mut state).unwrap();
        }
    }
}

#[test]
fn a_rectangle_has_the_mass_and_the_weight_of_the_closed_form() {
    let mut part =
        quad(&[1.0, 1.0, 4.0, 1.0, 4.0, 3.0, 1.0, 3.0, 0.5, 12.0], "elastic_plane_strain", "b_bar").unwrap();
    let entry = |k: usize, shares: [f64; 4]| {
        if k % 2 == k / 8 % 2 { shares[(k % 8 / 2).abs_diff(k / 16)] } else { 0.0 }
    };
    for (name, shares) in [("consistent_mass", [4.0, 2.0, 1.0, 2.0]), ("lumped_mass", [9.0, 0.0, 0.0, 0.0])] {
        let expected: Vec<f64> = (0..64).map(|k| entry(k, shares)).collect();
        assert!(gap(part.matrix(name).unwrap(), &expected, 0.0) < 1e-14);
    }
    let force = trial(&mut part, &[&[0.0; 8][..], &[4.0, -8.0]].concat()).0;
    assert!(gap(&force, &[-3.0, 6.0].repeat(4), 0.0) < 1e-14);
}

#[test]
fn the_derivatives_of_mass_and_initial_stiffness_match_differences() {
    let vector: Vec<f64> = (0..8).map(scatter).collect();
    for (part, matrix) in
        all().iter().flat_map(|p| ["initial_stiffness", "lumped_mass", "consistent_mass"].map(|m| (p, m)))
    {
        let product = |name: &str, value: f64| {
            let mut part = part.clone();
            part.set_parameter(name, value).unwrap();
            let entries = part.matrix(matrix).unwrap();
            (0..8).map(|i| (0..8).map(|j| entries[i + 8 * j] * vector[j]).sum()).collect::<Vec<f64>>()
        };
        for (name, value) in part.parameters() {
            let (mut seeded, mut found) = (part.clone(), [0.0; 8]);
            seeded.set_gradients(1).unwrap();
            seeded.seed(0, &name, value).unwrap();
            seeded.matrix_derivative(matrix, &vector, 0..1, &mut found).unwrap();
            let [up, down] = [1e-5, -1e-5].map(|h| product(&name, value * (1.0 + h)));
            let differences: Vec<f64> = up.iter().zip(down).map(|(up, down)| (up - down) / 2e-5).collect();
            assert!(gap(&found, &differences, 1e-3 * up[0].abs()) < 1e-6, "{part:?} {matrix} {name}");
        }
    }
}

#[test]
fn bad_shapes_and_laws_are_refused_with_the_cause() {
    let shaped = |corners: [f64; 8]| quad(&corners, "j2_plane_strain", "standard");
    refusal(shaped([0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 0.0]), "clockwise");
    refusal(shaped([0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0]), "inverted at its node 2");
    refusal(shaped([0.0, 0.0, 1.0, 0.0, 0.2, 0.2, 0.0, 1.0]), "inverted at its node 2");
    refusal(shaped([0.0, 0.0, 1.0, 0.0, 2.0, 0.0, 0.0, 1.0]), "degenerate at its node 1");
    refusal(shaped([0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 1.0]), "nodes 1 and 2 coincide");
    refusal(shaped([0.0; 8]), "coincide");
    refusal(shaped([0.0, 0.0, 1e200, 0.0, 1e200, 1e200, 0.0, 1e200]), "other units");
    refusal(quad(&SKEWED, "j2_3d", "standard"), "_plane_strain");
    refusal(quad(&SKEWED, "j2", "standard"), "a uniaxial law");
    refusal(quad(&SKEWED, "j2_plane_strain", "bbar"), "b_bar");
    refusal(all()[0].set_parameter("node[2].y", -5.0), "inverted");
    refusal(all()[0].set_parameter("thickness", 0.0), "positive");
}
