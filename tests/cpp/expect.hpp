// Checks for the C++ tests. One that fails prints its line and ends the program.
#ifndef EXPECT_HPP
#define EXPECT_HPP

#include <cstdio>
#include <cstdlib>

#include <fesra.hpp>

inline void expect(bool holds, int line, const std::string &detail = "") {
    if (holds) return;
    std::fprintf(stderr, "the check on line %d failed. %s\n", line, detail.c_str());
    std::exit(1);
}

inline bool near(double found, double expected, double tolerance = 1e-12) {
    return std::abs(found - expected) <= tolerance * std::abs(expected);
}

inline bool near(fesra::Input found, fesra::Input expected, double tolerance = 1e-12) {
    double scale = 0;
    for (const double x : expected) scale = std::max(scale, std::abs(x));
    return std::equal(found.begin(), found.end(), expected.begin(), expected.end(),
                      [&](double a, double b) { return std::abs(a - b) <= tolerance * scale; });
}

template <class Work> void expect_error(fesra_status status, const char *words, int line, Work work) {
    try {
        work();
    } catch (const fesra::Error &error) {
        const std::string message = error.what();
        return expect(error.status() == status && message.find(words) != std::string::npos, line, message);
    }
    expect(false, line, "Nothing was thrown.");
}

#define EXPECT(...) expect((__VA_ARGS__), __LINE__)
#define REFUSED(status, words, ...) expect_error(status, words, __LINE__, [&] { __VA_ARGS__; })

#endif
