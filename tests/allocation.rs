//! Once its sizes are set, a part allocates nothing in a step.

mod common;
mod harness;

use allocation_counter::measure;
use fesra::{Columns, Part};
use harness::{laws, material, scatter};

#[test]
fn steps_allocate_nothing() {
    const GRADIENTS: usize = 9;
    for (law, _) in laws(1.0) {
        let (fibre, steel) = (material(law, 1.0), material("j2", 1.0));
        let section =
            Part::section("rc_rectangle_2d", &[400.0, 300.0, 40.0, 900.0], &[&fibre, &fibre, &steel], "")
                .unwrap();
        let beam = |kind| {
            Part::element(kind, &[0.0, 0.0, 3000.0, 0.0], &[&section], "geometry=corotational").unwrap()
        };
        for mut part in [beam("displacement_beam_2d"), beam("force_beam_2d")] {
            part.set_gradients(GRADIENTS).unwrap();
            let response = part.watch("section[0].fibre[0].stress").unwrap();
            part.parameters()
                .iter()
                .enumerate()
                .for_each(|(i, (name, _))| part.seed(i % GRADIENTS, name, 1.0).unwrap());
            let (mut part, mut state) = (part.clone(), vec![0.0; part.state_size()]);
            let (equations, columns) = ([0, 1, 2, 3, -1, 4], Columns::by_equation(5, GRADIENTS));
            let counted = measure(|| {
                for step in 0..20 {
                    let u: [f64; 6] = std::array::from_fn(|i| {
                        step as f64 * scatter(6 * step + i) * [0.2, 0.2, 1e-3][i % 3]
                    });
                    let mut dforce = [0.0; 6 * GRADIENTS];
                    part.set_load(&[0.0, 1.0]).and(part.set_load_derivative(0..1, &[1.0, 1.0])).unwrap();
                    part.trial(&u, &mut [0.0; 6], Some(&mut [0.0; 36])).unwrap();
                    part.add_conditional(&equations, 0..GRADIENTS, -1.0, &mut dforce, columns).unwrap();
                    part.take_unconditional(&equations, 0..GRADIENTS, &[1e-3; 5 * GRADIENTS], columns)
                        .unwrap();
                    part.unconditional(0..GRADIENTS, &[1e-3; 6 * GRADIENTS], Some(&mut dforce)).unwrap();
                    part.response_derivative(response, 0..GRADIENTS).unwrap();
                    part.commit().and(part.save_state(&mut state)).and(part.load_state(&state)).unwrap();
                }
            });
            assert_eq!(counted.count_total, 0, "{part:?}");
        }
    }
}
