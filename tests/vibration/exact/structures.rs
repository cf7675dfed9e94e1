//! The structures and ground motions of these tests.

use fesra::{LinearSystem, Model, Part, Result, Variables};
use nalgebra::DVector;

use super::oracle::{Equations, Matrix};
use crate::support::process;

/// α, β, γ, θ, ν and η of a made-up earthquake, whose high frequencies come first.
pub const QUAKE: [[f64; 6]; 2] = [[9.0, 1.0, 1.6, 0.0, 6.0, 32.0], [7.0, 2.0, 1.5, 0.4, 4.0, 14.0]];

pub fn quake(steps: usize, dt: f64) -> Variables {
    process("conte_peng", &[&[steps as f64, dt], QUAKE.as_flattened()].concat())
}

#[derive(Clone)]
pub struct Structure {
    pub mass: Matrix,
    pub damping: Matrix,
    pub stiffness: Matrix,
    pub load: DVector<f64>,
    /// A column for each response: its weights on the displacements, and below them those on the velocities.
    pub weights: Matrix,
}

impl Structure {
    /// Its responses are the displacements.
    pub fn new(mass: Matrix, damping: Matrix, stiffness: Matrix, load: &[f64]) -> Self {
        let weights = Matrix::identity(2 * load.len(), load.len());
        Self { mass, damping, stiffness, load: DVector::from_row_slice(load), weights }
    }

    pub fn oscillator(omega: f64, zeta: f64) -> Self {
        Self::new(dmatrix![1.0], dmatrix![2.0 * zeta * omega], dmatrix![omega * omega], &[1.0])
    }

    pub fn build(&self, options: &str) -> Result<LinearSystem> {
        let [mass, damping, stiffness] = [&self.mass, &self.damping, &self.stiffness].map(Matrix::as_slice);
        let (n, mut system) =
            (self.load.len(), LinearSystem::new(mass, damping, stiffness, self.load.as_slice(), options)?);
        let [by_u, by_v] = [0, n].map(|first| self.weights.rows(first, n).into_owned());
        system.set_responses(by_u.as_slice(), Some(by_v.as_slice())).map(|()| system)
    }

    pub fn system(&self) -> LinearSystem {
        self.build("").unwrap()
    }

    pub fn equations(&self) -> Equations {
        let (n, inverse) = (self.load.len(), self.mass.clone().try_inverse().unwrap());
        let mut rates = Matrix::zeros(2 * n, 2 * n);
        rates.view_mut((0, n), (n, n)).fill_with_identity();
        rates.view_mut((n, 0), (n, n)).copy_from(&(-&inverse * &self.stiffness));
        rates.view_mut((n, n), (n, n)).copy_from(&(-&inverse * &self.damping));
        Equations {
            rates,
            input: (inverse * &self.load).insert_rows(0, n, 0.0),
            weights: self.weights.clone(),
        }
    }
}

/// Equal storeys on the ground, with Rayleigh damping, and a damper in the first.
pub fn chain(n: usize, [mass, stiffness]: [f64; 2], [by_mass, by_stiffness, damper]: [f64; 3]) -> Structure {
    let entry = |i: usize, j: usize| {
        if i == j { 2.0 - f64::from(i == n - 1) } else { -f64::from(i.abs_diff(j) == 1) }
    };
    let (m, k) = (Matrix::identity(n, n) * mass, Matrix::from_fn(n, n, entry) * stiffness);
    let mut c = &m * by_mass + &k * by_stiffness;
    c[0] += damper;
    Structure::new(m, c, k, &vec![-mass; n])
}

/// The damper of Barbato (2007), section 8.7.2, across the diagonal of a bay of 6 by 3.2 m.
pub const DIAGONAL: f64 = 2e5 * 36.0 / (36.0 + 3.2 * 3.2);

/// His frame, with 2% of damping in its first and third modes. The responses are the roof and the top drift.
pub fn shear_frame(damper: f64) -> Structure {
    let omega =
        |mode: f64| 2.0 * (40.56e6_f64 / 28_800.0).sqrt() * ((mode - 0.5) * std::f64::consts::PI / 7.0).sin();
    let by_stiffness = 0.04 / (omega(1.0) + omega(3.0));
    let frame = chain(3, [28_800.0, 40.56e6], [by_stiffness * omega(1.0) * omega(3.0), by_stiffness, damper]);
    Structure { weights: dmatrix![0.0, 0.0; 0.0, -1.0; 1.0, 1.0].resize(6, 2, 0.0), ..frame }
}

/// Three rigid floors of 9 by 6 m, 3.5 m apart, on five unequal columns, with dampers along one edge. The ground moves
/// at 30° to x. The responses are the roof's x and y at two corners, and the top storey's drift along x.
pub fn building() -> Result<Structure> {
    const COLUMNS: [[f64; 4]; 5] = [
        [0.0, 0.0, 14e6, 5e6],
        [4.0, 0.0, 14e6, 5e6],
        [9.0, 0.0, 9e6, 30e6],
        [0.0, 6.0, 25e6, 9e6],
        [9.0, 6.0, 20e6, 30e6],
    ];
    let (mut model, node) = (Model::new(3, "")?, |floor: usize, column: usize| 6 * floor + 1 + column);
    for floor in 0..4 {
        let (z, first) = (3.5 * floor as f64, 6 * floor);
        model.add_node(&[4.2, 2.6, z], 6)?;
        COLUMNS.iter().try_for_each(|column| model.add_node(&[column[0], column[1], z], 6).map(drop))?;
        let nodes = Vec::from_iter(first..first + 6);
        if floor == 0 {
            model.add_constraint("fixed", &nodes, &[0, 1, 2, 3, 4, 5])?;
            continue;
        }
        model.add_constraint("fixed", &nodes, &[2, 3, 4])?;
        model.add_constraint("rigid_diaphragm", &nodes, &[])?;
        model.set_mass(first, &[3e4, 3e4, 0.0, 0.0, 0.0, 3e5])?;
        for (k, column) in COLUMNS.iter().enumerate() {
            let laws = [2e9, column[2], column[3], 1e5]
                .map(|rigidity| Part::material("elastic", &[rigidity]).unwrap());
            let (section, ends) = (
                Part::section("uncoupled_3d", &[], &laws.each_ref(), "")?,
                [node(floor - 1, k), node(floor, k)],
            );
            model.add_element("displacement_beam_3d", &ends, &[1.0, 0.0, 0.0], &[&section], "")?;
        }
        model.add_dashpot(&[node(floor - 1, 0), node(floor, 1)], 2e5, &[0.75])?;
    }
    for (dof, share) in [(0, 0.75_f64.sqrt()), (1, 0.5)] {
        let load = model.add_load("constant", &[share])?;
        model.add_ground_motion(load, dof)?;
    }
    model.add_stage("newmark", 1, &[0.01, 0.5, 0.25, 0.45, 5e-4], "")?;

    let found = model.matrices()?;
    let read =
        |name: &str| found.get(name).map(|values| Matrix::from_column_slice(9, values.len() / 9, values));
    let all = read("displacement")?;
    let at = |floor, column, dof: usize| all.column(6 * node(floor, column) + dof).into_owned();
    let weights =
        Matrix::from_columns(&[at(3, 4, 0), at(3, 0, 1), at(3, 3, 0) - at(2, 3, 0)]).resize(18, 3, 0.0);
    let load = read("load")?.column_sum();
    Ok(Structure {
        mass: read("mass")?,
        damping: read("damping")?,
        stiffness: read("stiffness")?,
        load,
        weights,
    })
}
