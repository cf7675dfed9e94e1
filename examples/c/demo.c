/* FORM on the frame of steel_frame.h: how likely is its roof to drift more than 3% of its height? */
#include <time.h>

#include "steel_frame_problem.h"

enum { SHOWN = 25 };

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
