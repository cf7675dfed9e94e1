//! TELM on the embedded model.

use fesra::{Evaluator, Model, Part};

use crate::equipment::{self, CONNECTORS, shake};
use crate::reference::Reference;
use crate::support::{assert_close, column, dot, process, solve, telm};

#[test]
fn the_substation_model_matches_its_reference() {
    let [mut reference, _] = Reference::both();
    reference.noise = equipment::white_noise(600).unwrap();
    let mut model = equipment::model(CONNECTORS[0], 600).unwrap();
    reference.check_probe(&mut model);
    reference.check_betas(&mut model);
}

#[test]
fn the_oscillator_model_matches_its_reference() -> fesra::Result<()> {
    let [_, reference] = Reference::both();
    let mut model = Model::new(1, "")?;
    let ends = [model.add_node(&[0.0], 1)?, model.add_node(&[0.0], 1)?];
    model.add_constraint("fixed", &ends[..1], &[0])?;
    model.set_mass(ends[1], &[3e5])?;
    model.add_element("spring", &ends, &[0.0], &[&reference.host().connector], "")?;
    model.add_stage("newmark", 600, &[0.02, 0.5, 0.25, 0.5], "")?;
    model.add_response("node[1].displacement[0]", &[])?;
    shake(&mut model, 600, 0.02)?;
    reference.check_probe(&mut model);
    reference.check_betas(&mut model);
    Ok(())
}

/// A steel portal of fibre beams with a period of 0.6 s, whose columns yield at a drift near 0.04 m.
fn portal(steps: usize) -> fesra::Result<Model> {
    let steel = Part::material("menegotto_pinto", &[200e9, 300e6, 0.05, 20.0, 18.5, 0.15, 0.0, 0.0])?;
    let section =
        Part::section("wide_flange_2d", &[0.25, 0.01, 0.25, 0.015], &[&steel], "n_web=4 n_flange=1")?;
    let mut model = Model::new(2, "")?;
    for place in [[0.0, 0.0], [0.0, 3.5], [6.0, 3.5], [6.0, 0.0]] {
        model.add_node(&place, 3)?;
    }
    model.add_constraint("fixed", &[0, 3], &[0, 1, 2])?;
    for first in 0..3 {
        model.add_element("force_beam_2d", &[first, first + 1], &[], &[&section], "points=4")?;
    }
    [1, 2].into_iter().try_for_each(|node| model.set_mass(node, &[35e3, 0.0, 0.0]))?;
    model.add_stage("newmark", steps, &[0.02, 0.5, 0.25, 1.0], "")?;
    model.add_response("node[1].displacement[0]", &[])?;
    shake(&mut model, steps, 0.02)?;
    Ok(model)
}

#[test]
fn a_fibre_frame_is_linear_at_a_low_threshold_and_softer_at_a_high_one() -> fesra::Result<()> {
    let (mut frame, quake) = (portal(200)?, process("kanai_tajimi", &[200.0, 0.02, 0.02, 15.0, 0.6]));
    let thresholds = [0.002, 0.05, 0.1, -0.1];
    let results = solve(telm(&quake, &thresholds, &[]), &mut frame);
    let beta = results.get("beta")?;
    println!("fibre frame: beta {beta:.4?} in {} runs", results.scalar("evaluations")?);
    for (k, threshold) in thresholds.into_iter().enumerate() {
        let mut drift = [0.0];
        frame.evaluate(column(&results, "design_point", k), &mut drift, None)?;
        assert_close(drift[0], threshold, 2e-3);
    }
    assert_close(beta[3], beta[2], 0.01);

    let pulsed = equipment::history(&mut frame, &[&[1e-3][..], &[0.0; 199]].concat())?;
    let elastic: Vec<f64> = pulsed.iter().map(|u| u / (1e-3 * 0.02)).collect();
    assert!(crate::common::gap(column(&results, "irf", 0), &elastic, 0.0) < 1e-2);
    let lobe = |irf: &[f64]| irf.iter().position(|&h| h > 0.0).unwrap();
    let (low, high) = (column(&results, "irf", 0), column(&results, "irf", 2));
    assert!(lobe(high) > lobe(low) && dot(&high[100..], &high[100..]) < dot(&low[100..], &low[100..]));
    Ok(())
}
