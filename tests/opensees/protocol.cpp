// Calls that OpenSees can make but no script can ask for. It runs inside the host, whose domain holds a 2D column.
#include <fesra/opensees.hpp>

#include "../../examples/cpp/own_law.hpp"
#include "../cpp/expect.hpp"

namespace {

namespace adapters = fesra::opensees;

void derivatives_are_provisional_until_the_commit() {
    adapters::Material original(1, own_steel().material({200e3, 400, 0.02}));
    const std::unique_ptr<UniaxialMaterial> steel(original.getCopy());
    const auto step = [&](double strain, double dstrain) {
        EXPECT(steel->setTrialStrain(strain, 0) == 0 && steel->commitSensitivity(dstrain, 0, 1) == 0);
    };
    step(0.01, 1);
    EXPECT(steel->getStressSensitivity(0, true) == 0 && near(steel->getStressSensitivity(0, false), 4e3));
    steel->commitState();
    step(0.02, 5);
    steel->revertToLastCommit();
    EXPECT(near(steel->getStress(), 432) && steel->getStrainSensitivity(0) == 1 && original.getStress() == 0);
    steel->setTrialStrain(0.009, 0);
    EXPECT(near(steel->getStressSensitivity(0, true), -0.98 * 200e3) && steel->getStressSensitivity(4, true) == 0);
    EXPECT(std::isnan(steel->getStressSensitivity(0, false)) && std::isnan(steel->getStressSensitivity(-1, true)));
}

void a_laws_exception_stays_out_of_the_host() {
    const auto brittle = [](auto strain, const auto &, const auto &p, auto &) {
        return strain > 1 ? throw 7 : p[0] * strain;
    };
    adapters::Material bar(1, fesra::Law::with_duals<1, 0>("brittle", "E", "", brittle).material({3}));
    EXPECT(bar.setTrialStrain(2, 0) == -1 && bar.setTrialStrain(2, 0) == -1 && bar.commitState() == -1);
    EXPECT(bar.revertToLastCommit() == 0 && bar.setTrialStrain(0.5, 0) == 0 && bar.getStress() == 1.5);
    REFUSED(FESRA_WRONG_SIZE, "section", adapters::Section(1, bar.part()));
}

void a_ground_motions_derivative_acts_on_the_mass() {
    Domain &domain = *OPS_GetDomain();
    const auto elastic = fesra::Part::material("elastic", {1});
    adapters::Element beam(9, domain, "displacement_beam_2d", {1, 2}, {6},
                           fesra::Part::section("uncoupled_2d", {}, {elastic, elastic}));
    for (const int tag : {1, 2}) {
        domain.getNode(tag)->setNumColR(1);
        domain.getNode(tag)->setR(0, 0, 1);
    }
    double derivative = 5;
    beam.addInertiaLoadSensitivityToUnbalance(Vector(&derivative, 1), true);
    EXPECT(near(beam.getResistingForceSensitivity(0)[3], 15) && near(beam.getResistingForceSensitivity(0)[0], 15));
    EXPECT(beam.commitSensitivity(0, 2) == 0 && beam.getResistingForceSensitivity(1)[3] == 0);
}

} // namespace

extern "C" int run() {
    derivatives_are_provisional_until_the_commit();
    a_laws_exception_stays_out_of_the_host();
    a_ground_motions_derivative_acts_on_the_mass();
    return 0;
}
