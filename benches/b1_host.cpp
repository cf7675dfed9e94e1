// b1_host.c with the C++ host, whose steel may be a law of its own.
// Usage: b1_cpp response|ddm REPEATS [duals|differences]
#include <cstdio>
#include <ctime>

#include "../examples/cpp/own_law.hpp"
#include "../examples/cpp/steel_frame.hpp"

static fesra::Response plain_step(double strain, fesra::Input old, fesra::Input p, fesra::Output history) {
    std::array after{old[0]};
    const double stress = Bilinear{}(strain, {old[0]}, {p[0], p[1], p[2]}, after);
    history[0] = after[0];
    return {stress, after[0] == old[0] ? p[0] : p[2] * p[0]};
}

int main(int argc, char **argv) {
    const std::vector<std::string> words(argv, argv + argc);
    if (argc < 3) return std::fputs("usage: b1_cpp response|ddm REPEATS [duals|differences]\n", stderr), 2;
    const bool with_gradients = words[1] == "ddm";
    const fesra::Law law = words.back() == "differences"
                               ? fesra::Law::with_differences("steel", "E fy b", "plastic_strain", plain_step)
                               : own_steel();
    const auto steel = [&](fesra::Input p) { return argc > 3 ? law.material(p) : Frame::built_in(p); };

    double fastest = INFINITY, drift[2] = {}, slopes[2][VARIABLES] = {};
    for (int run = std::stoi(words[2]); run > 0; run--) {
        const std::clock_t start = std::clock();
        {
            Frame frame(nominal(), with_gradients, steel);
            for (int half : {0, 1}) {
                for (int step = 0; step < STEPS / 2; step++)
                    if (!frame.advance()) return std::fputs("a step did not converge\n", stderr), 1;
                drift[half] = frame.drift();
                if (with_gradients) std::copy_n(frame.drift_gradient().begin(), VARIABLES, slopes[half]);
            }
        }
        fastest = std::min(fastest, double(std::clock() - start) / CLOCKS_PER_SEC);
    }

    std::printf("{\"response\": [[%.17g, %.17g]], \"gradient\": {", drift[0], drift[1]);
    for (int i = 0; with_gradients && i < VARIABLES; i++)
        std::printf("%s\"%s\": [[%.17g, %.17g]]", i ? ", " : "", variable_name(i).c_str(), slopes[0][i], slopes[1][i]);
    std::printf("}, \"seconds\": %g}\n", fastest);
}
