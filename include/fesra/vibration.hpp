// Realisations of processes, and the exact random vibration of linear systems.
#ifndef FESRA_VIBRATION_HPP
#define FESRA_VIBRATION_HPP

#include "reliability.hpp"

namespace fesra {

/// "realisations" of the one process that the variables hold. The values are their count, the seed, and so on.
inline Result simulate(Text method, const Variables &process, Input values = {}) {
    return Result::of(fesra_simulate, method, process.handle(), values.data(), values.size());
}

inline Result process_statistic(Text kind, const Variables &process, Input values = {}) {
    return Result::of(fesra_process_statistic, kind, process.handle(), values.data(), values.size());
}

/// M u'' + C u' + K u = load f(t) under one random process f, in its complex modes.
class LinearSystem : public detail::Owner<fesra_linear_system, fesra_linear_system_free> {
public:
    LinearSystem(Input mass, Input damping, Input stiffness, Input load, Text options = "") {
        const size_t n = load.size();
        make(fesra_linear_system_new, detail::sized("mass", mass, n, n), detail::sized("damping", damping, n, n),
             detail::sized("stiffness", stiffness, n, n), load.data(), n, options);
    }

    size_t size() const { return detail::get<size_t>(fesra_linear_system_size, handle()); }
    /// Each has a column of weights for each response.
    void set_responses(Input displacement, Input velocity = {}) {
        const size_t n = size(), m = (displacement.size() + n - 1) / n;
        detail::call(fesra_linear_system_set_responses, handle(), detail::sized("displacement", displacement, n, m),
                     detail::optional("velocity", velocity, n, m), n, m);
    }
    Result modes() const { return Result::of(fesra_linear_system_modes, handle()); }
    Result frequency_response(Input omega) const {
        return Result::of(fesra_linear_system_frequency_response, handle(), omega.data(), omega.size());
    }
    Result statistic(Text kind, const Variables &excitation, Input values = {}) const {
        return Result::of(fesra_linear_system_statistic, handle(), kind, excitation.handle(), values.data(),
                          values.size());
    }
};

} // namespace fesra

#endif
