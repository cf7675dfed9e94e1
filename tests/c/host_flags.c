/* The host's floating-point flags come back as they were: none is raised by a call, and none is cleared. */
#include <fenv.h>

#include "check.h"

static int host_flags;

/* g = x[0] - *user. It finds the host's flags, and none of the library's. */
static int32_t above(void *user, const double *x, size_t n, double *values, size_t m, double *gradient) {
    CHECK(fetestexcept(FE_ALL_EXCEPT) == host_flags && n == 2 && m == 1);
    values[0] = x[0] - *(double *)user;
    if (gradient) gradient[0] = 1.0;
    return 0;
}

#define KEEPS(call) CHECK((call) && fetestexcept(FE_ALL_EXCEPT) == host_flags)

static void with_flags(int flags) {
    static const double unit[] = {1.0, 1.0}, cut[] = {0.0, 1.0, 0.0, 1e300}, steel[] = {200e3, 400.0, 0.02};
    static const double strain = 0.0123, huge = 1e308;
    static double level = 1e-3, never = -1.0, stress, tangent;
    fesra_variables *variables;
    fesra_analysis *analysis;
    fesra_part *point;

    CHECK(feclearexcept(FE_ALL_EXCEPT) == 0 && feraiseexcept(flags) == 0);
    host_flags = fetestexcept(FE_ALL_EXCEPT);
    KEEPS(fesra_material_new("bilinear", steel, 3, &point) == FESRA_OK);
    KEEPS(fesra_part_trial(point, &strain, 1, &stress, &tangent) == FESRA_OK);
    KEEPS(fesra_part_trial(point, &huge, 1, &stress, &tangent) != FESRA_OK);
    KEEPS(fesra_variables_new(&variables) == FESRA_OK);
    KEEPS(fesra_variables_add(variables, "a", "gamma", unit, 2) == FESRA_OK);
    KEEPS(fesra_variables_add(variables, "b", "truncated_normal", cut, 4) == FESRA_OK);
    KEEPS(fesra_variables_correlate(variables, 0, 1, 0.5) == FESRA_OK);
    KEEPS(fesra_analysis_new("form", variables, &analysis) == FESRA_OK);
    KEEPS(fesra_analysis_run(analysis, above, &never) != FESRA_OK);
    KEEPS(fesra_analysis_run(analysis, above, &level) == FESRA_OK);
    fesra_analysis_free(analysis);
    fesra_variables_free(variables);
    fesra_part_free(point);
}

int main(void) {
    with_flags(0);
    with_flags(FE_INVALID | FE_DIVBYZERO);
    with_flags(FE_INEXACT);
    return 0;
}
