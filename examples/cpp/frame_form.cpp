// FORM on the frame of steel_frame.hpp: how likely is its roof to drift more than 0.36 m?
#include <iostream>

#include "steel_frame.hpp"

int main() try {
    const fesra::Vector means = nominal();
    fesra::Variables variables;
    for (int i = 0; i < VARIABLES; i++) {
        if (i < 3 * MEMBERS) {
            variables.add(variable_name(i), "lognormal", {means[i], (i < MEMBERS ? 0.05 : 0.1) * means[i]});
            for (int j = i - i % MEMBERS; j < i; j++) variables.correlate(i, j, 0.6);
        } else {
            const double sd = i < X ? 0.02 * means[i] : i < Y ? 0.01 + 0.005 * ((i - X) % 4) : 0.01;
            variables.add(variable_name(i), "normal", {means[i], sd});
        }
    }

    const auto result =
        fesra::Analysis("form", variables).run([](fesra::Input x, fesra::Output g, fesra::Output gradient) {
            Frame frame(x, !gradient.empty());
            for (int step = 0; step < STEPS; step++)
                if (!frame.advance()) return false; // The search backs off.
            g[0] = 0.36 - frame.drift();
            for (size_t i = 0; i < gradient.size(); i++) gradient[i] = -frame.drift_gradient()[i];
            return true;
        });
    std::cout << "beta = " << result.scalar("beta") << '\n';
} catch (const fesra::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
