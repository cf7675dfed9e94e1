// Any law as a UniaxialMaterial.
#ifndef FESRA_OPENSEES_MATERIAL_HPP
#define FESRA_OPENSEES_MATERIAL_HPP

#include "adapter.hpp"

namespace fesra::opensees {

class Material : public detail::Adapter<::UniaxialMaterial> {
public:
    /// `point` is a material point, of a built-in law or of your own.
    Material(int tag, Part point) : Adapter(tag, std::move(point)) {
        if (stepper_.size() != 1)
            throw Error(FESRA_WRONG_SIZE, "a UniaxialMaterial needs a material point; this is a section or an element");
    }
    Material(const Material &other) : Adapter(other) {}

    using ::UniaxialMaterial::getCopy;
    using ::UniaxialMaterial::setTrialStrain;
    ::UniaxialMaterial *getCopy() override { return copy_of(*this); }
    int setTrialStrain(double strain, double /* rate */) override {
        return detail::guarded([&] { stepper_.trial({strain}); });
    }
    double getStrain() override { return stepper_.deformation()[0]; }
    double getStress() override { return stepper_.force()[0]; }
    double getTangent() override { return stepper_.tangent()[0]; }
    double getInitialTangent() override {
        return number([&] { return stepper_.matrix("initial_stiffness")[0]; });
    }

    double getStressSensitivity(int gradient, bool conditional) override {
        return number([&] { return force_derivative(gradient, conditional)[0]; });
    }
    int commitSensitivity(double dstrain, int gradient, int count) override {
        return detail::guarded([&] { stepper_.give(select(gradient), detail::index(count), {dstrain}); });
    }
    double getStrainSensitivity(int gradient) override {
        return number([&] { return stepper_.deformation_derivative(detail::index(gradient))[0]; });
    }
    double getInitialTangentSensitivity(int gradient) override {
        return number([&] { return stepper_.matrix_derivative("initial_stiffness", select(gradient))[0]; });
    }
    double getTangentSensitivity(int) override {
        return number([]() -> double { detail::refuse_tangent_derivative(); });
    }
    // A law has neither viscosity nor mass.
    double getDampTangentSensitivity(int) override { return 0; }
    double getRhoSensitivity(int) override { return 0; }

    ::Response *setResponse(const char **argv, int argc, ::OPS_Stream &stream) override {
        if (::Response *usual = ::UniaxialMaterial::setResponse(argv, argc, stream)) return usual;
        const int id = watch(argv, argc);
        return id < 0 ? nullptr : new ::MaterialResponse(this, id, 0.0);
    }
    int getResponse(int id, ::Information &information) override { return respond(id, information); }

private:
    template <class Compute> static double number(Compute &&compute) {
        double found = detail::refused;
        detail::guarded([&] { found = compute(); });
        return found;
    }
};

} // namespace fesra::opensees

#endif
