/* The demo's frame by four methods, with the finite element analyses that each took. */
#include "steel_frame_problem.h"

static fesra_status estimate(const fesra_variables *variables, const char *method, const char *name,
                             const char *option, double value) {
    static frame host;
    fesra_analysis *analysis = NULL;
    fesra_result *result = NULL;
    double pf, runs, gradients, cov = 0;
    const int failed = fesra_analysis_new(method, variables, &analysis) || fesra_analysis_set(analysis, option, &value, 1) ||
                       fesra_analysis_run(analysis, limit_state, &host) || fesra_analysis_result(analysis, &result) ||
                       fesra_result_get(result, name, &pf, 1, NULL) || fesra_result_get(result, "evaluations", &runs, 1, NULL) ||
                       fesra_result_get(result, "gradient_evaluations", &gradients, 1, NULL);
    if (failed) fprintf(stderr, "%s\n", fesra_last_error());
    if (!failed) {
        printf("%-20s pf = %.5f in %4.0f runs, %2.0f with gradients", method, pf, runs, gradients);
        if (fesra_result_get(result, "cov", &cov, 1, NULL) == FESRA_OK) printf("; cov %.3f", cov);
        printf("\n");
    }
    fesra_result_free(result);
    fesra_analysis_free(analysis);
    return failed;
}

int main(void) {
    fesra_variables *variables = NULL;
    const int failed = fesra_variables_new(&variables) || describe(variables) ||
                       estimate(variables, "form", "pf", "starts", 1) ||
                       estimate(variables, "sorm", "pf_breitung", "curvatures", 10) ||
                       estimate(variables, "importance_sampling", "pf", "target_cov", 0.05) ||
                       estimate(variables, "dp_rs_sim", "pf", "target_cov", 0.01);
    fesra_variables_free(variables);
    return failed;
}
