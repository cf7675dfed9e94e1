//! Dense matrices that are allocated fallibly, and their factorisations.

use faer::diag::DiagMut;
use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::evd::{self, ComputeEigenvectors};
use faer::{MatMut, MatRef, Par};
use nalgebra::DVector;

use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result, check, memory};

pub(super) type Matrix = nalgebra::DMatrix<f64>;

/// The bytes that a product of large matrices allocates for itself.
const BUFFERS: usize = 32 << 20;

pub(super) fn matrix(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Result<Matrix> {
    let mut values = check::zeros("a matrix", rows, columns)?;
    for (j, column) in values.chunks_exact_mut(rows.max(1)).enumerate() {
        column.iter_mut().enumerate().for_each(|(i, value)| *value = entry(i, j));
    }
    Ok(Matrix::from_vec(rows, columns, values))
}

pub(super) fn transposed(a: &Matrix) -> Result<Matrix> {
    matrix(a.ncols(), a.nrows(), |i, j| a[(j, i)])
}

pub(super) fn product(a: &Matrix, b: &Matrix) -> Result<Matrix> {
    let mut c = matrix(a.nrows(), b.ncols(), |_, _| 0.0)?;
    memory::room("a product of matrices", BUFFERS, 1)?;
    c.gemm(1.0, a, b, 0.0);
    Ok(c)
}

/// An F with F Fᵀ = `a` and as few columns as its rank, by Cholesky's method with pivoting. `a` has ones or zeros
/// on its diagonal. The error in the result is a row at which it proves indefinite.
pub(super) fn root(mut a: Matrix) -> Result<std::result::Result<Matrix, usize>> {
    let (n, mut rank) = (a.nrows(), 0);
    let mut factor = matrix(n, n, |_, _| 0.0)?;
    while let Some(pivot) =
        (0..n).max_by(|&i, &j| a[(i, i)].total_cmp(&a[(j, j)])).filter(|&i| a[(i, i)] > 1e-13)
    {
        let column: DVector<f64> = a.column(pivot) / a[(pivot, pivot)].sqrt();
        for (j, &entry) in column.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
            a.column_mut(j).axpy(-entry, &column, 1.0);
        }
        factor.set_column(rank, &column);
        rank += 1;
    }
    match a.iter().position(|left| left.abs() > 1e-7 || left.is_nan()) {
        Some(place) => Ok(Err(place % n)),
        None => matrix(n, rank, |i, j| factor[(i, j)]).map(Ok),
    }
}

fn workspace(needed: StackReq) -> Result<MemBuffer> {
    let message = "there is no memory for the eigenvalues; use fewer DOFs, or the option \"basis\"";
    let buffer = MemBuffer::try_new(needed).map_err(|_| Error::new(ErrorKind::TooLarge, message))?;
    memory::room("the eigenvalues", BUFFERS, 1).map(|()| buffer)
}

fn unsolved() -> Error {
    Error::new(
        ErrorKind::NotConverged,
        "the eigenvalues were not found; check the matrices for absurd entries",
    )
}

/// The eigenvalues of a symmetric matrix from the largest down, and its eigenvectors.
pub(super) fn symmetric_eigen(a: &Matrix) -> Result<(Vec<f64>, Matrix)> {
    let (n, scale) = (a.nrows(), a.iter().fold(f64::MIN_POSITIVE, |most, entry| entry.abs().max(most)));
    let (mut values, mut vectors) = (vec![0.0; n], matrix(n, n, |_, _| 0.0)?);
    let negative = matrix(n, n, |i, j| -a[(i, j)] / scale)?;
    let needed =
        evd::self_adjoint_evd_scratch::<f64>(n, ComputeEigenvectors::Yes, Par::Seq, Default::default());
    evd::self_adjoint_evd(
        MatRef::from_column_major_slice(negative.as_slice(), n, n),
        DiagMut::from_slice_mut(&mut values),
        Some(MatMut::from_column_major_slice_mut(vectors.as_mut_slice(), n, n)),
        Par::Seq,
        MemStack::new(&mut workspace(needed)?),
        Default::default(),
    )
    .map_err(|_| unsolved())?;
    if !check::all_finite(vectors.as_slice()) {
        return Err(unsolved());
    }
    Ok((values.into_iter().map(|value| -value * scale).collect(), vectors))
}

/// The real and the imaginary parts of a matrix's eigenvalues, and its eigenvectors. A conjugate pair takes two
/// columns: the real and the imaginary part of the first one's vector.
pub(super) fn eigen(a: &Matrix) -> Result<([Vec<f64>; 2], Matrix)> {
    let n = a.nrows();
    let ([mut real, mut imaginary], mut vectors) = ([vec![0.0; n], vec![0.0; n]], matrix(n, n, |_, _| 0.0)?);
    if n == 1 {
        return Ok(([vec![a[(0, 0)]], imaginary], vectors.add_scalar(1.0)));
    }
    let (left, right) = (ComputeEigenvectors::No, ComputeEigenvectors::Yes);
    evd::evd_real(
        MatRef::from_column_major_slice(a.as_slice(), n, n),
        DiagMut::from_slice_mut(&mut real),
        DiagMut::from_slice_mut(&mut imaginary),
        None,
        Some(MatMut::from_column_major_slice_mut(vectors.as_mut_slice(), n, n)),
        Par::Seq,
        MemStack::new(&mut workspace(evd::evd_scratch::<f64>(n, left, right, Par::Seq, Default::default()))?),
        Default::default(),
    )
    .map_err(|_| unsolved())?;
    if !(check::all_finite(&real) && check::all_finite(&imaginary)) {
        fail!(NotConverged, "the eigenvalues overflow; check the matrices for absurd entries");
    }
    Ok(([real, imaginary], vectors))
}
