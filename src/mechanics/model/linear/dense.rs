//! LU with row exchanges for a few equations, where any bookkeeping would cost more than the arithmetic.

use super::pattern::Pattern;
use super::sparse::add_row;

#[derive(Default)]
pub(super) struct Dense {
    size: usize,
    /// Where each entry of the pattern goes.
    places: Vec<usize>,
    /// By rows: L below the diagonal, U above it, and one over each pivot on it.
    factors: Vec<f64>,
    /// The row that was exchanged with each.
    exchanges: Vec<usize>,
    row_units: Vec<f64>,
}

/// Evaluates `$work` with `$n` as the `$size`, which for the smallest is a constant, so that their loops unroll.
macro_rules! sized {
    ($size:expr, |$n:ident| $work:expr) => {
        sized!($size, |$n| $work, 1 2 3 4)
    };
    ($size:expr, |$n:ident| $work:expr, $($small:literal)*) => {
        match $size {
            $($small => {
                let $n = $small;
                $work
            })*
            $n => $work,
        }
    };
}

impl Dense {
    /// Returns the smallest pivot, as a share of the stiffnesses of its row and column.
    #[inline]
    pub fn factorise(&mut self, pattern: &Pattern, values: &[f64], units: &[f64]) -> f64 {
        let size = pattern.size();
        if self.size != size {
            let places = pattern.entries().map(|(_, row, column)| row * size + column).collect();
            let (factors, exchanges, row_units) = (vec![0.0; size * size], vec![0; size], vec![0.0; size]);
            *self = Self { size, places, factors, exchanges, row_units };
        }
        sized!(size, |n| self.eliminate(n, values, &units[..n]))
    }

    #[inline(always)]
    fn eliminate(&mut self, n: usize, values: &[f64], units: &[f64]) -> f64 {
        let (a, row_units, mut smallest) =
            (&mut self.factors[..n * n], &mut self.row_units[..n], f64::INFINITY);
        a.fill(0.0);
        self.places.iter().zip(values).for_each(|(&place, &value)| a[place] = value);
        row_units.copy_from_slice(units);
        for (k, exchange) in self.exchanges[..n].iter_mut().enumerate() {
            let size = |row: usize| a[row * n + k].abs() * row_units[row];
            let best = (k + 1..n).fold(k, |best, row| if size(row) > size(best) { row } else { best });
            smallest = if size(best).is_nan() { 0.0 } else { smallest.min(size(best) * units[k]) };
            *exchange = best;
            if best != k {
                row_units.swap(k, best);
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

    #[inline]
    pub fn solve(&self, rhs: &mut [f64], width: usize) {
        let add = |rhs: &mut [f64], to: usize, from: usize, weight: f64| rhs[to] += weight * rhs[from];
        match width {
            1 => sized!(self.size, |n| self.sweep(n, &mut rhs[..n], 1, add)),
            _ => self
                .sweep(self.size, rhs, width, |rhs, to, from, weight| add_row(rhs, width, to, from, weight)),
        }
    }

    #[inline(always)]
    fn sweep(&self, n: usize, rhs: &mut [f64], width: usize, add: impl Fn(&mut [f64], usize, usize, f64)) {
        let a = &self.factors[..n * n];
        for (k, &other) in self.exchanges[..n].iter().enumerate() {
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

    #[inline]
    pub fn solve_transposed(&self, rhs: &mut [f64]) {
        sized!(self.size, |n| self.sweep_transposed(n, &mut rhs[..n]));
    }

    #[inline(always)]
    fn sweep_transposed(&self, n: usize, rhs: &mut [f64]) {
        let a = &self.factors[..n * n];
        for k in 0..n {
            rhs[k] *= a[k * n + k];
            (k + 1..n).for_each(|column| rhs[column] -= a[k * n + column] * rhs[k]);
        }
        for (k, &other) in self.exchanges[..n].iter().enumerate().rev() {
            (0..k).for_each(|column| rhs[column] -= a[k * n + column] * rhs[k]);
            rhs.swap(k, other);
        }
    }
}
