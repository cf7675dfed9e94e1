//! Elements on several threads, against the same runs on one.

use std::thread::{self, ThreadId};

use fesra::{ErrorKind, Law, Model, Part, Real, Result};

use crate::structures::{ask, material, push};

const STOREYS: usize = 12;

/// A frame of one bay with 30,000 fibres, which is enough for three threads, pushed to and fro.
/// The two lowest storeys are of `steel`, and the others are elastic.
fn frame(threads: usize, kind: &str, steel: &Part, force: f64) -> Model {
    let mut model = Model::new(2, &format!("threads={threads}")).unwrap();
    let cut = |law, cells| Part::section("wide_flange_2d", &[0.4, 0.02, 0.3, 0.02], &[law], cells).unwrap();
    let sections =
        [cut(steel, "n_web=4 n_flange=1"), cut(&material("elastic", &[2e8]), "n_web=160 n_flange=20")];
    for floor in 0..=STOREYS {
        let [left, right] = [0.0, 6.0].map(|x| model.add_node(&[x, 3.0 * floor as f64], 3).unwrap());
        for nodes in
            (floor > 0).then(|| [[left - 2, left], [right - 2, right], [left, right]]).iter().flatten()
        {
            model.add_element(kind, nodes, &[], &[&sections[usize::from(floor > 2)]], "points=5").unwrap();
        }
    }
    model.add_constraint("fixed", &[0, 1], &[0, 1, 2]).unwrap();
    push(&mut model, "path", &[force, 3.0, 0.0, 1.0, -1.0], 2 * STOREYS, &[1.0, 0.0, 0.0]);
    model.add_stage("load_control", 6, &[1.0], "max_iterations=12").unwrap();
    let responses = ["node[24].displacement[0]", "element[5].section[0].fibre[0].strain"];
    ask(&mut model, &responses, &["E", "element[2].d", "element[5].E", "node[4].x"]);
    model
}

/// The outcome of a run, and the bits of its results.
fn bits(mut model: Model, method: &str) -> (Result<()>, Vec<Option<Vec<u64>>>) {
    let (outcome, results) = (model.run(method), model.results().unwrap());
    let of = |name| Some(results.get(name).ok()?.iter().map(|number| number.to_bits()).collect());
    (outcome, ["response", "gradient", "gradient_history", "displacement", "iterations"].map(of).into())
}

#[test]
fn three_threads_give_the_bits_of_one() {
    let steel = material("bilinear", &[2e8, 3e5, 0.05]);
    for kind in ["displacement_beam_2d", "force_beam_2d"] {
        let elastic = bits(frame(1, kind, &material("elastic", &[2e8]), 700.0), "response");
        for method in ["response", "ddm", "adjoint"] {
            let [one, three] = [1, 3].map(|threads| bits(frame(threads, kind, &steel, 700.0), method));
            assert!(one.0.is_ok() && one.1[0] != elastic.1[0], "{kind} must yield: {:?}", one.0);
            assert_eq!(one, three, "{kind}, {method}");
        }
    }
}

#[test]
fn a_collapse_ends_alike_on_any_number_of_threads() {
    let steel = material("bilinear", &[2e8, 3e5, 0.0]);
    let [one, three] = [1, 3].map(|threads| bits(frame(threads, "force_beam_2d", &steel, 900.0), "ddm"));
    assert_eq!(one.0.clone().unwrap_err().kind(), ErrorKind::NotConverged);
    assert_eq!(one, three);
}

/// An elastic law that may be called on one thread only.
struct Bound(ThreadId);

impl Law for Bound {
    fn name(&self) -> &str {
        "bound"
    }

    fn parameters(&self) -> &[&str] {
        &["E"]
    }

    fn history(&self) -> &[&str] {
        &[]
    }

    fn step<S: Real>(&self, strain: S, _: &[S], parameters: &[S], _: &mut [S]) -> Result<S> {
        assert_eq!(thread::current().id(), self.0);
        Ok(parameters[0] * strain)
    }
}

#[test]
fn a_users_law_is_called_on_the_callers_thread_alone() {
    let law = Part::material_from(Bound(thread::current().id()), &[2e8]).unwrap();
    frame(3, "displacement_beam_2d", &law, 700.0).run("response").unwrap();
}

#[test]
fn a_count_of_threads_that_makes_no_sense_is_refused() {
    for count in ["0", "1.5", "-2", "1025"] {
        assert_eq!(Model::new(2, &format!("threads={count}")).unwrap_err().kind(), ErrorKind::InvalidValue);
    }
}
