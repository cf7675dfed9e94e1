// How the stress of yielded steel depends on fy. By hand it is 1 - b.
#include <iostream>

#include <fesra.hpp>

int main() {
    auto steel = fesra::Part::material("bilinear", {200e3, 400, 0.02}); // E, fy, b
    steel.set_gradients(1);
    steel.seed(0, "fy");
    const double stress = steel.trial(0.01).stress;
    const double slope = steel.unconditional({0.0})[0]; // the strain does not depend on fy
    steel.commit();
    std::cout << "stress = " << stress << ", d stress / d fy = " << slope << '\n';
}
