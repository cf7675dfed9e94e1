//! The verbs of a part: the order of calls, paths, assembly and saved state.

mod common;
mod harness;

use common::{data, gap, numbers};
use fesra::{Columns, ErrorKind, Part, Result};
use harness::{material, scatter, trial};

const GRADIENTS: usize = 11;

fn beam(kind: &str) -> Part {
    let (concrete, steel) = (material("kent_scott_park", 1.0), material("menegotto_pinto", 1.0));
    let section = Part::section(
        "rc_rectangle_2d",
        &[400.0, 300.0, 40.0, 900.0],
        &[&concrete, &concrete, &steel],
        "n_core=2 n_cover=1",
    );
    let mut beam = Part::element(kind, &[0.0, 0.0, 3000.0, 500.0], &[&section.unwrap()], "points=3").unwrap();
    beam.set_gradients(GRADIENTS).unwrap();
    for (gradient, path) in ["fc", "fy", "h", "cover", "node[1].x", "section[0].E"].into_iter().enumerate() {
        beam.seed(2 * gradient, path, 1.0).unwrap();
    }
    beam
}

fn deformation(step: usize) -> [f64; 6] {
    std::array::from_fn(|i| scatter(6 * step + i) * if i % 3 == 2 { 0.01 } else { 3.0 })
}

fn du(step: usize, count: usize) -> Vec<f64> {
    (0..6 * count).map(|i| 1e-4 * scatter(i + step)).collect()
}

/// Runs and commits these steps, and returns all forces and their derivatives.
fn run(part: &mut Part, steps: std::ops::Range<usize>) -> Vec<f64> {
    let step = |step| {
        let (force, mut dforce) = (trial(part, &deformation(step)).0, vec![0.0; 6 * GRADIENTS]);
        part.unconditional(0..GRADIENTS, &du(step, GRADIENTS), Some(&mut dforce)).unwrap();
        part.commit().unwrap();
        [force, dforce].concat()
    };
    steps.flat_map(step).collect()
}

fn saved(part: &Part) -> Vec<f64> {
    let mut state = vec![0.0; part.state_size()];
    part.save_state(&mut state).unwrap();
    state
}

#[track_caller]
fn fails<T: std::fmt::Debug>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

#[test]
fn a_clone_a_loaded_state_and_a_reset_part_all_go_on_with_the_same_bits() {
    for kind in ["displacement_beam_2d", "force_beam_2d"] {
        let mut part = beam(kind);
        let start = run(&mut part, 0..5);
        part.set_load(&[1.0, -9.0]).and(part.set_load_derivative(1..2, &[0.0, 1.0])).unwrap();
        run(&mut part, 4..5);
        let (mut clone, mut loaded) = (part.clone(), beam(kind));
        run(&mut loaded, 20..22);
        loaded.load_state(&[saved(&part), vec![9.0; 3]].concat()).unwrap();
        assert_eq!(trial(&mut loaded, &deformation(4)).0, part.committed_force());
        loaded.revert();
        let rest = run(&mut part, 5..9);
        assert!(run(&mut clone, 5..9) == rest && run(&mut loaded, 5..9) == rest);
        part.reset();
        loaded.load_state(&vec![0.0; loaded.state_size()]).unwrap();
        assert!(run(&mut part, 0..5) == start && run(&mut loaded, 0..5) == start);
    }
}

#[test]
fn a_state_saved_in_format_version_one_still_opens() {
    let mut part = beam("force_beam_2d");
    run(&mut part, 0..3);
    let mut loaded = beam("force_beam_2d");
    loaded.load_state(&numbers(&data("saved_state_1.json"))).unwrap();
    assert!(gap(&run(&mut loaded, 3..6), &run(&mut part, 3..6), 0.0) < 1e-10);
}

#[test]
fn a_damaged_or_foreign_state_is_refused() {
    let mut part = beam("force_beam_2d");
    run(&mut part, 0..2);
    let state = saved(&part);
    for i in (0..state.len()).step_by(7) {
        let mut damaged = state.clone();
        damaged[i] = if i % 2 == 0 { f64::NAN } else { state[i].next_up() };
        fails(part.load_state(&damaged), ErrorKind::BadData, "state");
    }
    fails(part.load_state(&state[..state.len() - 1]), ErrorKind::WrongSize, &state.len().to_string());
    fails(part.load_state(&[]), ErrorKind::WrongSize, &state.len().to_string());
    fails(beam("displacement_beam_2d").load_state(&state), ErrorKind::BadData, "another kind");
    assert_eq!(saved(&part), state);

    let mut reseeded = beam("force_beam_2d");
    reseeded.seed(1, "fy", 1.0).and(reseeded.load_state(&state)).unwrap();
    fails(reseeded.conditional(0..2, &mut [0.0; 12]), ErrorKind::OutOfOrder, "gradient 1 has other seeds");
    reseeded.set_gradients(3).unwrap();
    fails(reseeded.load_state(&state), ErrorKind::BadData, "set_gradients");
}

#[test]
fn a_skipped_gradient_is_refused_until_reset_and_the_others_go_on() {
    let (mut part, mut whole) = (beam("force_beam_2d"), beam("force_beam_2d"));
    run(&mut whole, 0..1);
    trial(&mut part, &deformation(0));
    part.unconditional(0..4, &du(0, 4), None).and(part.commit()).unwrap();
    part.load_state(&saved(&part)).unwrap();
    let [found, expected] = [&mut part, &mut whole].map(|part| {
        let mut dforce = [0.0; 24];
        trial(part, &deformation(1));
        part.conditional(0..4, &mut dforce).map(|()| dforce).unwrap()
    });
    assert_eq!(found, expected);
    fails(part.conditional(3..5, &mut [0.0; 12]), ErrorKind::OutOfOrder, "gradient 4 was skipped");
    fails(part.unconditional(5..6, &[0.0; 6], None), ErrorKind::OutOfOrder, "gradient 5 was skipped");
    part.reset();
    assert_eq!(run(&mut part, 0..2), run(&mut beam("force_beam_2d"), 0..2));
}

#[test]
fn a_du_counts_only_for_the_trial_and_the_seeds_that_it_was_given_for() {
    let changes: [fn(&mut Part); 4] = [
        |part| _ = trial(part, &deformation(1)),
        |part| part.set_parameter("fy", 410.0).unwrap(),
        |part| part.seed(0, "fy", 1.0).unwrap(),
        |part| part.set_load_derivative(0..1, &[0.0, 1.0]).unwrap(),
    ];
    for change in changes {
        let mut part = beam("displacement_beam_2d");
        trial(&mut part, &deformation(0));
        part.unconditional(0..1, &[0.0; 6], None).unwrap();
        change(&mut part);
        part.commit().unwrap();
        fails(part.conditional(0..1, &mut [0.0; 6]), ErrorKind::OutOfOrder, "skipped");
    }
}

#[test]
fn gradients_may_grow_at_any_time_but_a_late_seed_is_refused() {
    let (mut part, mut expected) = (beam("force_beam_2d"), beam("force_beam_2d"));
    assert_eq!(run(&mut part, 0..3), run(&mut expected, 0..3));
    part.set_gradients(40).and(part.seed(39, "fy", 1.0)).unwrap();
    part.watch("section[0].force[1]").unwrap();
    fails(part.conditional(39..40, &mut [0.0; 6]), ErrorKind::OutOfOrder, "seed before the first step");
    assert_eq!(run(&mut part, 3..6), run(&mut expected, 3..6));
}

#[test]
fn paths_select_all_or_one_and_seeds_add_up_and_pass_into_new_parts() {
    let mut steel = material("bilinear", 1.0);
    steel.set_gradients(1).and(steel.seed(0, "E", 0.5)).unwrap();
    let mut section = Part::section("rc_rectangle_2d", &[4.0, 3.0, 0.5, 0.0], &[&steel; 3], "").unwrap();
    section.seed(0, "material[0].E", 1.0).unwrap();
    let mut beam = Part::element("force_beam_2d", &[0.0, 0.0, 10.0, 0.0], &[&section], "").unwrap();
    beam.seed(0, "section.material[1].E", 1.0).unwrap();
    let mut dforce = [0.0; 6];
    trial(&mut beam, &[0.0, 0.0, 0.0, 1e-3, 0.0, 0.0]);
    beam.conditional(0..1, &mut dforce).unwrap();
    assert!(gap(&dforce[3..4], &[1.5 * 12.0 * 1e-4], 0.0) < 1e-14);

    beam.set_parameter("section[2].material[1].fy", 300.0).unwrap();
    assert_eq!(beam.parameters().iter().filter(|(_, value)| *value == 300.0).count(), 1);
    assert_eq!(beam.parameter("material[0].fy"), Ok(400.0));
    fails(beam.parameter("fy"), ErrorKind::UnknownName, "differ");
    fails(beam.seed(0, "b", 1.0), ErrorKind::UnknownName, "\"shape.b\" or \"material.b\"");
    fails(beam.seed(0, "section[5].E", 1.0), ErrorKind::UnknownName, "section[0..4].material[0..2].E");
    fails(beam.watch("fibre[0].stress"), ErrorKind::UnknownName, "fits 5 places");
}

#[test]
fn assembly_equals_the_plain_calls_in_every_layout() {
    let (equations, count) = ([3, -1, 0, 3, 1, -7], GRADIENTS - 2);
    for (down, across) in [(1, 4), (count, 1), (2, 9), (30, 3)] {
        let (mut part, mut plain) = (beam("force_beam_2d"), beam("force_beam_2d"));
        let (columns, size) = (Columns::strided(4, down, across), 3 * down + (count - 1) * across + 1);
        let place = |k: usize| usize::try_from(equations[k % 6]).ok().map(|e| e * down + k / 6 * across);
        for step in 0..3 {
            assert_eq!(trial(&mut part, &deformation(step)), trial(&mut plain, &deformation(step)));
            let (mut rhs, mut expected, mut dforce) =
                (vec![1.0; size], vec![1.0; size], vec![0.0; 6 * count]);
            part.add_conditional(&equations, 2..GRADIENTS, -2.0, &mut rhs, columns).unwrap();
            plain.conditional(2..GRADIENTS, &mut dforce).unwrap();
            (0..6 * count).for_each(|k| place(k).into_iter().for_each(|at| expected[at] -= 2.0 * dforce[k]));
            assert_eq!(rhs, expected);
            let solution: Vec<f64> = (0..size).map(|i| scatter(i + step)).collect();
            let du: Vec<f64> = (0..6 * count).map(|k| place(k).map_or(0.0, |at| solution[at])).collect();
            part.take_unconditional(&equations, 2..GRADIENTS, &solution, columns).and(part.commit()).unwrap();
            plain.unconditional(2..GRADIENTS, &du, None).and(plain.commit()).unwrap();
        }
    }
}

#[test]
fn the_tape_is_played_in_order_and_not_past_its_start() {
    let mut part = beam("force_beam_2d");
    fails(part.adjoint_start(0), ErrorKind::OutOfOrder, "call record");
    part.record(true).unwrap();
    run(&mut part, 0..1);
    let late = part.watch("section[0].force[0]").unwrap();
    run(&mut part, 1..2);
    fails(part.adjoint_deformation(), ErrorKind::OutOfOrder, "adjoint_start");
    fails(part.adjoint_start(3), ErrorKind::OutOfRange, "holds 2");
    part.adjoint_start(1).unwrap();
    fails(part.adjoint_response(late, 1.0), ErrorKind::OutOfOrder, "not watched");
    fails(part.adjoint_force(&[1.0; 6], None), ErrorKind::OutOfOrder, "adjoint_deformation");
    fails(part.adjoint_parameter("fy"), ErrorKind::OutOfOrder, "1 steps left");
    part.adjoint_deformation().unwrap();
    part.adjoint_force(&[0.0, 0.0, 1.0, 0.0, 0.0, 0.0], None).unwrap();
    fails(part.adjoint_deformation(), ErrorKind::OutOfOrder, "past its start");
    let mut plain = beam("force_beam_2d");
    let (_, mut dforce) = (trial(&mut plain, &deformation(0)), [0.0; 6]);
    plain.conditional(4..5, &mut dforce).unwrap();
    assert!(dforce[2] != 0.0 && gap(&[part.adjoint_parameter("h").unwrap()], &dforce[2..3], 0.0) < 1e-12);

    part.load_state(&saved(&part)).unwrap();
    fails(part.adjoint_start(0), ErrorKind::OutOfOrder, "loaded state");
    part.record(false).unwrap();
    fails(part.record(true), ErrorKind::OutOfOrder, "reset the part");
}

#[test]
fn bad_input_through_c_is_named_and_changes_nothing() {
    assert_eq!(common::run_c_test("parts"), "done\n");
}

#[test]
fn calls_for_many_parts_match_a_loop_and_fail_safely() {
    assert_eq!(common::run_c_test("many_parts"), "done\n");
}
