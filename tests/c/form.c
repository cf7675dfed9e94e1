/* FORM through the C interface. For lognormal R and S, g = R - S has an exact reliability index. */
#include "check.h"

/* `user` holds the status to return. */
static int32_t margin(void *user, const double *x, size_t n, double *values, size_t m, double *gradient) {
    CHECK(n == 2 && m == 1);
    values[0] = x[0] - x[1];
    if (gradient) {
        gradient[0] = 1.0;
        gradient[1] = -1.0;
    }
    return *(int32_t *)user;
}

/* A result of one number, or NaN where the analysis has no such result. */
static double scalar(const fesra_analysis *analysis, const char *name) {
    fesra_result *result;
    double value = NAN;
    OK(fesra_analysis_result(analysis, &result));
    fesra_result_get(result, name, &value, 1, NULL);
    fesra_result_free(result);
    return value;
}

static void ask_and_tell(fesra_analysis *analysis) {
    const int32_t stop[] = {-1, -1};
    double x[4], values[2] = {0, 0}, gradients[4] = {0, 0, 0, 0};
    int32_t wanted, statuses[2], fine = 0;
    size_t n, m, count, k;

    OK(fesra_analysis_size(analysis, &n, &m));
    FAILS(fesra_analysis_tell(analysis, n, m, 1, values, gradients, NULL), FESRA_OUT_OF_ORDER, "ask first");
    for (;;) {
        OK(fesra_analysis_ask(analysis, &count, &wanted));
        if (count == 0) return;
        FAILS(fesra_analysis_points(analysis, x, 1), FESRA_WRONG_SIZE, "capacity");
        OK(fesra_analysis_points(analysis, x, 4));
        for (k = 0; k < count; k++)
            statuses[k] = margin(&fine, x + k * n, n, values + k, m, wanted ? gradients + k * n : NULL);
        FAILS(fesra_analysis_tell(analysis, n, m, count + 1, values, gradients, NULL), FESRA_WRONG_SIZE, "count");
        FAILS(fesra_analysis_tell(analysis, n, m, count, NULL, gradients, NULL), FESRA_NULL_ARGUMENT, "values");
        FAILS(fesra_analysis_tell(analysis, n, m, count, values, gradients, stop), FESRA_CANCELLED, "stops");
        if (wanted)
            FAILS(fesra_analysis_tell(analysis, n, m, count, values, NULL, NULL), FESRA_NULL_ARGUMENT, "gradients");
        OK(fesra_analysis_tell(analysis, n, m, count, values, wanted ? gradients : NULL, statuses));
    }
}

int main(void) {
    const double resistance[] = {300.0, 30.0}, load[] = {150.0, 45.0}, one = 1.0;
    const double exact = log(2.0 * sqrt(1.09 / 1.01)) / sqrt(log(1.09 * 1.01));
    int32_t fine = 0, fails = 7, stops = -1, wanted;
    fesra_variables *variables;
    fesra_analysis *analysis;
    double beta, calls;
    size_t count;

    OK(fesra_variables_new(&variables));
    OK(fesra_variables_add(variables, "R", "lognormal", resistance, 2));
    OK(fesra_variables_add(variables, "S", "lognormal", load, 2));
    FAILS(fesra_analysis_new("from", variables, &analysis), FESRA_UNKNOWN_NAME, "form");
    FAILS(fesra_analysis_new("form", NULL, &analysis), FESRA_NULL_ARGUMENT, "variables");
    OK(fesra_analysis_new("form", variables, &analysis));
    fesra_variables_free(variables);

    FAILS(fesra_analysis_run(analysis, NULL, NULL), FESRA_NULL_ARGUMENT, "evaluator");
    FAILS(fesra_analysis_run(analysis, margin, &fails), FESRA_HOST_FAILED, "returned 7");
    FAILS(fesra_analysis_ask(analysis, &count, &wanted), FESRA_HOST_FAILED, "returned 7");
    CHECK(isnan(scalar(analysis, "beta")) && scalar(analysis, "converged") == 0.0);
    FAILS(fesra_analysis_run(analysis, margin, &stops), FESRA_CANCELLED, "returned -1");
    OK(fesra_analysis_run(analysis, margin, &fine));
    beta = scalar(analysis, "beta");
    calls = scalar(analysis, "evaluations");
    CLOSE(beta, exact, 1e-6);
    CLOSE(scalar(analysis, "pf"), 0.5 * erfc(exact / sqrt(2.0)), 1e-5);

    OK(fesra_analysis_reset(analysis));
    ask_and_tell(analysis);
    CHECK(scalar(analysis, "beta") == beta && scalar(analysis, "evaluations") == calls);

    OK(fesra_analysis_set(analysis, "differences", &one, 1));
    ask_and_tell(analysis);
    CLOSE(scalar(analysis, "beta"), exact, 1e-6);
    CHECK(scalar(analysis, "gradient_evaluations") == 0.0);

    fesra_analysis_free(analysis);
    fesra_analysis_free(NULL);
    return 0;
}
