//! Gaussian elimination of an element's internal unknowns, which leaves the condensed rows below them.

/// A diagonal entry stays the pivot down to this share of the largest below it, which keeps the zeros.
const THRESHOLD: f64 = 1e-3;
/// Scaled entries start at 1 or below, so a diagonal one of this size needs no search for a better one.
const SAFE: f64 = 1e-2;
/// A scaled pivot below this is rounding.
const SINGULAR: f64 = 1e-13;

/// A dense matrix by rows, whose first `scales.len()` rows and columns belong to the unknowns.
#[derive(Clone, Debug)]
pub(super) struct Condensation {
    entries: Vec<f64>,
    columns: usize,
    /// Which row of the equations stands in each row.
    order: Vec<usize>,
    /// A residual times its scale, and an unknown over it, are roots of an energy. So pivots and norms
    /// do not depend on the units.
    pub scales: Vec<f64>,
}

impl Condensation {
    pub(super) fn new(unknowns: usize, rows: usize, columns: usize) -> Self {
        Self {
            entries: vec![0.0; rows * columns],
            columns,
            order: (0..rows).collect(),
            scales: vec![0.0; unknowns],
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.entries.fill(0.0);
    }

    #[inline]
    pub(super) fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries[row * self.columns + column] += value;
    }

    /// After elimination, the entries left of the diagonal are the multipliers.
    #[inline]
    pub(super) fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.columns..][..self.columns]
    }

    #[inline]
    pub(super) fn equation(&self, row: usize) -> usize {
        self.order[row]
    }

    /// Takes the scales from the matrix, whose block of unknowns must be symmetric. An unknown with no
    /// diagonal entry, such as a force, gets its scale from those that it is coupled to.
    pub(super) fn take_scales(&mut self) {
        let unknowns = self.scales.len();
        let inverse_root = |square: f64| if square > 0.0 { square.sqrt().recip() } else { 0.0 };
        self.scales = (0..unknowns).map(|i| inverse_root(self.row(i)[i])).collect();
        for _ in 0..2 {
            let coupled = |i: usize| self.row(i).iter().zip(&self.scales).map(|(a, d)| (a * d).powi(2)).sum();
            let scale =
                |(i, &known): (usize, &f64)| if known > 0.0 { known } else { inverse_root(coupled(i)) };
            self.scales = self.scales.iter().enumerate().map(scale).collect();
        }
    }

    /// Eliminates the unknowns, and says whether that was possible.
    pub(super) fn eliminate(&mut self) -> bool {
        let (unknowns, columns) = (self.scales.len(), self.columns);
        self.order[..unknowns].iter_mut().enumerate().for_each(|(i, row)| *row = i);
        for k in 0..unknowns {
            let size = |i: usize| (self.entries[i * columns + k] * self.scales[self.order[i]]).abs();
            let candidates = if size(k) * self.scales[k] >= SAFE { k + 1 } else { unknowns };
            let (best, largest) =
                (k..candidates).fold((k, 0.0), |most, i| if size(i) > most.1 { (i, size(i)) } else { most });
            if largest * self.scales[k] < SINGULAR {
                return false;
            }
            if size(k) < THRESHOLD * largest {
                let (upper, lower) = self.entries.split_at_mut(best * columns);
                upper[k * columns..][..columns].swap_with_slice(&mut lower[..columns]);
                self.order.swap(k, best);
            }
            let (upper, lower) = self.entries.split_at_mut((k + 1) * columns);
            let pivot = &upper[k * columns + k..];
            let inverse = pivot[0].recip();
            for row in lower.chunks_exact_mut(columns).filter(|row| row[k] != 0.0) {
                let multiplier = row[k] * inverse;
                row[k] = multiplier;
                row[k + 1..]
                    .iter_mut()
                    .zip(&pivot[1..])
                    .for_each(|(entry, above)| *entry -= multiplier * above);
            }
        }
        true
    }

    /// The change of the unknowns that cancels `drive`, a function of each eliminated row.
    pub(super) fn substitute(&self, drive: impl Fn(&[f64]) -> f64, change: &mut [f64]) {
        for i in (0..change.len()).rev() {
            let row = self.row(i);
            change[i] = -(drive(row) + crate::scalar::dot(&row[i + 1..], &change[i + 1..])) / row[i];
        }
    }
}
