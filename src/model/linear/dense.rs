//! LU with row exchanges for a few equations, where any bookkeeping would cost more than the arithmetic.

use super::{Pattern, add_row};

#[derive(Default)]
pub(super) struct Dense {
    size: usize,
    /// By rows: L below the diagonal, U above it, and one over each pivot on it.
    factors: Vec<f64>,
    /// The row that was exchanged with each.
    exchanges: Vec<usize>,
    row_units: Vec<f64>,
}

impl Dense {
    /// Returns the smallest pivot, as a share of the stiffnesses of its row and column.
    pub fn factorise(&mut self, pattern: &Pattern, values: &[f64], units: &[f64]) -> f64 {
        let (n, a, mut smallest) = (pattern.size(), &mut self.factors, f64::INFINITY);
        self.size = n;
        a.clear();
        a.resize(n * n, 0.0);
        pattern.entries().for_each(|(k, row, column)| a[row * n + column] = values[k]);
        self.exchanges.clear();
        self.row_units.clear();
        self.row_units.extend_from_slice(units);
        for k in 0..n {
            let size = |row: usize| a[row * n + k].abs() * self.row_units[row];
            let best = (k + 1..n).fold(k, |best, row| if size(row) > size(best) { row } else { best });
            smallest = if size(best).is_nan() { 0.0 } else { smallest.min(size(best) * units[k]) };
            self.exchanges.push(best);
            if best != k {
                self.row_units.swap(k, best);
                (0..n).for_each(|column| a.swap(k * n + column, best * n + column));
            }
            let (upper, lower) = a.split_at_mut((k + 1) * n);
            let pivot = &mut upper[k * n + k..];
            pivot[0] = pivot[0].recip();
            for row in (0..n - k - 1).map(|row| row * n + k) {
                let factor = lower[row] * pivot[0];
                lower[row] = factor;
                if factor != 0.0 {
                    lower[row + 1..].iter_mut().zip(&pivot[1..]).for_each(|(entry, u)| *entry -= factor * u);
                }
            }
        }
        smallest
    }

    pub fn solve(&self, rhs: &mut [f64], width: usize) {
        match width {
            1 => self.sweep(rhs, 1, |rhs, to, from, weight| rhs[to] += weight * rhs[from]),
            _ => self.sweep(rhs, width, |rhs, to, from, weight| add_row(rhs, width, to, from, weight)),
        }
    }

    #[inline(always)]
    fn sweep(&self, rhs: &mut [f64], width: usize, add: impl Fn(&mut [f64], usize, usize, f64)) {
        let (n, a) = (self.size, &self.factors);
        for (k, &other) in self.exchanges.iter().enumerate() {
            if other != k {
                (0..width).for_each(|i| rhs.swap(k * width + i, other * width + i));
            }
            (0..k).for_each(|column| add(rhs, k, column, -a[k * n + column]));
        }
        for k in (0..n).rev() {
            (k + 1..n).for_each(|column| add(rhs, k, column, -a[k * n + column]));
            rhs[k * width..][..width].iter_mut().for_each(|x| *x *= a[k * n + k]);
        }
    }

    pub fn solve_transposed(&self, rhs: &mut [f64]) {
        let (n, a) = (self.size, &self.factors);
        for k in 0..n {
            rhs[k] *= a[k * n + k];
            (k + 1..n).for_each(|column| rhs[column] -= a[k * n + column] * rhs[k]);
        }
        for (k, &other) in self.exchanges.iter().enumerate().rev() {
            (0..k).for_each(|column| rhs[column] -= a[k * n + column] * rhs[k]);
            rhs.swap(k, other);
        }
    }
}
