// Dual numbers, which differentiate a law that is written as a template.
#ifndef FESRA_DUAL_HPP
#define FESRA_DUAL_HPP

#include <array>
#include <cmath>
#include <cstddef>

namespace fesra {

/// A number with its slopes along N inputs. It never turns into a double unasked, as that would drop them.
/// Call its functions unqualified: sqrt(x), not std::sqrt(x). They mix with plain numbers.
template <std::size_t N> struct Dual {
    double value;
    std::array<double, N> slope{};

    Dual(double constant = 0) : value(constant) {}

    friend Dual operator+(const Dual &x) { return x; }
    friend Dual operator-(const Dual &x) { return linear(-x.value, -1, x, 0, x); }
    friend Dual operator+(const Dual &x, const Dual &y) { return linear(x.value + y.value, 1, x, 1, y); }
    friend Dual operator-(const Dual &x, const Dual &y) { return linear(x.value - y.value, 1, x, -1, y); }
    friend Dual operator*(const Dual &x, const Dual &y) { return linear(x.value * y.value, y.value, x, x.value, y); }
    friend Dual operator/(const Dual &x, const Dual &y) {
        const double ratio = x.value / y.value;
        return linear(ratio, 1 / y.value, x, -ratio / y.value, y);
    }
    Dual &operator+=(const Dual &y) { return *this = *this + y; }
    Dual &operator-=(const Dual &y) { return *this = *this - y; }
    Dual &operator*=(const Dual &y) { return *this = *this * y; }
    Dual &operator/=(const Dual &y) { return *this = *this / y; }

    friend bool operator==(const Dual &x, const Dual &y) { return x.value == y.value; }
    friend bool operator!=(const Dual &x, const Dual &y) { return x.value != y.value; }
    friend bool operator<(const Dual &x, const Dual &y) { return x.value < y.value; }
    friend bool operator>(const Dual &x, const Dual &y) { return x.value > y.value; }
    friend bool operator<=(const Dual &x, const Dual &y) { return x.value <= y.value; }
    friend bool operator>=(const Dual &x, const Dual &y) { return x.value >= y.value; }
    friend bool isfinite(const Dual &x) { return std::isfinite(x.value); }
    friend bool isnan(const Dual &x) { return std::isnan(x.value); }

    // On a kink these follow their first argument.
    friend Dual abs(const Dual &x) { return x.value < 0 ? -x : x; }
    friend Dual fabs(const Dual &x) { return abs(x); }
    friend Dual copysign(const Dual &x, const Dual &sign) { return std::signbit(sign.value) ? -abs(x) : abs(x); }
    friend Dual min(const Dual &x, const Dual &y) { return y < x ? y : x; }
    friend Dual max(const Dual &x, const Dual &y) { return y > x ? y : x; }
    friend Dual fmin(const Dual &x, const Dual &y) { return isnan(x) ? y : min(x, y); }
    friend Dual fmax(const Dual &x, const Dual &y) { return isnan(x) ? y : max(x, y); }

    friend Dual sqrt(const Dual &x) { return chain(std::sqrt(x.value), 0.5 / std::sqrt(x.value), x); }
    friend Dual cbrt(const Dual &x) { return chain(std::cbrt(x.value), 1 / (3 * square(std::cbrt(x.value))), x); }
    friend Dual exp(const Dual &x) { return chain(std::exp(x.value), std::exp(x.value), x); }
    friend Dual expm1(const Dual &x) { return chain(std::expm1(x.value), std::exp(x.value), x); }
    friend Dual log(const Dual &x) { return chain(std::log(x.value), 1 / x.value, x); }
    friend Dual log1p(const Dual &x) { return chain(std::log1p(x.value), 1 / (1 + x.value), x); }
    friend Dual log10(const Dual &x) { return chain(std::log10(x.value), 1 / (x.value * std::log(10.0)), x); }
    friend Dual sin(const Dual &x) { return chain(std::sin(x.value), std::cos(x.value), x); }
    friend Dual cos(const Dual &x) { return chain(std::cos(x.value), -std::sin(x.value), x); }
    friend Dual tan(const Dual &x) { return chain(std::tan(x.value), 1 / square(std::cos(x.value)), x); }
    friend Dual asin(const Dual &x) { return chain(std::asin(x.value), 1 / std::sqrt(1 - square(x.value)), x); }
    friend Dual acos(const Dual &x) { return chain(std::acos(x.value), -1 / std::sqrt(1 - square(x.value)), x); }
    friend Dual atan(const Dual &x) { return chain(std::atan(x.value), 1 / (1 + square(x.value)), x); }
    friend Dual sinh(const Dual &x) { return chain(std::sinh(x.value), std::cosh(x.value), x); }
    friend Dual cosh(const Dual &x) { return chain(std::cosh(x.value), std::sinh(x.value), x); }
    friend Dual tanh(const Dual &x) { return chain(std::tanh(x.value), 1 / square(std::cosh(x.value)), x); }
    friend Dual erf(const Dual &x) {
        return chain(std::erf(x.value), 2 * std::exp(-square(x.value)) / std::sqrt(std::acos(-1.0)), x);
    }
    friend Dual pow(const Dual &x, const Dual &y) {
        const double power = std::pow(x.value, y.value);
        const double by_x = y.value == 0 ? 0 : y.value * std::pow(x.value, y.value - 1);
        return chain(power, by_x, x) + chain(0, power == 0 ? 0 : power * std::log(x.value), y);
    }
    friend Dual hypot(const Dual &x, const Dual &y) {
        const double length = std::hypot(x.value, y.value);
        return chain(length, x.value / length, x) + chain(0, y.value / length, y);
    }
    friend Dual atan2(const Dual &y, const Dual &x) {
        const double length = std::hypot(x.value, y.value);
        return chain(std::atan2(y.value, x.value), x.value / length / length, y) +
               chain(0, -y.value / length / length, x);
    }

private:
    static double square(double x) { return x * x; }
    static Dual linear(double result, double by_x, const Dual &x, double by_y, const Dual &y) {
        Dual out(result);
        for (std::size_t i = 0; i < N; i++) out.slope[i] = by_x * x.slope[i] + by_y * y.slope[i];
        return out;
    }
    /// An input that does not move x adds nothing, even where the function's own slope is infinite.
    static Dual chain(double result, double by_x, const Dual &x) {
        Dual out(result);
        for (std::size_t i = 0; i < N; i++) out.slope[i] = x.slope[i] == 0 ? 0 : by_x * x.slope[i];
        return out;
    }
};

/// The number without its slopes: for branches and signs only.
template <std::size_t N> double value(const Dual<N> &x) { return x.value; }
inline double value(double x) { return x; }

} // namespace fesra

#endif
