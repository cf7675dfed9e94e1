/* Random variables through the C interface, against closed forms. */
#include "check.h"

int main(void) {
    const double strength[] = {300e6, 30e6}, wait[] = {2.0, 2.0}, negative[] = {1.0, -1.0};
    const double far[] = {1.0, 200.0}, u[] = {0.5, -1.0}, gradient[] = {1.0, 0.0}, zeta = sqrt(log(1.01));
    double out[2] = {0, 0}, back[2] = {0, 0}, mean, sd, rho;
    fesra_variables *variables, *copy;
    size_t n, n_standard, index;
    const char *name;

    OK(fesra_variables_new(&variables));
    OK(fesra_variables_add(variables, "fy", "lognormal", strength, 2));
    OK(fesra_variables_name(variables, 0, &name));
    OK(fesra_variables_add(variables, "wait", "exponential", wait, 2));
    CHECK(strcmp(name, "fy") == 0);
    OK(fesra_variables_index(variables, "wait", &index));
    OK(fesra_variables_moments(variables, index, &mean, &sd));
    CHECK(index == 1 && mean == 2.0 && sd == 2.0);

    OK(fesra_variables_marginal(variables, 1, "sf", far, 2, out));
    CLOSE(out[1], exp(-100.0), 1e-12);
    OK(fesra_variables_marginal(variables, 1, "upper_quantile", out, 2, back));
    CLOSE(back[1], 200.0, 1e-12);
    OK(fesra_variables_marginal(variables, 1, "pdf", far, 1, out));
    CLOSE(out[0], 0.5 * exp(-0.5), 1e-13);
    OK(fesra_variables_marginal(variables, 1, "cdf", far, 1, out));
    OK(fesra_variables_marginal(variables, 1, "quantile", out, 1, back));
    CLOSE(out[0], 1.0 - exp(-0.5), 1e-13);
    CLOSE(back[0], 1.0, 1e-13);

    OK(fesra_variables_clone(variables, &copy));
    OK(fesra_variables_correlate(variables, 0, 1, 0.5));
    OK(fesra_variables_normal_correlation(variables, 1, 0, &rho));
    CHECK(rho > 0.5 && rho < 0.6);
    OK(fesra_variables_normal_correlation(copy, 1, 0, &rho));
    CHECK(rho == 0.0);
    OK(fesra_variables_to_physical(variables, u, 2, out, 2));
    CLOSE(out[0], 300e6 * exp(zeta * (0.5 - zeta / 2)), 1e-13);
    OK(fesra_variables_gradient_to_standard(variables, u, 2, gradient, 2, back));
    CLOSE(back[0], zeta * out[0], 1e-13);
    OK(fesra_variables_to_standard(variables, out, 2, back, 2));
    CLOSE(back[1], -1.0, 1e-12);

    FAILS(fesra_variables_new(NULL), FESRA_NULL_ARGUMENT, "out");
    FAILS(fesra_variables_add(NULL, "a", "normal", wait, 2), FESRA_NULL_ARGUMENT, "variables");
    FAILS(fesra_variables_add(variables, "a", "normal", NULL, 2), FESRA_NULL_ARGUMENT, "values");
    FAILS(fesra_variables_add(variables, "a", "normal", wait, (size_t)-1 / 16), FESRA_TOO_LARGE, "count");
    FAILS(fesra_variables_add(variables, "a", "cauchy", wait, 2), FESRA_UNKNOWN_NAME, "truncated_normal");
    FAILS(fesra_variables_add(variables, "a", "normal", negative, 2), FESRA_INVALID_VALUE, "sd");
    FAILS(fesra_variables_correlate(variables, 0, 1, -0.95), FESRA_INVALID_VALUE, "unattainable");
    FAILS(fesra_variables_correlate(variables, 0, (size_t)-1, 0.1), FESRA_OUT_OF_RANGE, "no variable");
    FAILS(fesra_variables_index(variables, "Fy", &index), FESRA_UNKNOWN_NAME, "fy, wait");
    FAILS(fesra_variables_to_physical(variables, u, 2, back, 1), FESRA_WRONG_SIZE, "x has 1");
    FAILS(fesra_variables_marginal(variables, 0, "ppf", far, 2, back), FESRA_UNKNOWN_NAME, "quantile");
    FAILS(fesra_variables_marginal(variables, 0, "quantile", far, 2, back), FESRA_INVALID_VALUE, "0 to 1");
    CLOSE(back[0], 0.5, 1e-12);
    OK(fesra_variables_size(variables, &n, &n_standard));
    CHECK(n == 2 && n_standard == 2);

    fesra_variables_free(variables);
    fesra_variables_free(copy);
    fesra_variables_free(NULL);
    return 0;
}
