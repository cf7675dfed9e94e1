/* TELM by ask and tell, a threshold that fails, and the statistics, for the response tanh(z) of a linear z. */
#include "check.h"

enum { STEPS = 80 };

/* z has unit variance under pulses of unit variance. */
static int32_t respond(void *user, const double *x, size_t n, double *value, size_t m, double *gradient) {
    double z = 0;
    (void)user, (void)m;
    for (size_t i = 0; i < n; i++) z = 0.8 * z + 0.6 * x[i];
    *value = tanh(z);
    for (size_t i = 0; gradient && i < n; i++) gradient[i] = 0.6 * pow(0.8, (double)(n - 1 - i)) / pow(cosh(z), 2);
    return 0;
}

int main(void) {
    const double white[] = {STEPS, 0.5, 0.25 / acos(-1)}, thresholds[] = {0.9, 3, -0.5}, twice = 2;
    double x[STEPS], gradient[STEPS], value, called[3], told[3], irf[3 * STEPS], variance;
    fesra_variables *noise;
    fesra_analysis *telm;
    fesra_result *systems, *found;
    size_t count, shape[2];
    int32_t wanted;
    fesra_status status;

    OK(fesra_variables_new(&noise));
    FAILS(fesra_variables_add_process(noise, "f", "white_noise", (double[]){STEPS, 0, 1}, 3), FESRA_INVALID_VALUE, "dt");
    FAILS(fesra_variables_add_process(noise, "f", NULL, white, 3), FESRA_NULL_ARGUMENT, "kind");
    OK(fesra_variables_add_process(noise, "f", "white_noise", white, 3));
    OK(fesra_analysis_new("telm", noise, &telm));
    FAILS(fesra_analysis_set(telm, "thresholds", NULL, 0), FESRA_WRONG_SIZE, "empty");
    FAILS(fesra_analysis_run(telm, respond, NULL), FESRA_WRONG_SIZE, "thresholds");
    OK(fesra_analysis_set(telm, "thresholds", thresholds, 3));
    FAILS(fesra_analysis_run(telm, respond, NULL), FESRA_NOT_CONVERGED, "cannot reach");
    OK(fesra_analysis_result(telm, &systems));
    OK(fesra_result_get(systems, "beta", called, 3, NULL));
    fesra_result_free(systems);

    OK(fesra_analysis_reset(telm));
    while ((status = fesra_analysis_ask(telm, &count, &wanted)) == FESRA_OK && count > 0) {
        OK(fesra_analysis_points(telm, x, STEPS));
        respond(NULL, x, STEPS, &value, 1, wanted ? gradient : NULL);
        OK(fesra_analysis_tell(telm, STEPS, 1, 1, &value, gradient, NULL));
    }
    CHECK(status == FESRA_NOT_CONVERGED);
    OK(fesra_analysis_result(telm, &systems));
    OK(fesra_result_get(systems, "beta", told, 3, NULL));
    CHECK(told[0] == called[0] && isnan(told[1]) && told[2] == called[2]);
    CLOSE(told[0], atanh(0.9), 1e-5);
    OK(fesra_result_shape(systems, "irf", shape, 2, NULL));
    OK(fesra_result_get(systems, "irf", irf, 3 * STEPS, NULL));
    CHECK(shape[0] == STEPS && shape[1] == 3);
    CLOSE(irf[2 * STEPS + 1], 0.5 / atanh(0.5) * 0.6 * 0.8 / 0.5, 1e-5);

    OK(fesra_variables_modify_process(noise, "f", "envelope", &twice, 1));
    OK(fesra_statistic("stationary", systems, noise, thresholds, 1, &found));
    OK(fesra_result_get(found, "variance", &variance, 1, NULL));
    CLOSE(variance, pow(2 * 0.9 / atanh(0.9), 2), 1e-5);
    FAILS(fesra_statistic("stationary", found, noise, thresholds, 1, &found), FESRA_INVALID_VALUE, "telm");
    FAILS(fesra_statistic("stationary", systems, NULL, thresholds, 1, &found), FESRA_NULL_ARGUMENT, "excitation");
    FAILS(fesra_statistic("peaks", systems, noise, NULL, 0, &found), FESRA_UNKNOWN_NAME, "series");

    fesra_result_free(found);
    fesra_result_free(systems);
    fesra_analysis_free(telm);
    fesra_variables_free(noise);
    return 0;
}
