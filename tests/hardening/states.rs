//! Saved states of every kind of part: they carry on, and damaged or foreign ones are refused.

use fesra::ErrorKind;

use crate::common::gap;
use crate::specimens::{AS_WRITTEN, Driven, parts, saved, yielded};

const AFTER: [f64; 3] = [0.9, -0.4, 2.5];

/// The forces and derivatives of the steps after the save.
pub fn onward(driven: &mut Driven) -> Vec<f64> {
    driven.walk(&AFTER).into_iter().flat_map(|answer| [answer.force, answer.derivatives]).flatten().collect()
}

#[test]
fn a_loaded_state_goes_on_as_its_original_does() {
    for specimen in parts() {
        let (mut original, mut used) = (yielded(specimen), Driven::new(specimen, AS_WRITTEN));
        used.walk(&[-3.0]);
        used.trial(1.0).unwrap();
        used.part.load_state(&saved(&original.part)).unwrap();
        assert_eq!(saved(&used.part), saved(&original.part), "{}", specimen.kind);
        assert_eq!(onward(&mut used), onward(&mut original), "{}", specimen.kind);

        used.part.load_state(&vec![0.0; used.part.state_size()]).unwrap();
        let virgin = onward(&mut Driven::new(specimen, AS_WRITTEN));
        assert!(gap(&onward(&mut used), &virgin, 0.0) < 1e-14, "{}", specimen.kind);
    }
}

#[test]
fn a_truncated_corrupt_or_foreign_state_is_refused() {
    let states = Vec::from_iter(parts().map(|specimen| (specimen.name(), saved(&yielded(specimen).part))));
    for (specimen, (kind, state)) in parts().zip(&states) {
        let mut part = yielded(specimen).part;
        let mut refuses = |damaged: &[f64]| {
            let error = part.load_state(damaged).expect_err(kind);
            assert!(matches!(error.kind(), ErrorKind::BadData | ErrorKind::WrongSize), "{kind}: {error}");
        };
        for i in 0..state.len() {
            let changed = |value: f64| [&state[..i], &[value], &state[i + 1..]].concat();
            refuses(&state[..i]);
            refuses(&changed([state[i].next_up(), f64::NAN, state[i] + 1e300, f64::INFINITY][i % 4]));
            // What a transfer that broke off leaves in a cleared array, from either end.
            for cleared in [0..i, i..state.len()].into_iter().filter(|range| range.len() < state.len()) {
                let mut damaged = state.clone();
                damaged[cleared].fill(0.0);
                if damaged != *state {
                    refuses(&damaged);
                }
            }
        }
        refuses(&Vec::from_iter(state.iter().map(|&number| f64::from(number as f32))));
        refuses(&Vec::from_iter(state.iter().map(|number| f64::from_bits(number.to_bits().swap_bytes()))));
        for (_, foreign) in states.iter().filter(|other| other.0 != *kind) {
            refuses(&[foreign, &vec![0.0; state.len()][..]].concat());
        }
        assert_eq!(saved(&part), *state, "{kind}");
    }
}

#[test]
fn a_state_from_a_part_with_other_options_is_refused() {
    let changes = [
        "points=5",
        "rule=legendre",
        "rule=lobatto",
        "geometry=linear",
        "geometry=p_delta",
        "degree=1",
        "degree=2",
        "n_web=3",
        "n_flange=2",
        "n_bars=3",
        "formulation=standard",
        "formulation=b_bar",
    ];
    for specimen in parts().filter(|specimen| !specimen.options.is_empty()) {
        let state = saved(&specimen.build(AS_WRITTEN));
        for name in changes.iter().filter_map(|change| change.split('=').next()) {
            let kept = specimen.options.split(' ').filter(|option| !option.starts_with(name));
            let kept = kept.collect::<Vec<_>>().join(" ");
            let build = |change: &&str| specimen.build_with(AS_WRITTEN, &format!("{kept} {change}")).ok();
            let others = changes.iter().filter(|change| change.starts_with(name)).filter_map(build);
            let loading =
                others.filter_map(|mut other| other.load_state(&[&state[..], &[0.0; 999]].concat()).ok());
            let may_be_its_own = usize::from(["rule", "geometry", "degree", "formulation"].contains(&name));
            assert!(loading.count() <= may_be_its_own, "{} with another {name}", specimen.kind);
        }
    }
}

#[test]
#[ignore = "tests/hosts/instructions.sh compares what it prints on two processors"]
fn print_the_state_of_every_part_after_yielding() {
    for specimen in parts() {
        let mut driven = yielded(specimen);
        println!("state of {}: {:?} {:?}", specimen.name(), onward(&mut driven), saved(&driven.part));
    }
}
