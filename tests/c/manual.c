/* The manual's excerpts in C that belong to no example, each checked against a closed form. The excerpts leave out
 * the statuses, so what follows each of them fails if one of its calls has. */
#include "check.h"

static int32_t margin(void *user, const double *x, size_t n, double *g, size_t m, double *gradient) {
    (void)user, (void)n, (void)m;
    g[0] = x[0] - x[1];
    if (gradient) gradient[0] = 1, gradient[1] = -1;
    return 0; /* above 0: the analysis failed at x; below 0: stop */
}

static double take(fesra_result *result, const char *name) {
    double value;
    OK(fesra_result_get(result, name, &value, 1, NULL));
    fesra_result_free(result);
    return value;
}

static void form(const fesra_variables *variables) {
    fesra_analysis *analysis = NULL;
    fesra_result *result = NULL;
    double beta = 0;

    fesra_analysis_new("form", variables, &analysis);
    if (fesra_analysis_run(analysis, margin, NULL) != FESRA_OK) puts(fesra_last_error());
    fesra_analysis_result(analysis, &result);
    fesra_result_get(result, "beta", &beta, 1, NULL);

    CLOSE(beta, 2.0, 1e-9);
    fesra_result_free(result);
    OK(fesra_analysis_reset(analysis));
    enum { n = 2, MOST = 16 };
    double x[n * MOST], g[MOST], gradients[n * MOST];
    int32_t statuses[MOST], wants_gradients;
    size_t count;

    while (fesra_analysis_ask(analysis, &count, &wants_gradients) == FESRA_OK && count > 0) {
        if (fesra_analysis_points(analysis, x, n * MOST) != FESRA_OK) break;
        for (size_t k = 0; k < count; k++) statuses[k] = margin(NULL, x + n * k, n, g + k, 1, gradients + n * k);
        fesra_analysis_tell(analysis, n, 1, count, g, wants_gradients ? gradients : NULL, statuses);
    }

    OK(fesra_analysis_result(analysis, &result));
    CHECK(take(result, "beta") == beta);
    fesra_analysis_free(analysis);
}

static void gradient_check(const fesra_variables *variables) {
    fesra_analysis *analysis = NULL;
    fesra_result *result = NULL;
    const char *summary = NULL;

    fesra_analysis_new("gradient_check", variables, &analysis);
    fesra_analysis_run(analysis, margin, NULL);
    fesra_analysis_result(analysis, &result);
    fesra_result_text(result, "summary", &summary);

    CHECK(summary && *summary && take(result, "wrong") == 0);
    fesra_analysis_free(analysis);
}

static void random_inputs(void) {
    fesra_variables *variables;
    fesra_variables_new(&variables);
    fesra_variables_add(variables, "fy", "lognormal", (double[]){300e6, 30e6}, 2);
    fesra_variables_add(variables, "load", "gumbel", (double[]){150e3, 40e3}, 2);
    fesra_variables_correlate(variables, 0, 1, 0.3);

    fesra_variables_add_process(variables, "ground", "kanai_tajimi", (double[]){1000, 0.02, 0.03, 15.7, 0.6}, 5);
    fesra_variables_modify_process(variables, "ground", "amin_ang", (double[]){0, 2, 10, 0.5}, 4);
    fesra_variables_modify_process(variables, "ground", "add_filter", (double[]){6, 0.3, 0.5}, 3);
    fesra_variables_modify_process(variables, "ground", "gamma", (double[]){0.4, 2, 0.5, 5}, 4);

    /* At 4 s the first filter is stationary and the second has not begun; at 10 s it adds to the first. */
    const double stationary = sqrt(acos(-1) * 0.03 * 15.7 * (1 + 4 * 0.6 * 0.6) / (2 * 0.6));
    double rho, mean, early, late;
    OK(fesra_variables_normal_correlation(variables, 0, 1, &rho));
    OK(fesra_variables_moments(variables, 2 + 199, &mean, &early));
    OK(fesra_variables_moments(variables, 2 + 499, &mean, &late));
    CHECK(rho > 0.3 && rho < 0.32 && late > 1.05 * early);
    CLOSE(early, stationary, 0.02);
    fesra_variables_free(variables);
}

/* A linear system of the first order: x' + 2 x = the excitation. */
static int32_t respond(void *user, const double *x, size_t n, double *last, size_t m, double *gradient) {
    (void)user, (void)m;
    *last = 0;
    for (size_t i = 0; i < n; i++) {
        const double weight = 0.02 * exp(-2 * 0.02 * (double)(n - 1 - i));
        *last += weight * x[i];
        if (gradient) gradient[i] = weight;
    }
    return 0;
}

static void linearise(void) {
    fesra_variables *noise, *quake;
    fesra_analysis *telm = NULL;
    fesra_result *systems = NULL, *passage = NULL;
    void *host = NULL;
    OK(fesra_variables_new(&noise));
    OK(fesra_variables_new(&quake));
    OK(fesra_variables_add_process(quake, "ground", "white_noise", (double[]){100, 0.02, 0.02}, 3));

    fesra_variables_add_process(noise, "ground", "white_noise", (double[]){600, 0.02, 1}, 3);
    fesra_analysis_new("telm", noise, &telm);
    fesra_analysis_set(telm, "thresholds", (double[]){0.3, 0.6, -0.6}, 3);
    fesra_analysis_run(telm, respond, host);
    fesra_analysis_result(telm, &systems);
    fesra_statistic("series", systems, quake, (double[]){0.6, -0.6}, 2, &passage); /* under another excitation */

    double beta[3];
    OK(fesra_result_get(systems, "beta", beta, 3, NULL));
    CLOSE(beta[1], 0.6 / sqrt(2 * acos(-1) * 0.02 / (1 - exp(-4 * 0.02))), 1e-6);
    const double pf = take(passage, "pf");
    CHECK(pf > 1e-4 && pf < 0.1);
    fesra_result_free(systems);
    fesra_analysis_free(telm);
    fesra_variables_free(quake);
    fesra_variables_free(noise);
}

int main(void) {
    fesra_variables *variables;
    OK(fesra_variables_new(&variables));
    OK(fesra_variables_add(variables, "resistance", "normal", (double[]){300, 30}, 2));
    OK(fesra_variables_add(variables, "load", "normal", (double[]){200, 40}, 2));
    form(variables);
    gradient_check(variables);
    fesra_variables_free(variables);
    random_inputs();
    linearise();
    return 0;
}
