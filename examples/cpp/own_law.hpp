// A host's own bilinear steel, written once for any type of number and with no derivative code.
#ifndef OWN_LAW_HPP
#define OWN_LAW_HPP

#include <fesra.hpp>

struct Bilinear {
    template <class T>
    T operator()(T strain, const std::array<T, 1> &old, const std::array<T, 3> &p, std::array<T, 1> &history) const {
        using std::abs, std::copysign;
        const auto &[E, fy, b] = p;
        const T trial = E * (strain - old[0]), centre = b * E * strain, radius = (1 - b) * fy;
        if (abs(trial - centre) <= radius) return trial;
        const T stress = centre + copysign(radius, trial - centre);
        history[0] = strain - stress / E;
        return stress;
    }
};

inline fesra::Law own_steel() { return fesra::Law::with_duals<3, 1>("steel", "E fy b", "plastic_strain", Bilinear{}); }

#endif
