//! Single points against closed forms and differences.

use fesra::Part;
use proptest::prelude::*;

use crate::common::gap;
use crate::harness::{check_derivatives, continuum_laws, material, seeded, trial};
use crate::{cyclic, follow, refusal};

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn derivatives_match_differences_and_the_adjoint(seed in 0..1000_usize, unit in prop::sample::select(&[1.0, 1e6][..])) {
        for (law, _) in continuum_laws(unit) {
            let part = material(law, unit);
            let responses = part.responses();
            let watch: Vec<&str> = responses.iter().map(String::as_str).collect();
            check_derivatives(&part, &cyclic(seed, part.size()), &watch);
        }
    }

    #[test]
    fn the_tangent_is_consistent(seed in 0..1000_usize) {
        for (law, _) in continuum_laws(1.0) {
            let mut part = material(law, 1.0);
            for strain in cyclic(seed, part.size()) {
                let mut differences = Vec::new();
                for j in 0..strain.len() {
                    let [up, down] = [1e-9, -1e-9].map(|h| {
                        let mut moved = strain.clone();
                        moved[j] += h;
                        trial(&mut part, &moved).0
                    });
                    differences.extend(up.iter().zip(down).map(|(up, down)| (up - down) / 2e-9));
                }
                prop_assert!(gap(&trial(&mut part, &strain).1, &differences, 0.0) < 1e-7);
                part.commit().unwrap();
            }
        }
    }

    #[test]
    fn plane_strain_is_a_case_of_space(seed in 0..1000_usize) {
        for pair in continuum_laws(1.0).chunks(2) {
            let (mut space, mut plane) = (material(pair[0].0, 1.0), material(pair[1].0, 1.0));
            let across = plane.watch("stress_zz").unwrap();
            for strain in cyclic(seed, 3) {
                let all = trial(&mut space, &[strain[0], strain[1], 0.0, strain[2], 0.0, 0.0]).0;
                let found = [trial(&mut plane, &strain).0, vec![plane.response(across).unwrap()]].concat();
                prop_assert!(gap(&found, &[all[0], all[1], all[3], all[2]], 0.0) < 1e-14);
                [&mut space, &mut plane].into_iter().for_each(|part| part.commit().unwrap());
            }
        }
    }

    #[test]
    fn turning_the_axes_turns_the_stress(seed in 0..1000_usize) {
        const PLACES: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];
        const TURN: [[f64; 3]; 3] = [[2.0, -1.0, 2.0], [2.0, 2.0, -1.0], [-1.0, 2.0, 2.0]];
        // `shear` is 2 for a strain, whose shears are twice the tensor's.
        let turned = |vector: &Vec<f64>, shear: f64| {
            let (mut new, weight) = (vec![0.0; 6], |i, j| if i == j { 1.0 } else { shear });
            for [i, j, k, l] in (0..81).map(|n| [n % 3, n / 3 % 3, n / 9 % 3, n / 27]).filter(|n| n[0] <= n[1]) {
                new[PLACES[i][j]] += TURN[i][k] * TURN[j][l] / 9.0 * vector[PLACES[k][l]] * weight(i, j) / weight(k, l);
            }
            new
        };
        for (law, _) in continuum_laws(1.0).into_iter().step_by(2) {
            let (part, history) = (material(law, 1.0), cyclic(seed, 6));
            let other = follow(&part, &history.iter().map(|strain| turned(strain, 2.0)).collect::<Vec<_>>());
            for (stress, other) in follow(&part, &history).iter().zip(other) {
                prop_assert!(gap(&other, &turned(stress, 1.0), 0.0) < 1e-12);
            }
        }
    }
}

#[test]
fn elasticity_is_hookes() {
    let (lambda, mu) = (2e5 * 0.3 / (1.3 * 0.4), 2e5 / 2.6);
    let entry = |i: usize, j: usize| match (i < 3 && j < 3, i == j) {
        (true, same) => lambda + 2.0 * mu * f64::from(same),
        (false, same) => mu * f64::from(same),
    };
    let expected: Vec<f64> = (0..36).map(|k| entry(k % 6, k / 6)).collect();
    for law in ["elastic_3d", "j2_3d"] {
        assert!(gap(material(law, 1.0).matrix("initial_stiffness").unwrap(), &expected, 0.0) < 1e-15);
    }
}

#[test]
fn under_uniaxial_stress_j2_is_the_uniaxial_law() {
    let (mut solid, mut bar, mut lateral) = (material("j2_3d", 1.0), material("j2", 1.0), 0.0);
    let watched = [&mut solid, &mut bar].map(|part| part.watch("cumulative_plastic_strain").unwrap());
    for axial in [0.001, 0.004, 0.01, 0.007, -0.003, -0.012, 0.02] {
        let mut stress = Vec::new();
        for _ in 0..20 {
            let tangent;
            (stress, tangent) = trial(&mut solid, &[axial, lateral, lateral, 0.0, 0.0, 0.0]);
            lateral -= stress[1] / (tangent[7] + tangent[13]);
        }
        assert!(gap(&stress[..2], &[trial(&mut bar, &[axial]).0[0], 0.0], 0.0) < 1e-12);
        assert!((solid.response(watched[0]).unwrap() - bar.response(watched[1]).unwrap()).abs() < 1e-14);
        [&mut solid, &mut bar].into_iter().for_each(|part| part.commit().unwrap());
    }
}

const CLAY: [f64; 4] = [6e4, 2e5, 40.0, 0.1];

fn sheared(surfaces: usize, strains: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let clay = Part::material("multi_yield_clay_plane_strain", &[&CLAY[..], &[surfaces as f64]].concat());
    let history: Vec<_> = strains.into_iter().map(|strain| vec![0.0, 0.0, strain]).collect();
    follow(&clay.unwrap(), &history).iter().map(|stress| stress[2]).collect()
}

#[test]
fn the_clay_follows_its_hyperbola() {
    let [g, _, strength, peak] = CLAY;
    let reference = 1.0 / (g / strength - 1.0 / peak);
    let strain_at = |stress: f64| stress / (g - stress / reference);
    for surfaces in [1, 2, 20, 500] {
        // The first side has the slope G, and the others are parallel to the hyperbola's chords.
        let corners: Vec<f64> = (1..=surfaces).map(|m| strength * m as f64 / surfaces as f64).collect();
        let lead = strain_at(corners[0]) - corners[0] / g;
        let found =
            sheared(surfaces, corners.iter().map(|&stress| strain_at(stress) - lead).chain([peak, 1e9]));
        assert!(gap(&found, &[corners, vec![strength; 2]].concat(), 0.0) < 1e-12);
    }
    let stresses: Vec<f64> = (1..=977).map(|i| strength * f64::from(i) / 977.0).collect();
    for surfaces in [20, 100] {
        let found = sheared(surfaces, stresses.iter().map(|&stress| strain_at(stress)));
        assert!(gap(&found, &stresses, 0.0) < 0.8 / surfaces as f64);
    }
}

#[test]
fn the_clay_keeps_masings_rule_and_remembers_its_outer_loop() {
    let (tip, backbone) = (0.004, |strain: f64| sheared(20, [strain])[0]);
    let back: Vec<f64> = (1..=40).map(|i| tip - tip * f64::from(i) / 20.0).collect();
    let expected: Vec<f64> =
        back.iter().map(|strain| backbone(tip) - 2.0 * backbone(0.5 * (tip - strain))).collect();
    assert!(gap(&sheared(20, [tip].into_iter().chain(back))[1..], &expected, 0.0) < 1e-13);
    let inner = sheared(20, [tip, 0.001, 0.003, 0.002, tip, 0.006]);
    assert!(gap(&inner[4..], &[backbone(tip), backbone(0.006)], 0.0) < 1e-13);
}

#[test]
fn derivatives_are_finite_at_zero_stress_and_under_pressure_alone() {
    for (law, _) in continuum_laws(1.0) {
        let mut part = material(law, 1.0);
        let (n, names) = (part.size(), part.parameters());
        part.set_gradients(names.len()).unwrap();
        names.iter().enumerate().for_each(|(g, (name, _))| part.seed(g, name, 1.0).unwrap());
        for size in [0.0, 1e-320, -1e-4, 0.0] {
            trial(&mut part, &[size, size, if n == 6 { size } else { 0.0 }, 0.0, 0.0, 0.0][..n]);
            let mut dstress = vec![0.0; n * names.len()];
            part.unconditional(0..names.len(), &dstress.clone(), Some(&mut dstress)).unwrap();
            part.commit().unwrap();
            assert_eq!(dstress.iter().all(|&slope| slope == 0.0), size == 0.0, "{law} at {size}");
        }
    }
}

#[test]
fn bad_laws_are_refused_with_the_cause() {
    let clay = |parameters: &[f64]| Part::material("multi_yield_clay_3d", parameters);
    refusal(clay(&[400.0, 1e3, 40.0, 0.1]), "cannot reach tau_max");
    refusal(clay(&[6e4, 2e5, 40.0, 0.1, 2.5]), "surfaces is 2.5");
    refusal(clay(&CLAY).unwrap().set_parameter("gamma_max", 1e-4), "cannot reach tau_max");
    refusal(clay(&CLAY).unwrap().set_parameter("surfaces", 5.0), "gamma_max");
    refusal(Part::material("j2_3d", &[2e5, 0.5, 400.0, 0.0, 0.0]), "nu is 0.5");
    refusal(Part::material("j2_2d", &[]), "j2_plane_strain");
    refusal(
        material("j2_3d", 1.0).trial(&[1e200, 0.0, 0.0, 0.0, 0.0, 0.0], &mut [0.0; 6], None),
        "cut the step",
    );
    let solid = material("elastic_3d", 1.0);
    refusal(Part::section("fibre_2d", &[0.0, 1.0, 0.0], &[&solid], ""), "uniaxial");
    refusal(Part::element("truss_1d", &[0.0, 1.0, 1.0], &[&solid], ""), "uniaxial");
}
