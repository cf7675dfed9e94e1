/* A ground motion and a linear system through the C interface, against closed forms. */
#include "check.h"

static double entry(fesra_result *result, const char *name, size_t index) {
    double values[400];
    size_t length;
    OK(fesra_result_get(result, name, values, 400, &length));
    CHECK(index < length);
    fesra_result_free(result);
    return values[index];
}

int main(void) {
    /* The amplitude is 2 t. The second DOF has no mass, and follows the first. */
    const double component[] = {50, 0.02, 2, 1, 0, 0, 3, 4}, white[] = {2, 2.5, 1}, pi = acos(-1), omega = 4 * pi;
    const double mass[] = {1, 0, 0, 0}, damping[] = {0.1 * omega, 0, 0, 0}, load[] = {1, 0};
    const double stiffness[] = {omega * omega + 7, -7, -7, 7}, variance = pi / (0.1 * pow(omega, 3));
    const double barriers[] = {3 * sqrt(variance), -3 * sqrt(variance)};
    fesra_variables *ground, *noise;
    fesra_linear_system *system, *none = NULL;
    fesra_result *found;
    double third;
    size_t n;

    OK(fesra_variables_new(&ground) || fesra_variables_add_process(ground, "a", "conte_peng", component, 8));
    OK(fesra_process_statistic("mean_square", ground, NULL, 0, &found));
    third = entry(found, "mean_square", 49);
    CLOSE(third, 4.0, 1e-14);
    OK(fesra_simulate("filter", ground, (double[]){3, 7}, 2, &found));
    third = entry(found, "realisations", 149);
    OK(fesra_simulate("filter", ground, (double[]){1, 7, 2}, 3, &found));
    CHECK(entry(found, "realisations", 49) == third && third != 0);
    FAILS(fesra_simulate("fft", NULL, NULL, 0, &found), FESRA_NULL_ARGUMENT, "process");
    FAILS(fesra_process_statistic(NULL, ground, NULL, 0, &found), FESRA_NULL_ARGUMENT, "kind");

    OK(fesra_variables_new(&noise) || fesra_variables_add_process(noise, "f", "white_noise", white, 3));
    OK(fesra_linear_system_new(mass, damping, stiffness, load, 2, NULL, &system));
    OK(fesra_linear_system_size(system, &n) || n != 2 || fesra_linear_system_modes(system, &found));
    CLOSE(entry(found, "damping_ratio", 0), 0.05, 1e-13);
    OK(fesra_linear_system_statistic(system, "first_passage", noise, barriers, 2, &found));
    CLOSE(entry(found, "vanmarcke", 5), 0.086647953636, 1e-5); /* Barbato (2007), Table 9.1 */
    OK(fesra_linear_system_set_responses(system, (double[]){0, 0}, load, 2, 1));
    FAILS(fesra_linear_system_set_responses(system, load, NULL, 1, 2), FESRA_WRONG_SIZE, "must have 2");
    OK(fesra_linear_system_frequency_response(system, &omega, 1, &found));
    CLOSE(entry(found, "frf_real", 0), 1 / damping[0], 1e-12);
    FAILS(fesra_linear_system_new(mass, NULL, stiffness, load, 2, NULL, &none), FESRA_NULL_ARGUMENT, "damping");
    FAILS(fesra_linear_system_new(mass, damping, mass, load, 2, NULL, &none), FESRA_SINGULAR, "mechanism");
    CHECK(fesra_linear_system_new(mass, damping, stiffness, load, SIZE_MAX, NULL, &none) == FESRA_TOO_LARGE && !none);

    fesra_linear_system_free(system);
    fesra_linear_system_free(none);
    fesra_variables_free(ground);
    fesra_variables_free(noise);
    return 0;
}
