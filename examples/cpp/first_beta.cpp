// A normal resistance against a normal load. By hand, beta = (300 - 200) / sqrt(30^2 + 40^2).
#include <iostream>

#include <fesra.hpp>

int main() {
    fesra::Variables variables;
    variables.add("resistance", "normal", {300, 30});
    variables.add("load", "normal", {200, 40});
    const auto result = fesra::Analysis("form", variables).run([](fesra::Input x, fesra::Output gradient) {
        if (!gradient.empty()) gradient[0] = 1, gradient[1] = -1;
        return x[0] - x[1];
    });
    std::cout << "beta = " << result.scalar("beta") << '\n';
}
