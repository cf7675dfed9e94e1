//! What one release could do, every later one must.
//!
//! `tests/baselines` describes the present build, and `make baselines` writes it. `tests/releases` has a folder for
//! each release, which nothing writes, and which every build must contain.

use std::collections::BTreeSet;
use std::path::PathBuf;

use fesra::{Error, Field, Model, Preset};
use serde_json::{Map, Value, json};

use crate::common::{gap, numbers, root};
use crate::specimens::{AS_WRITTEN, Driven, Specimen, named, parts, saved, yielded};
use crate::states::onward;

fn path(name: &str) -> PathBuf {
    root().join("tests/baselines").join(name)
}

fn releases() -> Vec<PathBuf> {
    let folders =
        std::fs::read_dir(root().join("tests/releases")).unwrap().map(|entry| entry.unwrap().path());
    let folders = Vec::from_iter(folders.filter(|path| path.is_dir()));
    assert!(folders.iter().any(|folder| folder.ends_with("0.1.0")));
    folders
}

fn is_writing() -> bool {
    std::env::var_os("FESRA_WRITE_BASELINES").is_some()
}

fn show(field: &Field) -> String {
    match field.preset {
        Preset::Number(value) => format!("{} = {value:?}", field.name),
        Preset::Text(word) => format!("{} = {word}", field.name),
        _ => field.name.into(),
    }
}

/// The names that an error about an unknown one offers.
fn offered(error: Error) -> Vec<String> {
    let message = error.to_string();
    message.split_once("the valid ones are ").unwrap().1.split(", ").map(String::from).collect()
}

/// The names without their indices, each once.
fn patterns(names: impl IntoIterator<Item = String>) -> BTreeSet<String> {
    let bare = |name: String| name.split(['[', ']']).step_by(2).collect::<Vec<_>>().join("[]");
    names.into_iter().map(bare).collect()
}

/// One line for each promise, so that an addition changes no other.
fn names() -> Vec<String> {
    let mut lines = Vec::new();
    for family in fesra::families() {
        for kind in fesra::kinds(family).unwrap() {
            let mut add = |line: String| lines.push(format!("{family} {}: {line}", kind.name));
            add(format!(
                "needs {}",
                kind.parameters.iter().filter(|field| field.preset == Preset::None).count()
            ));
            kind.parameters
                .iter()
                .enumerate()
                .for_each(|(i, field)| add(format!("parameter {i} {}", show(field))));
            kind.options.iter().for_each(|field| add(format!("option {}", show(field))));
            kind.results.iter().for_each(|field| add(format!("result {}", field.name)));

            let Some(specimen) = parts().find(|own| (own.family, own.kind) == (family, kind.name)) else {
                continue;
            };
            for option in kind.options.iter().filter(|field| matches!(field.preset, Preset::Text(_))) {
                let error = specimen.build_with(AS_WRITTEN, &format!("{}=?", option.name)).unwrap_err();
                offered(error).iter().for_each(|word| add(format!("takes {}={word}", option.name)));
            }
            let part = specimen.build(AS_WRITTEN);
            let paths = part.parameters().into_iter().map(|parameter| parameter.0);
            if family != "material" {
                patterns(paths).iter().for_each(|name| add(format!("path {name}")));
            }
            patterns(part.responses()).iter().for_each(|name| add(format!("response {name}")));
        }
    }
    let (mut bar, mut model) = (named("elastic").build(AS_WRITTEN), Model::new(1, "").unwrap());
    let nodes = [0.0, 1.0].map(|x| model.add_node(&[x], 1).unwrap());
    model
        .add_element("truss_1d", &nodes, &[1.0, 1.0], &[&bar], "")
        .and(model.add_constraint("fixed", &[0], &[0]))
        .unwrap();
    let system = fesra::LinearSystem::new(&[1.0], &[1.0], &[1.0], &[1.0], "").unwrap();
    for (what, names) in [
        ("matrix", offered(bar.matrix("?").unwrap_err())),
        ("model mass", offered(Model::new(1, "mass=?").unwrap_err())),
        ("record decimal", offered(fesra::read_record("", "decimal=?").unwrap_err())),
        ("record layout", offered(fesra::read_record("", "layout=?").unwrap_err())),
        ("matrices result", model.matrices().unwrap().names().map(String::from).collect()),
        ("complex modes result", system.modes().unwrap().names().map(String::from).collect()),
        (
            "frequency response result",
            system.frequency_response(&[1.0]).unwrap().names().map(String::from).collect(),
        ),
        ("modes result", model.modes(1).unwrap().names().map(String::from).collect()),
    ] {
        lines.extend(names.iter().map(|name| format!("{what}: {name}")));
    }
    lines
}

/// Whether a line has only changed because a parameter has gained a default, which breaks no program.
fn is_relaxed(line: &str, now: &BTreeSet<&str>) -> bool {
    match line.split_once(": needs ") {
        Some((kind, count)) => {
            (0..count.parse().unwrap()).any(|n: usize| now.contains(&*format!("{kind}: needs {n}")))
        }
        None => line.contains(": parameter ") && now.iter().any(|new| new.starts_with(&format!("{line} = "))),
    }
}

#[test]
fn the_recorded_names_are_those_of_this_build() {
    let now = names();
    if is_writing() {
        std::fs::write(path("names.txt"), now.join("\n") + "\n").unwrap();
    }
    let recorded = std::fs::read_to_string(path("names.txt")).unwrap();
    let (then, now) =
        (BTreeSet::from_iter(recorded.lines()), BTreeSet::from_iter(now.iter().map(String::as_str)));
    let [gone, new] = [&then - &now, &now - &then].map(|lines| Vec::from_iter(lines).join("\n"));
    assert!(gone.is_empty() && new.is_empty(), "run `make baselines`.\nGone:\n{gone}\nNew:\n{new}");
}

#[test]
fn no_name_order_or_default_of_a_release_has_gone_or_changed() {
    let now = names();
    let now = BTreeSet::from_iter(now.iter().map(String::as_str));
    for release in releases() {
        let promised = std::fs::read_to_string(release.join("names.txt")).unwrap();
        let gone =
            Vec::from_iter(promised.lines().filter(|line| !now.contains(line) && !is_relaxed(line, &now)));
        assert!(
            gone.is_empty(),
            "these of {release:?} no longer hold; see docs/compatibility.md:\n{}",
            gone.join("\n")
        );
    }
}

/// The compiler infers these traits, so a new private field could take them away.
const _: fn() = || {
    fn shared<T: Send + Sync>() {}
    fn sent<T: Send>() {}
    shared::<(fesra::Part, fesra::Variables, fesra::Results, fesra::Newmark, fesra::LinearSystem, Error)>();
    sent::<(Model, fesra::Analysis)>();
};

/// Whether a recorded state loads, and goes on with the recorded forces and derivatives.
fn check(specimen: Specimen, recorded: Option<&Value>) -> Result<(), String> {
    let recorded = recorded.ok_or("it has no recorded state; run `make baselines`")?;
    let mut driven = Driven::new(specimen, AS_WRITTEN);
    driven.part.load_state(&numbers(&recorded["state"])).map_err(|error| error.to_string())?;
    let whole = gap(
        &[driven.part.committed_deformation(), driven.part.committed_force()].concat(),
        &numbers(&recorded["committed"]),
        0.0,
    );
    if whole > 0.0 {
        return Err("its deformation or its force is not the recorded one".into());
    }
    driven.clone().trial(0.0).map_err(|error| error.to_string())?;
    let gap = gap(&onward(&mut driven), &numbers(&recorded["onward"]), 0.0);
    if gap < 1e-9 { Ok(()) } else { Err(format!("it goes on {gap:e} off the record")) }
}

#[test]
fn a_recorded_state_of_every_kind_of_part_loads_and_goes_on_as_recorded() {
    let read = || {
        serde_json::from_slice::<Map<String, Value>>(&std::fs::read(path("states.json")).unwrap_or_default())
    };
    if is_writing() {
        // A state that still serves is kept, since its age is what it tests.
        let old = read().unwrap_or_default();
        let line = |specimen: Specimen| {
            let mut driven = yielded(specimen);
            let kept = old.get(&specimen.name()).filter(|&own| check(specimen, Some(own)).is_ok()).cloned();
            let committed = [driven.part.committed_deformation(), driven.part.committed_force()].concat();
            let fresh =
                json!({"state": saved(&driven.part), "committed": committed, "onward": onward(&mut driven)});
            format!("\"{}\": {}", specimen.name(), kept.unwrap_or(fresh))
        };
        std::fs::write(
            path("states.json"),
            format!("{{\n{}\n}}\n", Vec::from_iter(parts().map(line)).join(",\n")),
        )
        .unwrap();
    }
    let recorded = read().unwrap();
    let fault = |own: Specimen| {
        check(own, recorded.get(&own.name())).err().map(|why| format!("{}: {why}", own.name()))
    };
    let faults = Vec::from_iter(parts().filter_map(fault));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(recorded.len(), parts().count(), "a recorded state has lost its specimen");
}

#[test]
fn every_state_of_a_release_loads_and_goes_on_as_it_did_then() {
    let specimens = include_str!("../data/specimens.txt");
    for release in releases() {
        // The states belong to the parts that these lines describe.
        for line in std::fs::read_to_string(release.join("specimens.txt")).unwrap().lines() {
            assert!(
                specimens.lines().any(|own| own == line),
                "this specimen of {release:?} has changed: {line}"
            );
        }
        let states = std::fs::read(release.join("states.json")).unwrap();
        for (name, state) in serde_json::from_slice::<Map<String, Value>>(&states).unwrap() {
            let specimen =
                parts().find(|own| own.name() == name).unwrap_or_else(|| panic!("{name} has gone"));
            check(specimen, Some(&state)).unwrap_or_else(|why| panic!("{name} of {release:?}: {why}"));
        }
    }
}
