// TELM on the Bouc-Wen oscillator of ../c/telm_host.c. One adjoint pass gives the gradient for all 600 ordinates.
#include <cstdio>

#include <fesra.hpp>

constexpr int STEPS = 600;
constexpr double DT = 0.02, MASS = 3e5, DAMPING = 1.5e5, SIGMA = 0.29959938268055;

class Oscillator {
public:
    /// The last displacement, or NaN where Newton's method fails.
    double operator()(fesra::Input ground, fesra::Output gradient) {
        spring_.reset();
        spring_.record(!gradient.empty());
        double u = 0, v = 0, a = 0;
        for (const double shaking : ground) {
            const double before = u;
            rule_.predict({u}, {&v, 1}, {&a, 1});
            rule_.correct({u}, {&v, 1}, {&a, 1});
            for (int iteration = 0;; iteration++) {
                const auto [force, tangent] = spring_.trial(u);
                const double change = -(MASS * (a + shaking) + DAMPING * v + force) / (inertia_ + tangent);
                if (std::abs(change) <= 1e-13 * (std::abs(u) + std::abs(before))) break;
                if (iteration == 50) return NAN;
                u += change;
                rule_.correct({change}, {&v, 1}, {&a, 1});
            }
            spring_.commit();
        }
        if (!gradient.empty()) play_back(gradient);
        return u;
    }

private:
    /// u, v and a now say how the last displacement depends on each.
    void play_back(fesra::Output gradient) {
        double u = 1, v = 0, a = 0;
        spring_.adjoint_start(STEPS);
        for (int step = STEPS - 1; step >= 0; step--) {
            double later, tangent;
            spring_.adjoint_deformation({&later, 1}, {&tangent, 1});
            rule_.adjoint_correct({&u, 1}, {v}, {a});
            const double weight = -(u + later) / (inertia_ + tangent);
            spring_.adjoint_force({weight});
            gradient[step] = MASS * weight;
            v += DAMPING * weight;
            a += MASS * weight;
            rule_.adjoint_predict({&u, 1}, {&v, 1}, {&a, 1});
        }
    }

    fesra::Part spring_ = fesra::Part::material("bouc_wen", {2.1e7, 0.1, 1, 0.5 / SIGMA, 0.5 / SIGMA, 1});
    fesra::Newmark rule_{DT};
    double inertia_ = rule_.factors().mass * MASS + rule_.factors().damping * DAMPING;
};

int main() {
    fesra::Variables noise;
    noise.add_process("ground", "white_noise", {STEPS, DT, 1});
    const fesra::Vector thresholds = {0.5 * SIGMA, SIGMA, 2 * SIGMA, 3 * SIGMA};
    fesra::Analysis telm("telm", noise);
    telm.set("thresholds", thresholds);
    const fesra::Vector beta = telm.run(Oscillator()).get("beta");
    std::puts("threshold     beta");
    for (size_t k = 0; k < beta.size(); k++) std::printf("%9.4f %8.4f\n", thresholds[k], beta[k]);
}
