/* Times Monte Carlo: with a cheap g of correlated variables, and on the demo's frame with one thread and with two. */
#define _XOPEN_SOURCE 700
#include <sys/resource.h>
#include <time.h>

#include "../examples/c/steel_frame_problem.h"

static int32_t cheap(void *user, const double *x, size_t n, double *g, size_t m, double *gradient) {
    (void)user, (void)n, (void)m, (void)gradient;
    *g = x[0] + x[1] + x[2] - x[3] - x[4] - 0.5 * x[5];
    return 0;
}

/* Each call has a frame of its own, so threads may call it at once. */
static int32_t own_frame(void *user, const double *x, size_t n, double *g, size_t m, double *gradient) {
    frame *host = malloc(sizeof *host);
    const int32_t status = host ? limit_state(host, x, n, g, m, gradient) : -1;
    (void)user;
    free(host);
    return status;
}

static double seconds(const fesra_variables *variables, fesra_evaluator g, double samples, double threads) {
    fesra_analysis *analysis = NULL;
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    if (fesra_analysis_new("monte_carlo", variables, &analysis) || fesra_analysis_set(analysis, "max_samples", &samples, 1) ||
        fesra_analysis_set(analysis, "target_cov", (double[]){0}, 1) || fesra_analysis_set(analysis, "threads", &threads, 1) ||
        fesra_analysis_run(analysis, g, NULL))
        fprintf(stderr, "%s\n", fesra_last_error()), exit(1);
    clock_gettime(CLOCK_MONOTONIC, &end);
    fesra_analysis_free(analysis);
    return (end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec)) / samples;
}

static double peak_mib(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024.0;
}

int main(void) {
    static const char *const kinds[6] = {"lognormal", "weibull", "uniform", "gumbel", "lognormal", "gamma"};
    fesra_variables *few, *many;
    if (fesra_variables_new(&few) || fesra_variables_new(&many) || describe(many)) return 1;
    for (size_t i = 0; i < 6; i++) {
        if (fesra_variables_add(few, (char[]){'a' + i, 0}, kinds[i], (double[]){10, 2}, 2)) return 1;
        for (size_t j = 0; j < i; j++)
            if (fesra_variables_correlate(few, i, j, 0.3)) return 1;
    }
    const double brief = seconds(few, cheap, 1e5, 1), before = peak_mib();
    const double each = fmin(brief, seconds(few, cheap, 1e6, 1)), growth = peak_mib() - before;
    const double one = seconds(many, own_frame, 300, 1), two = seconds(many, own_frame, 300, 2);
    printf("{\"seconds\": %g, \"growth_mib\": %g, \"one\": %g, \"two\": %g}\n", each, growth, one, two);
    fesra_variables_free(few);
    fesra_variables_free(many);
    return 0;
}
