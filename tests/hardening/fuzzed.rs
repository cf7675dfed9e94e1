//! What must hold for any bytes. The targets in `fuzz` call these, and so does `findings.rs`.

use std::sync::LazyLock;

use fesra::{ErrorKind, Model, Part, Result};

use crate::specimens::{AS_WRITTEN, Driven, named, parts, saved, yielded};

static PARTS: LazyLock<Vec<Driven>> = LazyLock::new(|| parts().map(yielded).collect());

fn any_part(choice: u8) -> Driven {
    PARTS[usize::from(choice) % PARTS.len()].clone()
}

/// The value, unless the call was refused with a message.
fn accepted<T>(outcome: Result<T>) -> Option<T> {
    outcome
        .inspect_err(|error| assert!(error.kind() != ErrorKind::Internal && error.to_string().len() > 9))
        .ok()
}

/// A byte that chooses the options, and then a ground-motion file. It is refused, or gives a sound record.
pub fn record(bytes: &[u8]) {
    const OPTIONS: [&str; 7] =
        ["", "dt=0.02", "column=2", "decimal=comma", "decimal=point", "dt=1 column=0", "dt=0.01 layout=rows"];
    let Some((&choice, file)) = bytes.split_first() else { return };
    let path =
        std::env::temp_dir().join(format!("fesra {} {:?}", std::process::id(), std::thread::current().id()));
    std::fs::write(&path, file).unwrap();
    let outcome = fesra::read_record(&path, OPTIONS[usize::from(choice) % OPTIONS.len()]);
    std::fs::remove_file(&path).unwrap();
    if let Some(record) = accepted(outcome) {
        let (values, dt) = (record.get("acceleration").unwrap(), record.scalar("dt").unwrap());
        assert!((1..=file.len()).contains(&values.len()) && values.iter().all(|value| value.is_finite()));
        assert!(dt > 0.0 && dt.is_finite() && record.scalar("start").unwrap().is_finite(), "dt = {dt}");
    }
}

/// A cantilever with something of all that a path can name.
fn cantilever() -> Result<Model> {
    let (mut model, section) = (Model::new(2, "")?, named("wide_flange_2d").build(AS_WRITTEN));
    let nodes = [model.add_node(&[0.0, 0.0], 3)?, model.add_node(&[3000.0, 0.0], 3)?];
    model.add_constraint("fixed", &[0], &[0, 1, 2])?;
    model.add_element("displacement_beam_2d", &nodes, &[1e-4], &[&section], "points=2")?;
    model.add_element("spring", &nodes, &[1.0], &[&named("j2").build(AS_WRITTEN)], "")?;
    model.add_dashpot(&nodes, 0.1, &[0.0, 1.0])?;
    model.add_load("path", &[1.0, 0.1, 0.0, 1.0])?;
    model.add_nodal_load(0, 1, &[0.0, 100.0, 0.0])?;
    model.add_element_load(0, 0, &[0.0, 1.0])?;
    model.add_stage("newmark", 1, &[0.1], "")?;
    model.add_response("node[1].displacement[1]", &[]).map(|_| model)
}

/// A byte that chooses a part, and then a text: a path in that part and in a model, and the part's options.
pub fn paths(bytes: &[u8]) {
    static MODEL: LazyLock<Model> = LazyLock::new(|| cantilever().unwrap());
    let Some((&choice, text)) = bytes.split_first() else { return };
    let (path, mut part) = (&*String::from_utf8_lossy(text), any_part(choice).part);
    let before = part.parameters();
    let selects = accepted(part.seed(0, path, 1.0)).is_some();
    match accepted(part.set_parameter(path, 0.25)) {
        Some(()) => assert!(selects && part.parameter(path) == Ok(0.25)),
        None => assert_eq!(part.parameters(), before),
    }
    if let Some(watched) = accepted(part.watch(path)) {
        assert!(accepted(part.response(watched)).is_none_or(f64::is_finite));
    }
    accepted(parts().nth(usize::from(choice) % PARTS.len()).unwrap().build_with(AS_WRITTEN, path));

    let mut model = MODEL.clone();
    if accepted(model.set_parameter(path, 0.25)).is_some() {
        assert_eq!(model.parameter(path), Ok(0.25));
    }
    if accepted(model.add_variable(path)).or(accepted(model.add_response(path, &[]))).is_some() {
        accepted(model.run(["ddm", "adjoint"][usize::from(choice % 2)]));
    }
}

/// The hash of `docs/saved-state.md`.
pub fn hash(numbers: &[f64]) -> f64 {
    let mix = |hash: u64, number: &f64| {
        let mut z = (hash ^ (number + 0.0).to_bits()).wrapping_add(0x9e37_79b9_7f4a_7c15);
        for (shift, factor) in [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)] {
            z = (z ^ z >> shift).wrapping_mul(factor);
        }
        z
    };
    (numbers.iter().fold(0, mix) % (1 << 52)) as f64
}

/// A byte that chooses a part, and then changes to its saved state: each two bytes of a place, and a number.
///
/// The changed state is refused. With its checksum mended, it is refused or gives finite numbers and errors.
pub fn state(bytes: &[u8]) {
    let Some((&choice, changes)) = bytes.split_first() else { return };
    let mut driven = any_part(choice);
    let whole = saved(&driven.part);
    let (mut state, last) = (whole.clone(), whole.len() - 1);
    for &[low, high, ref number @ ..] in changes.as_chunks::<10>().0 {
        state[usize::from(u16::from_le_bytes([low, high])) % last] = f64::from_le_bytes(*number);
    }
    let load = |part: &mut Part, state: &[f64]| {
        let loaded = accepted(part.load_state(state)).is_some();
        assert!(loaded || saved(part) == whole);
        loaded
    };
    assert_eq!(load(&mut driven.part, &state), state == whole);
    state[last] = hash(&state[..last]);
    if load(&mut driven.part, &state) {
        for share in [0.7, 1.5, -1.0] {
            accepted(driven.step(share));
        }
    }
}
