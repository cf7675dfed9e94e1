//! The scalar that laws, shapes and geometry are written over: a plain float or a dual number.

use num_dual::{Dual64, DualNumCopy, DualSVec64};

/// A number that may carry derivatives. Its methods stay finite where `num-dual`'s own do not.
pub(crate) trait Scalar: DualNumCopy<Primitive = f64> {
    /// The value without its derivatives: for branches and signs only.
    #[inline(always)]
    fn value(self) -> f64 {
        self.re()
    }

    /// The absolute value. At zero its derivative is zero, the mean of both sides.
    #[inline(always)]
    fn magnitude(self) -> Self {
        self * sign(self.value())
    }

    /// The larger of two, and `self` where they are equal.
    #[inline(always)]
    fn or_larger(self, other: Self) -> Self {
        if other.value() > self.value() { other } else { self }
    }

    /// A base that is not negative, to a positive power. At a zero base the derivatives are zero.
    #[inline(always)]
    fn power(self, exponent: Self) -> Self {
        match exponent.value() {
            _ if self.value() < TINY => Self::from(0.0),
            // At the usual exponents the logarithm is needed for their own derivative alone.
            usual @ (1.0 | 2.0) => self.fixed_power(usual) * (self.ln() * (exponent - usual) + 1.0),
            _ => (self.ln() * exponent).exp(),
        }
    }

    /// The same for an exponent that has no derivative.
    #[inline(always)]
    fn fixed_power(self, exponent: f64) -> Self {
        match exponent {
            _ if self.value() < TINY => Self::from(0.0),
            1.0 => self,
            2.0 => self * self,
            _ => (self.ln() * exponent).exp(),
        }
    }

    /// The hyperbolic tangent, for arguments of any size.
    #[inline(always)]
    fn saturate(self) -> Self {
        let side = 1.0_f64.copysign(self.value());
        let decay = (self * (-2.0 * side)).exp_m1();
        decay / (decay + 2.0) * -side
    }
}

impl<T: DualNumCopy<Primitive = f64>> Scalar for T {}

/// Below this the square of a reciprocal overflows, which a dual number's logarithm or quotient may form.
pub(crate) const TINY: f64 = 1e-150;

/// One of two numbers that have both been computed. A law of many small branches runs as a vector with this.
#[inline(always)]
pub(crate) fn pick<S: Scalar>(condition: bool, then: S, otherwise: S) -> S {
    if condition { then } else { otherwise }
}

/// -1, 0 or 1.
#[inline(always)]
pub(crate) fn sign(value: f64) -> f64 {
    f64::from(value > 0.0) - f64::from(value < 0.0)
}

/// `value` as variable number `column`, or as a constant where `column` is not below `N`.
#[inline(always)]
pub(crate) fn variable<const N: usize>(value: f64, column: usize) -> DualSVec64<N> {
    let number = DualSVec64::from(value);
    if column < N { number.derivative(column) } else { number }
}

/// The first `M` of `values` as the variables from number `first` on.
#[inline(always)]
pub(crate) fn variables<const N: usize, const M: usize>(values: &[f64], first: usize) -> [DualSVec64<N>; M] {
    // The compiler may decline to inline `from_fn`, and would then not know which derivatives are zero.
    let mut numbers = [0.0.into(); M];
    for (i, number) in numbers.iter_mut().enumerate() {
        *number = variable(values[i], first + i);
    }
    numbers
}

/// The derivatives of a dual number.
#[inline(always)]
pub(crate) fn slopes<const N: usize>(number: DualSVec64<N>) -> [f64; N] {
    number.eps.0.map_or([0.0; N], |eps| eps.data.0[0])
}

/// `values` as dual numbers, of which number `moving` is the variable.
#[inline(always)]
pub(crate) fn along<const N: usize>(values: [f64; N], moving: Option<usize>) -> [Dual64; N] {
    std::array::from_fn(|i| Dual64::new(values[i], f64::from(moving == Some(i))))
}
