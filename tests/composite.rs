//! Concrete and connector laws, composite beams and mixed elements.

mod common;
mod harness;

use common::{gap, largest};
use fesra::{ErrorKind, Part};
use harness::{check_derivatives, material, scatter, seeded, trial};
use proptest::prelude::*;

const CONCRETES: [&str; 2] = ["popovics_saenz", "smoothed_popovics_saenz"];
/// An unsymmetric steel beam under a slab of 1000 by 120, in mm.
const SHAPE: [f64; 12] = [300.0, 8.0, 120.0, 10.0, 200.0, 14.0, 1000.0, 120.0, 500.0, 30.0, 400.0, 25.0];
const CONNECTOR: [f64; 5] = [423.0, 6.0, 42.3, 2000.0, 0.7];

/// The stress and the tangent at each of these strains, committed in turn.
fn follow(part: &Part, strains: impl IntoIterator<Item = f64>) -> Vec<(f64, f64)> {
    let mut part = part.clone();
    let step = |strain| {
        let (stress, tangent) = trial(&mut part, &[strain]);
        part.commit().unwrap();
        (stress[0], tangent[0])
    };
    strains.into_iter().map(step).collect()
}

/// Straight lines from zero through `corners`, in `steps` steps each.
fn zigzag(corners: &[f64], steps: usize) -> Vec<f64> {
    let legs = [0.0].iter().chain(corners).zip(corners);
    legs.flat_map(|(from, to)| (1..=steps).map(move |i| from + (to - from) * i as f64 / steps as f64))
        .collect()
}

#[test]
fn the_concrete_envelope_meets_its_points_and_never_rises_again() {
    let controls = [(15.0, 0.004), (15.0, 0.008), (15.0, 0.0105), (15.0, 0.039), (32.0, 0.0023), (0.5, 0.01)];
    for (law, (ff, eps_f)) in CONCRETES.into_iter().flat_map(|law| controls.map(|control| (law, control))) {
        let part = Part::material(law, &[32e3, 33.0, 0.0022, ff, eps_f]).unwrap();
        let [start, peak, control] = follow(&part, [0.0, -0.0022, -eps_f])[..] else { unreachable!() };
        assert!(
            gap(
                &[start.1 / 32e3, peak.0 / 33.0, peak.1 / 32e3, control.0 / ff],
                &[1.0, -1.0, 0.0, -1.0],
                0.0
            ) < 1e-13
        );
        let falling = follow(&part, (0..3000).map(|i| -0.0022 * 1.005_f64.powi(i)));
        assert!(
            falling.windows(2).all(|pair| pair[0].0 <= pair[1].0 + 1e-12 && pair[1].0 < 0.0),
            "{law} {eps_f}"
        );
        assert_eq!(follow(&part, [-0.003, 0.001])[1], (0.0, 0.0));
    }
    // The published form, 1 + A x + B x² + C x³, where it is monotonic.
    let (k, xf, x): (f64, f64, f64) = (32e3 * 0.0022 / 33.0, 0.004 / 0.0022, 2.5);
    let c = k * (33.0 / 15.0 - 1.0) / (xf - 1.0).powi(2) - 1.0 / xf;
    let saenz = 33.0 * k * x / (1.0 + (c + k - 2.0) * x + (1.0 - 2.0 * c) * x * x + c * x.powi(3));
    let part = Part::material(CONCRETES[0], &[32e3, 33.0, 0.0022, 15.0, 0.004]).unwrap();
    assert!(gap(&[follow(&part, [-0.0022 * x])[0].0], &[-saenz], 0.0) < 1e-13);
    for law in CONCRETES {
        let peak = follow(&material(law, 1.0), [2e-4])[0];
        assert!(gap(&[peak.0, peak.1], &[3.0, 0.0], 0.0) < 1e-12);
    }
}

#[test]
fn smoothed_concrete_has_no_kink_between_reversals_and_ignores_the_step_size() {
    let corners = [-0.001, 0.0006, -0.003, -0.002, -0.0026, -0.0022, 0.001, -0.0008, 0.002, -0.006];
    for tension in [&[][..], &[3.0, 2e-4]] {
        let [kinked, smooth] = CONCRETES
            .map(|law| Part::material(law, &[&[32e3, 33.0, 0.0022, 15.0, 0.008], tension].concat()).unwrap());
        let jump = |part: &Part, steps: usize| {
            let points = follow(part, zigzag(&corners, steps));
            points
                .chunks(steps)
                .flat_map(|leg| leg.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs()))
                .fold(0.0, f64::max)
        };
        assert!(
            jump(&kinked, 20_000) > 0.9 * jump(&kinked, 2000)
                && jump(&smooth, 20_000) < 0.15 * jump(&smooth, 2000)
        );
        let ends = |steps: usize| {
            follow(&smooth, zigzag(&corners, steps))
                .iter()
                .skip(steps - 1)
                .step_by(steps)
                .map(|p| p.0)
                .collect::<Vec<_>>()
        };
        assert!(gap(&ends(100), &ends(1), 0.0) < 1e-12);
    }
}

#[test]
fn a_connector_follows_ollgaard_slides_on_friction_and_breaks() {
    let stiff = Part::material("shear_connector", &[423.0, 6.0, 42.3, 1e9, 0.7]).unwrap();
    let ollgaard = [0.1, 1.0, 5.0].map(|slip: f64| 423.0 * (1.0 - (-0.7 * slip).exp()).powf(0.4));
    assert!(
        gap(&follow(&stiff, [0.1, 1.0, 5.0]).iter().map(|p| p.0).collect::<Vec<_>>(), &ollgaard, 0.0) < 1e-8
    );
    let path = follow(
        &Part::material("shear_connector", &CONNECTOR).unwrap(),
        [0.0, 2.0, 1.99, 1.0, -2.0, 1.0, 2.0, 9.5, -3.0],
    );
    let (forces, top): (Vec<f64>, _) = (path.iter().map(|p| p.0).collect(), path[1].0);
    assert!(path[0].1 == 2000.0 && (top / 423.0 - 0.9).abs() < 0.02);
    assert!(
        gap(&forces, &[0.0, top, top - 20.0, -42.3, -top, 42.3, top, 42.3, -42.3], 0.0) < 1e-12,
        "{forces:?}"
    );
}

#[test]
fn zero_crushed_and_broken_states_have_finite_derivatives() {
    let plain = CONCRETES.map(|law| Part::material(law, &[32e3, 33.0, 0.0022, 15.0, 0.004]).unwrap());
    for mut part in plain
        .into_iter()
        .chain(CONCRETES.into_iter().chain(["shear_connector"]).map(|law| material(law, 1e6)))
    {
        let parameters = part.parameters();
        part.set_gradients(parameters.len()).unwrap();
        parameters.iter().enumerate().for_each(|(g, (name, _))| part.seed(g, name, 1.0).unwrap());
        for strain in
            [0.0, 1e-300, 0.0, -1e-300, 0.0, -1e-20, 1e-3, 0.0, -0.5, -0.5, 0.0, -1e6, 1e6, -1e6, 0.0]
        {
            let (force, mut dforce) = (trial(&mut part, &[strain]).0, vec![0.0; parameters.len()]);
            part.unconditional(0..parameters.len(), &vec![1.0; parameters.len()], Some(&mut dforce))
                .unwrap_or_else(|e| panic!("{part:?} {strain}: {e}"));
            assert!(largest(&force) <= 4e8 && part.commit().is_ok());
        }
    }
}

#[test]
fn unphysical_concrete_and_misplaced_sections_are_refused() {
    let fails = |made: fesra::Result<Part>, words: &str| {
        assert!(
            made.as_ref()
                .is_err_and(|e| e.kind() == ErrorKind::InvalidValue && e.to_string().contains(words)),
            "{made:?}"
        );
    };
    for law in CONCRETES {
        fails(Part::material(law, &[15e3, 33.0, 0.0022, 15.0, 0.004]), "above fc / eps_c");
        fails(Part::material(law, &[32e3, 33.0, 0.0022, 34.0, 0.004]), "softening branch");
        fails(Part::material(law, &[32e3, 33.0, 0.0022, 15.0, 0.002]), "softening branch");
        fails(Part::material(law, &[32e3, 33.0, 0.0022, 15.0, 0.004, 3.0]), "eps_t");
    }
    let (composite, nodes) =
        (section(&material("elastic", 1.0), &material("elastic", 1.0), 1.0, ""), [0.0, 0.0, 1.0, 0.0]);
    fails(Part::element("force_beam_2d", &nodes, &[&composite], ""), "other than composite_2d");
    fails(Part::element("composite_beam_2d", &nodes, &[&flange("elastic")], ""), "composite_2d");
    fails(Part::element("mixed_beam_2d", &nodes, &[&flange("elastic")], "degree=5"), "from 1 to 4");
}

fn flange(law: &str) -> Part {
    Part::section("wide_flange_2d", &[300.0, 10.0, 200.0, 16.0], &[&material(law, 1.0)], "n_web=6 n_flange=1")
        .unwrap()
}

/// With elastic connectors of this stiffness, or with real ones where it is NaN.
fn section(steel: &Part, concrete: &Part, connection: f64, options: &str) -> Part {
    let connectors = if connection.is_nan() {
        Part::material("shear_connector", &CONNECTOR)
    } else {
        Part::material("elastic", &[connection])
    };
    Part::section("composite_2d", &SHAPE, &[steel, concrete, steel, &connectors.unwrap()], options).unwrap()
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn element_derivatives_match_central_differences(random in prop::collection::vec(-1.0..1.0, 10 * 8)) {
        let history = |sizes: &[f64]| -> Vec<Vec<f64>> {
            (1..=8).map(|steps| sizes.iter().enumerate().map(|(i, size)| (0..steps).map(|s| size * random[10 * s + i]).sum()).collect()).collect()
        };
        let nodes = [100.0, 200.0, 1900.0, 700.0, 1e-4];
        for (kind, law, geometry) in [("composite_beam_2d", 0, "corotational"), ("composite_mixed_beam_2d", 1, "p_delta")] {
            let section = section(&material("j2", 1.0), &material(CONCRETES[law], 1.0), f64::NAN, "n_web=3 n_flange=1 n_slab=3");
            let beam = Part::element(kind, &nodes, &[&section], &format!("points=4 geometry={geometry}")).unwrap();
            let watch = ["section[0].slip", "section[1].shear_flow", "section[3].slab_force", "section[2].fibre[6].stress"];
            check_derivatives(&beam, &history(&[1.0, 2.0, 4e-3, 1.0, 1.0, 2.0, 4e-3, 1.0, 5.0, 5.0]), &watch);
        }
        let beam = Part::element("mixed_beam_2d", &nodes, &[&flange("menegotto_pinto")], "").unwrap();
        check_derivatives(&beam, &history(&[2.0, 2.0, 5e-3, 2.0, 2.0, 5e-3, 5.0, 5.0]), &["section[0].force[1]"]);
    }
}

#[test]
fn the_mixed_beam_is_exact_while_elastic_and_tends_to_the_force_beam() {
    let force_of = |kind: &str, law: &str, options: &str| {
        let mut beam = Part::element(kind, &[0.0, 0.0, 3000.0, 0.0], &[&flange(law)], options).unwrap();
        trial(&mut beam, &[0.0, 0.0, 0.03, 1.0, 0.0, 0.01, 5.0, -40.0])
    };
    let exact = force_of("displacement_beam_2d", "elastic", "");
    for degree in 1..=4 {
        let mixed = force_of("mixed_beam_2d", "elastic", &format!("degree={degree}"));
        assert!(gap(&mixed.0, &exact.0, 0.0) < 1e-13 && gap(&mixed.1, &exact.1, 0.0) < 1e-13);
    }
    let yielded = force_of("force_beam_2d", "bilinear", "points=12").0;
    let errors = [1, 3, 6, 11].map(|p| {
        gap(&force_of("mixed_beam_2d", "bilinear", &format!("points=12 degree={p}")).0, &yielded, 0.0)
    });
    assert!(errors.is_sorted_by(|a, b| a > b) && errors[0] > 0.01 && errors[3] < 1e-12, "{errors:?}");
}

/// The midspan deflection and the end slip of a simply supported beam under a uniform load, from half of it.
fn simply_supported(kind: &str, section: &Part, elements: usize, span: f64, load: f64) -> [f64; 2] {
    let n = 4 * (elements + 1);
    let (mut stiffness, mut residual) =
        (nalgebra::DMatrix::<f64>::zeros(n, n), nalgebra::DVector::<f64>::zeros(n));
    let mut beam =
        Part::element(kind, &[0.0, 0.0, 0.5 * span / elements as f64, 0.0], &[section], "").unwrap();
    let (force, tangent) = trial(&mut beam, &[&[0.0; 9][..], &[-load]].concat());
    for first in (0..4 * elements).step_by(4) {
        (0..64).for_each(|k| stiffness[(first + k % 8, first + k / 8)] += tangent[k]);
        (0..8).for_each(|i| residual[first + i] -= force[i]);
    }
    for fixed in [1, n - 4, n - 2, n - 1] {
        stiffness.row_mut(fixed).fill(0.0);
        stiffness.column_mut(fixed).fill(0.0);
        (stiffness[(fixed, fixed)], residual[fixed]) = (1.0, 0.0);
    }
    let u = stiffness.cholesky().unwrap().solve(&residual);
    [-u[n - 3], u[3].abs()]
}

#[test]
fn elastic_composite_beams_converge_to_the_closed_form_of_newmark() {
    let ([d, tw, bt, tt, bb, tb, b, t, a1, c1, a2, c2], es, ec) = (SHAPE, 2e5, 3e4);
    // The axial stiffness, centroid and own bending stiffness of blocks (modulus times area, height, depth).
    let properties = |blocks: [(f64, f64, f64); 3]| {
        let ea: f64 = blocks.iter().map(|block| block.0).sum();
        let y = blocks.iter().map(|block| block.0 * block.1).sum::<f64>() / ea;
        (
            ea,
            y,
            blocks.iter().map(|(ea, at, depth)| ea * ((at - y).powi(2) + depth * depth / 12.0)).sum::<f64>(),
        )
    };
    let web = d - tt - tb;
    let steel = properties([
        (es * bb * tb, tb / 2.0, tb),
        (es * tw * web, tb + web / 2.0, web),
        (es * bt * tt, d - tt / 2.0, tt),
    ]);
    let slab = properties([(ec * b * t, d + t / 2.0, t), (es * a1, d + t - c1, 0.0), (es * a2, d + c2, 0.0)]);
    let (ea, arm, free) = (1.0 / (1.0 / steel.0 + 1.0 / slab.0), slab.1 - steel.1, steel.2 + slab.2);
    let (rigid, span, load) = (free + ea * arm * arm, 8000.0_f64, 30.0);
    let plain = |ei: f64| 5.0 * load * span.powi(4) / (384.0 * ei);
    let newmark = |k: f64| {
        let a = (k * rigid / (ea * free)).sqrt();
        let extra = ((a * span).powi(2) / 8.0 - 1.0 + 1.0 / (a * span / 2.0).cosh()) / a.powi(4);
        [
            plain(rigid) + load * (1.0 / free - 1.0 / rigid) * extra,
            load * arm / (free * a.powi(3)) * (a * span / 2.0 - (a * span / 2.0).tanh()),
        ]
    };
    let [steel, concrete] = [es, ec].map(|e| Part::material("elastic", &[e]).unwrap());
    for kind in ["composite_beam_2d", "composite_mixed_beam_2d"] {
        let solve = |k, elements| {
            simply_supported(
                kind,
                &section(&steel, &concrete, k, "n_web=300 n_flange=30 n_slab=300"),
                elements,
                span,
                load,
            )
        };
        for k in [10.0, 300.0, 5000.0] {
            let errors = [1, 4, 32]
                .map(|elements| largest(&[0, 1].map(|i| solve(k, elements)[i] / newmark(k)[i] - 1.0)));
            println!("{kind}, k = {k}: {errors:?}");
            assert!(errors[2] < 2e-5 && errors[1] < errors[0].max(1e-5), "{kind} {k}: {errors:?}");
        }
        // Two elements are enough for both limits, so a stiff connection does not lock.
        assert!(
            gap(&[solve(1e-6, 2)[0] / plain(free), solve(1e10, 2)[0] / plain(rigid)], &[1.0; 2], 0.0) < 1e-5
        );
    }
}

#[test]
fn composite_beams_get_through_cracking_crushing_and_broken_connectors() {
    for (kind, law) in ["composite_beam_2d", "composite_mixed_beam_2d"]
        .into_iter()
        .flat_map(|kind| CONCRETES.map(|law| (kind, law)))
    {
        let section = section(&material("bilinear", 1.0), &material(law, 1.0), f64::NAN, "");
        let (mut beam, mut u) =
            (Part::element(kind, &[0.0, 0.0, 1500.0, 0.0], &[&section], "").unwrap(), [0.0; 8]);
        for step in 0..300 {
            (0..8).for_each(|i| u[i] = 0.98 * u[i] + [1.0, 2.0, 5e-3, 1.5][i % 4] * scatter(8 * step + i));
            let force = trial(&mut beam, &u).0;
            assert!((force[2] + force[6] + 1500.0 * force[5]).abs() < 1e-3 && beam.commit().is_ok());
        }
    }
}
