/* FORM on the frame of steel_frame.h: how likely is its roof to drift more than 3% of its height? */
#include <time.h>

#include "steel_frame.h"

enum { SHOWN = 25 };

/* What FORM calls: g = 0.36 m - drift, and its gradient. Above 0 means that the analysis failed at x. */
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

static fesra_status report(const fesra_result *result, const fesra_variables *variables, double seconds) {
    double beta, pf, analyses, gamma[VARIABLES];
    TRY(fesra_result_get(result, "beta", &beta, 1, NULL));
    TRY(fesra_result_get(result, "pf", &pf, 1, NULL));
    TRY(fesra_result_get(result, "evaluations", &analyses, 1, NULL));
    TRY(fesra_result_get(result, "gamma", gamma, VARIABLES, NULL));
    printf("beta = %.4f\npf = %.5f\nanalyses = %.0f\ntime = %.2f s\n", beta, pf, analyses, seconds);
    printf("\nThe %d most important of %d variables, by gamma:\n", SHOWN, VARIABLES);
    for (int rank = 1; rank <= SHOWN; rank++) {
        size_t top = 0;
        const char *name;
        for (size_t i = 1; i < VARIABLES; i++)
            if (fabs(gamma[i]) > fabs(gamma[top])) top = i;
        TRY(fesra_variables_name(variables, top, &name));
        printf("%4d  %-5s %8.4f\n", rank, name, gamma[top]);
        gamma[top] = 0;
    }
    return FESRA_OK;
}

int main(void) {
    static frame host;
    fesra_variables *variables = NULL;
    fesra_analysis *form = NULL;
    fesra_result *result = NULL;
    const clock_t start = clock();

    const int failed = fesra_variables_new(&variables) || describe(variables) ||
                       fesra_analysis_new("form", variables, &form) || fesra_analysis_run(form, limit_state, &host) ||
                       fesra_analysis_result(form, &result) ||
                       report(result, variables, (double)(clock() - start) / CLOCKS_PER_SEC);
    if (failed) fprintf(stderr, "%s\n", fesra_last_error());

    fesra_result_free(result);
    fesra_analysis_free(form);
    fesra_variables_free(variables);
    return failed;
}
