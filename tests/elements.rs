//! Sections and elements, against closed forms and central differences.

mod common;
mod harness;

use common::{gap, largest};
use fesra::{ErrorKind, Part};
use harness::{check_derivatives, material, scatter, seeded, trial};
use proptest::prelude::*;

const E: f64 = 2e5;
const FLANGE: [f64; 4] = [300.0, 10.0, 200.0, 16.0];
const PLANE: [f64; 5] = [100.0, 200.0, 1900.0, 2600.0, 1e-4];
const SPACE: [f64; 10] = [100.0, 200.0, -300.0, 1100.0, 2200.0, 1700.0, 0.3, -0.2, 1.0, 1e-4];

/// Every kind of section, in N and mm, each with the name of a history variable of its first fibre.
fn sections(spatial: bool) -> Vec<(Part, &'static str)> {
    let [steel, smooth, j2, concrete, wen] =
        ["bilinear", "menegotto_pinto", "j2", "kent_scott_park", "bouc_wen"].map(|law| material(law, 1.0));
    let (suffix, torsion, width) =
        if spatial { ("3d", &[4e11][..], " n_width=2") } else { ("2d", &[][..], "") };
    let section = |kind: &str, values: &[f64], materials: &[&Part], options: &str| {
        Part::section(&format!("{kind}_{suffix}"), &[values, torsion].concat(), materials, options).unwrap()
    };
    let rows = [
        [-120.0, 60.0, 900.0, 0.0],
        [-90.0, -70.0, 700.0, 1.0],
        [20.0, 10.0, 500.0, 2.0],
        [130.0, -40.0, 1100.0, 0.0],
    ];
    let list: Vec<f64> =
        rows.iter().flat_map(|row| (0..4).filter(|&i| spatial || i != 1).map(|i| row[i])).collect();
    let resultants = [(1.5e9, 3e6), (2e13, 3e8), (6e12, 1e8), (4e11, 5e6)].map(|(stiffness, strength)| {
        Part::material("j2", &[stiffness, strength, 0.01 * stiffness, 0.03 * stiffness]).unwrap()
    });
    let resultants: Vec<&Part> = resultants.iter().take(if spatial { 4 } else { 2 }).collect();
    vec![
        (section("fibre", &list, &[&j2, &smooth, &wen], ""), "cumulative_plastic_strain"),
        (section("wide_flange", &FLANGE, &[&steel], &format!("n_web=3 n_flange=1{width}")), "plastic_strain"),
        (
            section(
                "rc_rectangle",
                &[400.0, 300.0, 40.0, 900.0],
                &[&concrete, &concrete, &smooth],
                &format!("n_core=3 n_cover=1 n_bars=3{width}"),
            ),
            "largest_compression",
        ),
        (Part::section(&format!("uncoupled_{suffix}"), &[], &resultants, "").unwrap(), "plastic_strain"),
    ]
}

/// A random walk whose increments are at most `sizes`.
fn walk(sizes: &[f64], random: &[f64]) -> Vec<Vec<f64>> {
    let mut at = vec![0.0; sizes.len()];
    let step = |random: &[f64]| {
        (0..sizes.len()).for_each(|i| at[i] += sizes[i] * random[i]);
        at.clone()
    };
    random.chunks_exact(15).map(step).collect()
}

fn beam_sizes(spatial: bool) -> Vec<f64> {
    let (node, loads) =
        if spatial { (vec![2.0, 2.0, 2.0, 4e-3, 4e-3, 4e-3], 3) } else { (vec![2.0, 2.0, 5e-3], 2) };
    [node.clone(), node, vec![5.0; loads]].concat()
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn section_derivatives_match_central_differences(random in prop::collection::vec(-1.0..1.0, 15 * 20)) {
        for (section, variable) in [false, true].into_iter().flat_map(sections) {
            let history = walk(&[1e-3, 1e-5, 1e-5, 1e-5][..section.size()], &random);
            let watch = ["fibre[1].stress", "fibre[1].strain", &format!("fibre[0].{variable}"), "force[1]", "deformation[0]"];
            check_derivatives(&section, &history, &watch);
        }
    }

    #[test]
    fn bar_derivatives_match_central_differences(random in prop::collection::vec(-1.0..1.0, 15 * 20)) {
        let steel = material("giuffre_menegotto_pinto", 1.0);
        let spring = Part::element("spring", &[], &[&steel], "").unwrap();
        check_derivatives(&spring, &walk(&[2e-3; 2], &random), &["strain", "force"]);
        for (kind, nodes) in [("truss_1d", &[900.0, -2000.0][..]), ("truss_2d", &PLANE[..4]), ("truss_3d", &SPACE[..6])] {
            let truss = Part::element(kind, &[nodes, &[500.0, 1e-4]].concat(), &[&steel], "").unwrap();
            check_derivatives(&truss, &walk(&vec![5.0; nodes.len()], &random), &["stress", "force", "reversal_strain"]);
        }
    }

    #[test]
    fn beam_derivatives_match_central_differences(random in prop::collection::vec(-1.0..1.0, 15 * 8)) {
        for (spatial, geometry) in [(false, "linear"), (false, "p_delta"), (false, "corotational"), (true, "linear"), (true, "p_delta")] {
            for (i, (section, variable)) in sections(spatial).into_iter().enumerate() {
                for sort in ["displacement", "force"] {
                    let (kind, nodes) = if spatial { ("3d", &SPACE[..]) } else { ("2d", &PLANE[..]) };
                    let options = format!("geometry={geometry} points=3 rule={}", ["lobatto", "legendre"][i % 2]);
                    let beam = Part::element(&format!("{sort}_beam_{kind}"), nodes, &[&section], &options).unwrap();
                    let variable = format!("section[0].fibre[0].{variable}");
                    let watch = ["section[2].fibre[1].stress", &variable, "section[0].force[1]", "section[1].deformation[1]"];
                    check_derivatives(&beam, &walk(&beam_sizes(spatial), &random), &watch);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Whatever the sections do, their forces must balance the ends, and their deformations add up to the ends'.
    #[test]
    fn force_beams_reach_compatibility_through_softening_and_flat_branches(
        random in prop::collection::vec(-1.0..1.0, 15 * 30),
        size in 0.3..10.0,
    ) {
        let plastic = Part::material("bilinear", &[E, 400.0, 0.0]).unwrap();
        let brittle = Part::material("kent_scott_park", &[40.0, 0.002, 0.0, 0.004]).unwrap();
        let hinge = Part::material("j2", &[2e13, 3e8, 0.0, 0.0]).unwrap();
        for section in [
            Part::section("wide_flange_2d", &FLANGE, &[&plastic], "n_web=4 n_flange=1").unwrap(),
            Part::section("rc_rectangle_2d", &[400.0, 300.0, 40.0, 300.0], &[&brittle, &brittle, &plastic], "").unwrap(),
            Part::section("uncoupled_2d", &[], &[&Part::material("bilinear", &[1e9, 2e6, 0.0]).unwrap(), &hinge], "").unwrap(),
        ] {
            let mut beam = Part::element("force_beam_2d", &[0.0, 0.0, 3000.0, 0.0], &[&section], "points=4").unwrap();
            for (point, name) in (0..4).flat_map(|i| ["force[0]", "force[1]", "deformation[0]", "deformation[1]"].map(|n| (i, n))) {
                beam.watch(&format!("section[{point}].{name}")).unwrap();
            }
            for u in walk(&[0.0, 0.0, 4e-3 * size, 2.0 * size, 0.0, 4e-3 * size], &random) {
                let force = trial(&mut beam, &u).0;
                let (mut v, inner) = ([0.0; 3], 0.5 - 0.05_f64.sqrt());
                for (point, (x, weight)) in [(0.0, 250.0), (inner, 1250.0), (1.0 - inner, 1250.0), (1.0, 250.0)].into_iter().enumerate() {
                    let [n, m, stretch, curvature] = [0, 1, 2, 3].map(|i| beam.response(4 * point + i).unwrap());
                    prop_assert!((n - force[3]).abs() < 1e-3 && (m - (x - 1.0) * force[2] - x * force[5]).abs() < 0.1);
                    v = [v[0] + weight * stretch / 3000.0, v[1] + weight * (x - 1.0) * curvature, v[2] + weight * x * curvature];
                }
                prop_assert!(gap(&v, &[u[3] / 3000.0, u[2], u[5]], 0.0) < 1e-9);
                beam.commit().unwrap();
            }
        }
    }
}

#[test]
fn shapes_have_the_area_and_inertia_of_their_rectangles() {
    let (elastic, [d, tw, bf, tf]) = (material("elastic", 1.0), FLANGE);
    let stiffness = |kind, values: &[f64], materials: &[&Part], options| {
        let mut section = Part::section(kind, values, materials, options).unwrap();
        let n = section.size();
        section.matrix("initial_stiffness").unwrap().iter().step_by(n + 1).map(|k| k / E).collect::<Vec<_>>()
    };
    let close = |found: Vec<f64>, expected: &[f64]| {
        assert!(
            found.iter().zip(expected).all(|(f, e)| (f / e - 1.0).abs() < 1e-4),
            "{found:?} {expected:?}"
        );
    };
    let web = d - 2.0 * tf;
    let exact = [
        2.0 * bf * tf + web * tw,
        (bf * d.powi(3) - (bf - tw) * web.powi(3)) / 12.0,
        tf * bf.powi(3) / 6.0,
        7.0,
    ];
    close(stiffness("wide_flange_2d", &FLANGE, &[&elastic], "n_web=99 n_flange=9"), &exact);
    close(
        stiffness(
            "wide_flange_3d",
            &[d, tw, bf, tf, 7.0 * E],
            &[&elastic],
            "n_web=99, n_flange=9, n_width = 200",
        ),
        &exact,
    );
    // Eight bars of 500 at the corners and midsides of a core of 320 by 220.
    let exact = [
        120e3 + 4000.0,
        300.0 * 400f64.powi(3) / 12.0 + 3000.0 * 160f64.powi(2),
        400.0 * 300f64.powi(3) / 12.0 + 3000.0 * 110f64.powi(2),
        7.0,
    ];
    close(
        stiffness(
            "rc_rectangle_2d",
            &[400.0, 300.0, 40.0, 500.0],
            &[&elastic; 3],
            "n_core=200 n_cover=20 n_bars=3",
        ),
        &exact,
    );
    close(
        stiffness(
            "rc_rectangle_3d",
            &[400.0, 300.0, 40.0, 500.0, 7.0 * E],
            &[&elastic; 3],
            "n_core=200 n_cover=20 n_bars=3 n_width=200",
        ),
        &exact,
    );
}

#[test]
fn elastic_beams_have_the_textbook_stiffness_and_fixed_end_forces() {
    let (l, [ea, eiz, eiy, gj], [wx, wy, wz]) = (3.0, [5e6, 4e4, 2e4, 9e3], [2.0, -7.0, 5.0]);
    let laws = [ea, eiz, eiy, gj].map(|stiffness| Part::material("elastic", &[stiffness]).unwrap());
    let section = Part::section("uncoupled_3d", &[], &laws.each_ref(), "").unwrap();
    for (kind, rule) in [("displacement_beam_3d", "legendre points=2"), ("force_beam_3d", "lobatto points=3")]
    {
        let nodes = [0.0, 0.0, 0.0, l, 0.0, 0.0, 0.0, 0.0, 1.0];
        let mut beam = Part::element(kind, &nodes, &[&section], &format!("rule={rule}")).unwrap();
        let (force, k) = trial(&mut beam, &[&[0.0; 12][..], &[wx, wy, wz]].concat());
        let node = |turn: f64| {
            [
                -wx * l / 2.0,
                -wy * l / 2.0,
                -wz * l / 2.0,
                0.0,
                turn * wz * l * l / 12.0,
                -turn * wy * l * l / 12.0,
            ]
        };
        assert!(gap(&force, &[node(1.0), node(-1.0)].concat(), 0.0) < 1e-13, "{kind}: {force:?}");
        let entries = [
            (0, 0, ea / l),
            (3, 9, -gj / l),
            (1, 1, 12.0 * eiz / l.powi(3)),
            (1, 5, 6.0 * eiz / l / l),
            (5, 11, 2.0 * eiz / l),
            (2, 4, -6.0 * eiy / l / l),
            (4, 4, 4.0 * eiy / l),
        ];
        assert!(entries.iter().all(|&(i, j, exact)| (k[i + 12 * j] / exact - 1.0).abs() < 1e-13), "{kind}");
    }
}

/// The sections of orders 3, 5 and 6, each with the parameters of a beam along x, from a law for each stiffness.
fn with_shear(length: f64, law: impl Fn(f64) -> Part) -> Vec<(&'static str, Part, Vec<f64>)> {
    let [ea, eiz, eiy, gj, gay, gaz] = SHEAR_STIFFNESSES.map(law);
    let section = |kind, laws: &[&Part]| Part::section(kind, &[], laws, "").unwrap();
    let in_space = vec![0.0, 0.0, 0.0, length, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0];
    vec![
        ("2d", section("uncoupled_2d", &[&ea, &eiz, &gay]), vec![0.0, 0.0, length, 0.0, 1.0]),
        ("3d", section("uncoupled_3d", &[&ea, &eiz, &eiy, &gj, &gay]), in_space.clone()),
        ("3d", section("uncoupled_3d", &[&ea, &eiz, &eiy, &gj, &gay, &gaz]), in_space),
    ]
}

const SHEAR_STIFFNESSES: [f64; 6] = [5e6, 4e4, 2e4, 9e3, 7e4, 5e4];

#[test]
fn sections_with_shear_give_the_stiffness_of_a_timoshenko_beam() {
    let (l, [_, eiz, eiy, _, gay, gaz]) = (3.0, SHEAR_STIFFNESSES);
    for (suffix, section, nodes) in
        with_shear(l, |stiffness| Part::material("elastic", &[stiffness]).unwrap())
    {
        let error =
            Part::element(&format!("displacement_beam_{suffix}"), &nodes, &[&section], "").unwrap_err();
        assert!(error.to_string().contains("use a force beam"), "{error}");
        for sort in ["force", "mixed"] {
            let mut beam =
                Part::element(&format!("{sort}_beam_{suffix}"), &nodes, &[&section], "points=3").unwrap();
            let (n, order) = (beam.size(), section.size());
            let u = (0..n).map(|i| 1e-3 * harness::scatter(i));
            let input: Vec<f64> = u.chain([2.0, -7.0, 5.0].into_iter().take(beam.load_size())).collect();
            let k = trial(&mut beam, &input).1;
            let mut force = |point: usize, component: usize| {
                let number = beam.watch(&format!("section[{point}].force[{component}]")).unwrap();
                beam.response(number).unwrap()
            };
            // The DOFs across the beam and of rotation, the components of moment and of shear, EI and GA.
            let about_z = (1, n / 2 - 1, 1, if order == 3 { 2 } else { 4 }, eiz, gay);
            let about_y = (order == 6).then_some((2, 4, 2, 5, eiy, gaz));
            for (across, rotation, moment, shear, ei, ga) in [about_z].into_iter().chain(about_y) {
                let phi = 12.0 * ei / (ga * l * l);
                let exact = [12.0 * ei / l.powi(3) / (1.0 + phi), (4.0 + phi) * ei / l / (1.0 + phi)];
                let found = [k[across * (n + 1)], k[rotation * (n + 1)]];
                assert!(gap(&found, &exact, 0.0) < 1e-12, "{sort}, order {order}: {found:?} {exact:?}");
                // The moment is a parabola through three points, and the shear force is its slope.
                let slope = (4.0 * force(1, moment) - 3.0 * force(0, moment) - force(2, moment)) / l;
                assert!((force(0, shear) / slope - 1.0).abs() < 1e-10, "{sort}, order {order}");
            }
        }
    }
}

#[test]
fn yielding_sections_with_shear_have_every_derivative() {
    let law = |k: f64| Part::material("j2", &[k, 1e-3 * k, 0.02 * k, 0.05 * k]).unwrap();
    for (suffix, section, nodes) in with_shear(3.0, law) {
        let history = |width: usize, size: f64| -> Vec<Vec<f64>> {
            (0..6)
                .map(|step| (0..width).map(|i| size * harness::scatter(step * width + i)).collect())
                .collect()
        };
        let last = section.size() - 1;
        check_derivatives(&section, &history(section.size(), 3e-3), &[&format!("force[{last}]")]);
        for sort in ["force", "mixed"] {
            let beam =
                Part::element(&format!("{sort}_beam_{suffix}"), &nodes, &[&section], "points=3").unwrap();
            let watched = format!("section[2].fibre[{last}].plastic_strain");
            check_derivatives(&beam, &history(beam.size() + beam.load_size(), 6e-3), &[&watched]);
        }
    }
}

#[test]
fn a_wide_flange_without_flanges_is_a_rectangle() {
    let steel = Part::material("elastic", &[2e5]).unwrap();
    let mut plate = Part::section("wide_flange_2d", &[0.5, 0.1, 0.3, 0.0], &[&steel], "n_web=10").unwrap();
    // Ten layers lose 1 / 10² of the moment of inertia.
    let exact = [2e5 * 0.5 * 0.1, 0.0, 0.0, 2e5 * 0.1 * 0.125 / 12.0 * 0.99];
    assert!(gap(&trial(&mut plate, &[0.0, 0.0]).1, &exact, 0.0) < 1e-14);
}

#[test]
fn a_corotational_beam_feels_no_rigid_rotation_of_any_size() {
    let section = &sections(false)[1].0;
    let mut beam =
        Part::element("displacement_beam_2d", &[0.0, 0.0, 3000.0, 0.0], &[section], "geometry=corotational")
            .unwrap();
    for angle in [0.3, std::f64::consts::FRAC_PI_2, 3.0, std::f64::consts::PI, 4.0, -9.0] {
        let (force, tangent) =
            trial(&mut beam, &[0.0, 0.0, angle, 3000.0 * (angle.cos() - 1.0), 3000.0 * angle.sin(), angle]);
        assert!(largest(&force) < 1e-14 * largest(&tangent), "{angle}: {force:?}");
    }
}

#[test]
fn mass_matrices_give_the_kinetic_energy_of_rigid_motion() {
    let (mass, length) = (SPACE[9] * 3000.0, 3000.0_f64);
    let mut beam = Part::element("force_beam_3d", &SPACE, &[&sections(true)[1].0], "").unwrap();
    // The member lies along (1, 2, 2); it turns about its first node and the unit axis (2, 1, -2) / 3.
    let (slide, axis) = ([0.6, 0.0, 0.8, 0.0, 0.0, 0.0].repeat(2), [2.0 / 3.0, 1.0 / 3.0, -2.0 / 3.0]);
    let turn = [[0.0; 3], axis, [2000.0, -2000.0, 1000.0], axis].concat();
    for (name, inertia) in [("lumped_mass", 0.5), ("consistent_mass", 1.0 / 3.0)] {
        let m = beam.matrix(name).unwrap();
        let twice_energy = |v: &[f64]| (0..144).map(|k| v[k % 12] * m[k] * v[k / 12]).sum::<f64>();
        assert!(gap(&[twice_energy(&slide)], &[mass], 0.0) < 1e-13);
        assert!(gap(&[twice_energy(&turn)], &[inertia * mass * length * length], 0.0) < 1e-13);
    }
}

#[test]
fn matrix_derivatives_match_central_differences_and_the_adjoint() {
    let beams = [
        ("force_beam_2d", &PLANE[..], 2),
        ("displacement_beam_3d", &SPACE[..], 0),
        ("force_beam_3d", &SPACE[..], 2),
    ];
    let mut parts = beams
        .map(|(kind, nodes, i)| {
            Part::element(kind, nodes, &[&sections(nodes.len() > 5)[i].0], "points=3 geometry=p_delta")
                .unwrap()
        })
        .to_vec();
    parts.push(
        Part::element(
            "truss_2d",
            &[0.0, 1.0, 3.0, 5.0, 0.1, 2.0],
            &[&material("generalized_bouc_wen", 1.0)],
            "",
        )
        .unwrap(),
    );
    for (mut part, name) in parts.iter().flat_map(|part| {
        ["initial_stiffness", "lumped_mass", "consistent_mass"].map(|name| (part.clone(), name))
    }) {
        let (n, parameters, virgin) = (part.size(), part.parameters(), part.clone());
        let (left, right): (Vec<f64>, Vec<f64>) = (0..n).map(|i| (scatter(i), scatter(n + i))).unzip();
        let product =
            |m: &[f64]| (0..n).map(|i| (0..n).map(|j| m[i + n * j] * right[j]).sum()).collect::<Vec<f64>>();
        let (size, mut found) =
            (largest(&product(part.matrix(name).unwrap())), vec![0.0; n * parameters.len()]);
        if name == "initial_stiffness" {
            assert!(gap(&trial(&mut part, &vec![0.0; n]).1, part.matrix(name).unwrap(), 0.0) < 1e-13);
        }
        part.set_gradients(parameters.len()).unwrap();
        parameters.iter().enumerate().for_each(|(g, (path, _))| part.seed(g, path, 1.0).unwrap());
        part.matrix_derivative(name, &right, 0..parameters.len(), &mut found).unwrap();
        part.record(true).and(part.adjoint_start(0)).and(part.adjoint_matrix(name, &left, &right)).unwrap();
        for ((path, value), found) in parameters.iter().zip(found.chunks(n)) {
            let scale = if *value == 0.0 { 1.0 } else { value.abs() };
            let [up, down] = [1e-6, -1e-6].map(|share| {
                let mut moved = virgin.clone();
                moved.set_parameter(path, value + share * scale).unwrap();
                product(moved.matrix(name).unwrap())
            });
            let differences: Vec<f64> =
                up.iter().zip(down).map(|(up, down)| (up - down) / (2e-6 * scale)).collect();
            assert!(gap(found, &differences, 1e-3 * size / scale) < 1e-5, "{name} of {part:?} by {path}");
            let expected = found.iter().zip(&left).map(|(d, l)| d * l).sum();
            assert!(gap(&[part.adjoint_parameter(path).unwrap()], &[expected], size / scale) < 1e-12);
        }
    }
}

#[test]
fn a_force_beam_past_its_collapse_load_asks_for_a_smaller_step() {
    let laws = [[1e6, 1e4, 0.0], [1e4, 10.0, 0.0]].map(|values| Part::material("bilinear", &values).unwrap());
    let section = Part::section("uncoupled_2d", &[], &laws.each_ref(), "").unwrap();
    let mut beam = Part::element("force_beam_2d", &[0.0, 0.0, 4.0, 0.0], &[&section], "").unwrap();
    // With both ends clamped it collapses at w = 16 Mp / L² = 10.
    let force = trial(&mut beam, &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -9.9]).0;
    assert!(gap(&force, &[0.0, 19.8, 10.0, 0.0, 19.8, -10.0], 0.0) < 1e-12);
    beam.set_load(&[0.0, -10.1]).unwrap();
    let error = beam.trial(&[0.0; 6], &mut [0.0; 6], None).unwrap_err();
    assert!(error.kind() == ErrorKind::NotConverged && error.to_string().contains("cut the step"));
    beam.commit().unwrap();
    assert_eq!(beam.committed_force(), force);
}
