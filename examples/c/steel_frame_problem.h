/* The reliability problem of the frame of steel_frame.h: does its roof drift more than 3% of its height? */
#ifndef STEEL_FRAME_PROBLEM_H
#define STEEL_FRAME_PROBLEM_H

#include "steel_frame.h"

/* What an analysis calls: g = 0.36 m - drift, and its gradient. Above 0 means that the analysis failed at x. */
static int32_t limit_state(void *user, const double *x, size_t n, double *g, size_t m, double *gradient) {
    frame *f = user;
    (void)m;
    if (analyse(f, x, gradient != NULL) != FESRA_OK) return 1;
    *g = 0.36 - f->drift[STEPS - 1];
    for (size_t i = 0; gradient && i < n; i++) gradient[i] = -f->drift_gradient[STEPS - 1][i];
    return 0;
}

/* E, fy and b are lognormal, and correlated between members; dimensions and coordinates are normal. */
static fesra_status describe(fesra_variables *variables) {
    static const double cov[PROPERTIES] = {0.05, 0.1, 0.1, 0.02, 0.02, 0.02, 0.02};
    for (int i = 0; i < VARIABLES; i++) {
        const int is_material = i < 3 * MEMBERS, joint = (i - X) % JOINTS;
        double moments[2] = {nominal(i), 0};
        char name[16];
        if (i < X) {
            snprintf(name, sizeof name, "%s%d", PROPERTY[i / MEMBERS], i % MEMBERS);
            moments[1] = cov[i / MEMBERS] * moments[0];
        } else {
            snprintf(name, sizeof name, "%s%d", i < Y ? "x" : "y", joint);
            moments[1] = i < Y ? 0.01 + 0.005 * (joint % 4) : 0.01;
        }
        TRY(fesra_variables_add(variables, name, is_material ? "lognormal" : "normal", moments, 2));
        for (int j = i - i % MEMBERS; is_material && j < i; j++) TRY(fesra_variables_correlate(variables, i, j, 0.6));
    }
    return FESRA_OK;
}

#endif
