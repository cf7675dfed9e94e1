/* A host that traps on invalid operations, division by zero and overflow survives FORM's work with
 * infinities, and has its traps back in each callback and after each call. Only glibc can switch them on. */
#define _GNU_SOURCE
#include <fenv.h>

#include "check.h"

#ifdef __GLIBC__
#define ENABLE_TRAPS() feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#else
#define ENABLE_TRAPS() 0
#endif

/* On x86-64, fegetexcept would read the x87 unit, which doubles do not use. */
static unsigned enabled_traps(void) {
#if defined(__x86_64__)
    return ~__builtin_ia32_stmxcsr() & 0x1f80;
#elif defined(__GLIBC__)
    return (unsigned)fegetexcept();
#else
    return 0;
#endif
}

static unsigned host_traps;

/* g = x[0] - *user. */
static int32_t above(void *user, const double *x, size_t n, double *values, size_t m, double *gradient) {
    CHECK(n == 2 && m == 1 && enabled_traps() == host_traps);
    values[0] = x[0] - *(double *)user;
    if (gradient) gradient[0] = 1.0;
    return 0;
}

int main(void) {
    const double unit[] = {1.0, 1.0}, cut[] = {0.0, 1.0, 0.0, 1e300};
    double level = 1e-3, never = -1.0, pf;
    fesra_variables *variables;
    fesra_analysis *analysis;
    fesra_result *result;

    (void)ENABLE_TRAPS();
    host_traps = enabled_traps();
    OK(fesra_variables_new(&variables));
    OK(fesra_variables_add(variables, "a", "gamma", unit, 2));
    OK(fesra_variables_add(variables, "b", "truncated_normal", cut, 4));
    OK(fesra_variables_correlate(variables, 0, 1, 0.5));
    OK(fesra_analysis_new("form", variables, &analysis));

    CHECK(fesra_analysis_run(analysis, above, &never) != FESRA_OK);
    OK(fesra_analysis_run(analysis, above, &level));
    OK(fesra_analysis_result(analysis, &result));
    OK(fesra_result_get(result, "pf", &pf, 1, NULL));
    CLOSE(pf, 1.0 - exp(-level), 1e-5);
    CHECK(enabled_traps() == host_traps);

    fesra_result_free(result);
    fesra_analysis_free(analysis);
    fesra_variables_free(variables);
    return 0;
}
