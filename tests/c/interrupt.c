/* fesra_set_interrupt stops long calls, and what was interrupted can be done again with the same answer. */
#include <pthread.h>

#include "check.h"

enum { DOFS = 160 };

static int stop;

static int32_t wants_stop(void *user) { return *(int *)user; }

/* Says to stop once only, which is all that a host that clears its flag does. */
static int32_t once(void *user) {
    const int32_t wanted = *(int *)user;
    *(int *)user = 0;
    return wanted;
}

static int32_t plane(void *user, const double *x, size_t n, double *values, size_t m, double *gradient) {
    (void)user, (void)n, (void)m;
    values[0] = 2 - x[0];
    if (gradient) gradient[0] = -1;
    return 0;
}

static double pf_of(fesra_analysis *analysis) {
    fesra_result *result;
    double pf;
    OK(fesra_analysis_result(analysis, &result) || fesra_result_get(result, "pf", &pf, 1, NULL));
    fesra_result_free(result);
    return pf;
}

static void analyses(const char *method, double threads) {
    const double unit[] = {0, 1};
    fesra_variables *variables;
    fesra_analysis *analysis;
    double undisturbed;
    OK(fesra_variables_new(&variables) || fesra_variables_add(variables, "a", "normal", unit, 2));
    OK(fesra_analysis_new(method, variables, &analysis));
    if (threads > 1) OK(fesra_analysis_set(analysis, "threads", &threads, 1));
    OK(fesra_analysis_run(analysis, plane, NULL));
    undisturbed = pf_of(analysis);
    OK(fesra_analysis_reset(analysis));
    stop = 1;
    OK(fesra_set_interrupt(threads > 1 ? wants_stop : once, &stop));
    FAILS(fesra_analysis_run(analysis, plane, NULL), FESRA_CANCELLED, "interrupted");
    stop = 0;
    OK(fesra_analysis_run(analysis, plane, NULL));
    CHECK(pf_of(analysis) == undisturbed);
    fesra_analysis_free(analysis), fesra_variables_free(variables);
}

static void *simulate(void *noise) {
    fesra_result *result = NULL;
    const fesra_status status = fesra_simulate("filter", noise, NULL, 0, &result);
    fesra_result_free(result);
    return status == FESRA_OK ? noise : NULL;
}

static void other_threads_of_the_host_go_on(void) {
    const double white[] = {10, 0.1, 1};
    fesra_variables *noise;
    pthread_t thread;
    void *done;
    OK(fesra_variables_new(&noise) || fesra_variables_add_process(noise, "f", "white_noise", white, 3));
    stop = 1;
    OK(fesra_set_interrupt(wants_stop, &stop));
    CHECK(!simulate(noise));
    CHECK(pthread_create(&thread, NULL, simulate, noise) == 0 && pthread_join(thread, &done) == 0 && done);
    OK(fesra_set_interrupt(NULL, NULL));
    CHECK(simulate(noise));
    fesra_variables_free(noise);
}

/* It is large enough to be solved on a thread of its own. Oscillator i has omega = i + 1. */
static void a_linear_system(void) {
    static double mass[DOFS * DOFS], damping[DOFS * DOFS], stiffness[DOFS * DOFS], load[DOFS], omega[DOFS];
    fesra_linear_system *system;
    fesra_result *modes;
    for (int i = 0; i < DOFS; i++)
        mass[i * (DOFS + 1)] = load[i] = 1, damping[i * (DOFS + 1)] = 0.1, stiffness[i * (DOFS + 1)] = (i + 1) * (i + 1);
    stop = 1;
    OK(fesra_set_interrupt(wants_stop, &stop));
    FAILS(fesra_linear_system_new(mass, damping, stiffness, load, DOFS, NULL, &system), FESRA_CANCELLED, "interrupted");
    stop = 0;
    OK(fesra_linear_system_new(mass, damping, stiffness, load, DOFS, NULL, &system));
    OK(fesra_linear_system_modes(system, &modes) || fesra_result_get(modes, "omega", omega, DOFS, NULL));
    CLOSE(omega[DOFS - 1], (double)DOFS, 1e-9);
    fesra_result_free(modes), fesra_linear_system_free(system);
}

int main(void) {
    analyses("form", 1);
    analyses("monte_carlo", 1);
    analyses("monte_carlo", 3);
    other_threads_of_the_host_go_on();
    a_linear_system();
    return 0;
}
