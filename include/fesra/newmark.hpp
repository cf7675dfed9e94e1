// Newmark's rule, for a host's own time stepping.
#ifndef FESRA_NEWMARK_HPP
#define FESRA_NEWMARK_HPP

#include "core.hpp"

namespace fesra {

/// The rule for one time step. The same calls serve the response and all its gradients.
class Newmark : public detail::Owner<fesra_newmark, fesra_newmark_free> {
public:
    explicit Newmark(double dt, double gamma = 0.5, double beta = 0.25) { make(fesra_newmark_new, dt, gamma, beta); }

    /// In the tangent K + damping C + mass M.
    struct Factors {
        double damping, mass;
    };
    Factors factors() const {
        Factors found{};
        detail::call(fesra_newmark_factors, handle(), &found.damping, &found.mass);
        return found;
    }
    void predict(Input u, Output v, Output a) const { apply(fesra_newmark_predict, u, v, a); }
    void correct(Input u, Output v, Output a) const { apply(fesra_newmark_correct, u, v, a); }
    void adjoint_correct(Output u, Input v, Input a) const { apply(fesra_newmark_adjoint_correct, u, v, a); }
    void adjoint_predict(Output u, Output v, Output a) const { apply(fesra_newmark_adjoint_predict, u, v, a); }

private:
    template <class Function, class U, class V> void apply(Function function, U u, V v, V a) const {
        const size_t n = u.size();
        detail::call(function, handle(), u.data(), detail::sized("v", v, n), detail::sized("a", a, n), n);
    }
};

} // namespace fesra

#endif
