// A host's own uniaxial law.
#ifndef FESRA_LAW_HPP
#define FESRA_LAW_HPP

#include <cstring>

#include "dual.hpp"
#include "part.hpp"

namespace fesra {

/// One step of a law, as a pure function. It is copied, and the copy lives as long as any part made of it.
/// `parameters` and `history` list names, as in "E fy b". The step's `history` comes as a copy of `old`.
/// A step with no solution returns a stress of NaN, which asks the host for a smaller one.
class Law : public detail::Owner<fesra_law, fesra_law_free> {
public:
    /// From a template, with P parameters and H history variables. Dual numbers give the tangent and the Jacobian:
    ///     T step(T strain, const std::array<T, H> &old, const std::array<T, P> &parameters, std::array<T, H> &history)
    template <size_t P, size_t H, class Step>
    static Law with_duals(Text name, Text parameters, Text history, Step step) {
        if (words(parameters) != P || words(history) != H)
            throw Error(FESRA_WRONG_SIZE, "the law names " + std::to_string(words(parameters)) + " parameters and " +
                                              std::to_string(words(history)) + " history variables, but was made as <" +
                                              std::to_string(P) + ", " + std::to_string(H) + ">; make them agree");
        return with_jacobian(name, parameters, history,
                             [step = std::move(step)](double strain, Input old, Input p, Output next, Output jacobian) {
                                 return jacobian.empty() ? run<1, P, H>(step, strain, old, p, next, jacobian)
                                                         : run<1 + H + P, P, H>(step, strain, old, p, next, jacobian);
                             });
    }

    /// From a step in plain doubles. Its derivatives come from differences, and are approximate:
    ///     Response step(double strain, Input old, Input parameters, Output history)
    template <class Step> static Law with_differences(Text name, Text parameters, Text history, Step step) {
        return Law(name, parameters, history, "differences",
                   [step = std::move(step)](double strain, Input old, Input p, Output next, Output) {
                       return step(strain, old, p, next);
                   });
    }

    /// From a step that fills in d (stress, history) / d (strain, old, parameters) where `jacobian` is not empty:
    ///     Response step(double strain, Input old, Input parameters, Output history, Output jacobian)
    template <class Step> static Law with_jacobian(Text name, Text parameters, Text history, Step step) {
        return Law(name, parameters, history, "exact", std::move(step));
    }

    Part material(Input parameters) const {
        return Part(fesra_law_material, handle(), parameters.data(), parameters.size());
    }

private:
    template <class Step> struct Callback {
        const Step step;
        size_t parameters, history;

        static int32_t run(void *user, const double *strain, const double *old, const double *p, double *stress,
                           double *tangent, double *next, double *jacobian) noexcept {
            return detail::shield([&] {
                const Callback &own = *static_cast<const Callback *>(user);
                const size_t h = own.history, entries = jacobian ? (1 + h) * (1 + h + own.parameters) : 0;
                const Response response = own.step(*strain, Input(old, h), Input(p, own.parameters), Output(next, h),
                                                   Output(jacobian, entries));
                *stress = response.stress;
                *tangent = response.tangent;
                return 0;
            });
        }
        static void release(void *user) noexcept { delete static_cast<Callback *>(user); }
    };

    template <class Step> Law(Text name, Text parameters, Text history, const char *jacobian, Step step) {
        using Own = Callback<Step>;
        std::unique_ptr<Own> own(new Own{std::move(step), words(parameters), words(history)});
        make(fesra_law_new, name, parameters, history, jacobian, &Own::run, own.get(), &Own::release);
        static_cast<void>(own.release());
    }

    static size_t words(const char *list) {
        const char *const gaps = " ,";
        size_t count = 0;
        for (; list && *(list += std::strspn(list, gaps)); list += std::strcspn(list, gaps)) count++;
        return count;
    }

    /// The step, with slopes along the first N of (strain, old, parameters).
    template <size_t N, size_t P, size_t H, class Step>
    static Response run(const Step &step, double strain, Input old, Input parameters, Output next, Output jacobian) {
        size_t input = 0;
        const auto lift = [&input](double number) {
            Dual<N> x(number);
            if (input < N) x.slope[input++] = 1;
            return x;
        };
        const Dual<N> x = lift(strain);
        std::array<Dual<N>, H> before;
        std::array<Dual<N>, P> p;
        for (size_t i = 0; i != H; i++) before[i] = lift(old[i]);
        for (size_t i = 0; i != P; i++) p[i] = lift(parameters[i]);
        std::array<Dual<N>, H> after = before;
        const Dual<N> stress = step(x, std::as_const(before), std::as_const(p), after);
        for (size_t row = 0; row <= H; row++) {
            const Dual<N> &out = row == 0 ? stress : after[row - 1];
            if (row > 0) next[row - 1] = out.value;
            for (size_t column = 0; column < N && !jacobian.empty(); column++)
                jacobian[row + (1 + H) * column] = out.slope[column];
        }
        return {stress.value, stress.slope[0]};
    }
};

} // namespace fesra

#endif
