//! Natural modes of the unloaded structure, by subspace iteration.

use nalgebra::{DMatrix, DVector};

use super::analysis::Solver;
use super::matrices::ConstantMatrix;
use super::structure::{Structure, check_memory};
use super::trial::Trial;
use crate::base::error::fail;
use crate::base::vector::dot;
use crate::base::{Result, Results, check, interrupt, memory};
use crate::mechanics::model::linear::{Entries, irregular};

const MOST_MODES: usize = 1000;
const MOST_ITERATIONS: usize = 500;
/// The residual of a mode, as a share of the mode.
const TOLERANCE: f64 = 1e-10;

/// Makes the columns orthonormal under the mass, and drops those that add nothing. Returns M times them too.
fn orthonormal(vectors: &DMatrix<f64>, mass: &Entries) -> Result<[DMatrix<f64>; 2]> {
    let times_mass = |vector: &DVector<f64>| {
        let mut product = DVector::zeros(vector.len());
        mass.multiply(vector.as_slice(), product.as_mut_slice());
        product
    };
    let (mut basis, mut forces) = (Vec::<DVector<f64>>::new(), Vec::<DVector<f64>>::new());
    for vector in vectors.column_iter() {
        interrupt::check()?;
        let mut vector = vector.into_owned();
        let before = times_mass(&vector).dot(&vector);
        // A second pass removes what rounding left of the first.
        for (earlier, force) in basis.iter().zip(&forces).cycle().take(2 * basis.len()) {
            vector.axpy(-force.dot(&vector), earlier, 1.0);
        }
        let force = times_mass(&vector);
        let square = force.dot(&vector);
        if square > 1e-13 * before {
            basis.push(vector / square.sqrt());
            forces.push(force / square.sqrt());
        }
    }
    Ok([basis, forces].map(|columns| DMatrix::from_fn(vectors.nrows(), columns.len(), |i, j| columns[j][i])))
}

impl Solver {
    pub fn modes(&mut self, count: usize) -> Result<Results> {
        check::whole("the number of modes", count as f64, 1, MOST_MODES)?;
        self.set_variables(None)?;
        let Trial { elements, tangent, .. } = &mut self.state.trial;
        let structure = &self.structure;
        let Structure { definition, numbers, seeds, numbering, .. } = structure;
        let nodal_mass = ConstantMatrix::mass(definition, elements, numbers, seeds)?.entries;
        let stiffness = ConstantMatrix::initial_stiffness(definition, elements, |_| true)?.entries;
        check_memory(definition)?;
        let pattern = &tangent.solver.pattern;
        let mut masses = pattern.zero_matrix()?;
        numbering.reduce(pattern, &nodal_mass, 1.0, &mut masses);
        numbering.reduce(pattern, &stiffness, 1.0, &mut tangent.elastic);
        let entries = pattern.entries().map(|(k, row, column)| (row, column, masses[k]));
        let mass = Entries(entries.filter(|entry| entry.2 != 0.0).collect());
        let weigh = |&k: &usize| if masses[k] > 0.0 { masses[k].sqrt().recip() } else { 0.0 };
        let weights: Vec<f64> = pattern.diagonal.iter().map(weigh).collect();
        tangent.set_constant_terms(structure, &[], None)?;
        tangent.factorise_elastic(structure)?;
        tangent.check_condition(structure, "modes")?;
        let (n, columns) = (weights.len(), 2 * count + 8);
        let mut vectors = DMatrix::from_vec(n, columns, check::zeros("the modes", n, columns)?);
        // Each iteration holds several such matrices, and small square ones.
        let shapes = 32 * structure.nodal_shape().iter().product::<usize>() * count;
        memory::room("the modes", shapes + 80 * columns * (n + columns.min(n)), 1)?;
        vectors.iter_mut().enumerate().for_each(|(k, entry)| *entry = irregular(k) * weights[k % n]);
        for iteration in 0..MOST_ITERATIONS {
            let [basis, forces] = orthonormal(&vectors, &mass)?;
            if basis.ncols() < count {
                fail!(
                    OutOfRange,
                    "{count} modes were asked for, but the masses give {}; add masses or ask for fewer",
                    basis.ncols()
                );
            }
            let mut rows = forces.transpose();
            tangent.solver.solve(rows.as_mut_slice(), basis.ncols());
            let flexibility = &rows * &forces;
            let scale = flexibility.amax();
            let Some(eigen) = (flexibility / scale).try_symmetric_eigen(f64::EPSILON, 100 * columns) else {
                break;
            };
            let mut order: Vec<usize> = (0..basis.ncols()).collect();
            order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
            let mixes = eigen.eigenvectors.select_columns(&order);
            let squares: Vec<f64> = order.iter().map(|&j| (eigen.eigenvalues[j] * scale).recip()).collect();
            if !squares[..count].iter().all(|&square| square > 0.0 && square.is_finite()) {
                break;
            }
            vectors = rows.tr_mul(&mixes);
            vectors
                .column_iter_mut()
                .zip(&squares)
                .for_each(|(mut vector, &square)| vector *= square.abs().min(f64::MAX));
            let change = &vectors - basis * mixes;
            let settled = |mode: usize| {
                let (change, mut force) = (change.column(mode), vec![0.0; n]);
                mass.multiply(change.as_slice(), &mut force);
                // Rounding in the first mode's flexibility limits that of the others.
                dot(&force, change.as_slice()) <= (TOLERANCE + 1e-14 * squares[mode] / squares[0]).powi(2)
            };
            if iteration > 0 && (0..count).all(settled) {
                return modal_results(structure, &nodal_mass, &vectors, &squares[..count]).finite();
            }
        }
        fail!(
            NotConverged,
            "the modes did not settle; ask for more or fewer, and check the elements' stiffness"
        );
    }
}

/// From the modes of the equations, and the squares of their circular frequencies.
fn modal_results(structure: &Structure, mass: &Entries, vectors: &DMatrix<f64>, squares: &[f64]) -> Results {
    let (nodes, dofs) = (&structure.definition.nodes, structure.definition.holds.len());
    let directions = structure.definition.dimensions;
    let along = |direction: usize| nodes.iter().filter_map(move |node| node.dofs.clone().nth(direction));
    let (mut shapes, mut factors, extent) = (Vec::new(), Vec::new(), structure.nodal_shape());
    for vector in vectors.column_iter().take(squares.len()) {
        let (mut mode, mut force) = (vec![0.0; dofs], vec![0.0; dofs]);
        structure.numbering.expand(&structure.numbers, vector.as_slice(), &mut mode);
        mass.multiply(&mode, &mut force);
        let heaviest = (0..dofs).max_by(|&a, &b| (mode[a] * force[a]).total_cmp(&(mode[b] * force[b])));
        let scale = dot(&mode, &force).sqrt().recip().copysign(heaviest.map_or(1.0, |dof| mode[dof]));
        factors.extend((0..directions).map(|d| scale * along(d).map(|dof| force[dof]).sum::<f64>()));
        shapes.extend(structure.by_nodes(&mode).into_iter().map(|value| scale * value));
    }
    let frequencies: Vec<f64> = squares.iter().map(|square| square.sqrt()).collect();
    let (mut results, count) = (Results::default(), squares.len());
    results.push_vector("omega", frequencies.clone());
    results.push_vector("period", frequencies.iter().map(|omega| std::f64::consts::TAU / omega).collect());
    results.push_array("shape", &[extent[0], extent[1], count], shapes);
    results.push_array("participation", &[directions, count], factors.clone());
    results.push_array("effective_mass", &[directions, count], factors.iter().map(|f| f * f).collect());
    results
}
