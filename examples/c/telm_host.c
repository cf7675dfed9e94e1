/* TELM on a host with its own time stepping: a Bouc-Wen oscillator under white noise, after Fujimura and
 * Der Kiureghian (2007). The gradient for all 600 ordinates of the excitation comes from one adjoint pass. */
#include <math.h>
#include <stdio.h>

#include "try.h"

enum { STEPS = 600, LEVELS = 4 };
static const double DT = 0.02, MASS = 3e5, DAMPING = 1.5e5, PSD = 1, SIGMA = 0.29959938268055;

/* In Newmark's average acceleration method, v = RATE (u - old u) - old v and a = RATE (v - old v) - old a. */
#define RATE (2 / DT)
#define INERTIA (RATE * (RATE * MASS + DAMPING))

/* Solves m (a + ground) + c v + f(u) = 0 from rest, and gives the last u. */
static fesra_status forwards(fesra_part *spring, const double *ground, double *last) {
    double u = 0, v = 0, a = 0;
    for (int step = 0; step < STEPS; step++) {
        double trial = u, new_v, new_a;
        for (int iteration = 0;; iteration++) {
            double force, tangent;
            new_v = RATE * (trial - u) - v;
            new_a = RATE * (new_v - v) - a;
            TRY(fesra_part_trial(spring, &trial, 1, &force, &tangent));
            const double change = -(MASS * (new_a + ground[step]) + DAMPING * new_v + force) / (INERTIA + tangent);
            if (fabs(change) <= 1e-13 * (fabs(trial) + fabs(u))) break;
            if (iteration == 50) return FESRA_NOT_CONVERGED;
            trial += change;
        }
        TRY(fesra_part_commit(spring));
        u = trial, v = new_v, a = new_a;
    }
    *last = u;
    return FESRA_OK;
}

/* The same steps, transposed and in reverse. u, v and a now say how the last displacement depends on each. */
static fesra_status backwards(fesra_part *spring, double *gradient) {
    double u = 1, v = 0, a = 0;
    TRY(fesra_part_adjoint_start(spring, STEPS));
    for (int step = STEPS - 1; step >= 0; step--) {
        double later, tangent;
        TRY(fesra_part_adjoint_deformation(spring, &later, 1, &tangent, NULL));
        const double weight = -(u + RATE * (v + RATE * a) + later) / (INERTIA + tangent);
        TRY(fesra_part_adjoint_force(spring, &weight, 1, NULL));
        gradient[step] = MASS * weight;
        a += MASS * weight;
        v += DAMPING * weight + RATE * a;
        u = -RATE * v, v = -v - RATE * a, a = -a;
    }
    return FESRA_OK;
}

static int32_t respond(void *spring, const double *x, size_t n, double *value, size_t m, double *gradient) {
    (void)n, (void)m;
    return fesra_part_reset(spring) || fesra_part_record(spring, gradient != NULL) || forwards(spring, x, value) ||
           (gradient && backwards(spring, gradient));
}

/* Prints each threshold's beta, and the chance of passing it in a modulated Kanai-Tajimi earthquake. */
static fesra_status report(const fesra_result *systems, const fesra_variables *quake, const double *thresholds) {
    double beta[LEVELS], runs;
    TRY(fesra_result_get(systems, "beta", beta, LEVELS, NULL));
    TRY(fesra_result_get(systems, "evaluations", &runs, 1, NULL));
    printf("host runs = %.0f\nthreshold     beta  first passage\n", runs);
    for (int k = 0; k < LEVELS; k++) {
        fesra_result *series;
        double pf;
        TRY(fesra_statistic("series", systems, quake, &thresholds[k], 1, &series));
        const fesra_status status = fesra_result_get(series, "pf", &pf, 1, NULL);
        fesra_result_free(series);
        TRY(status);
        printf("%9.4f %8.4f %14.3e\n", thresholds[k], beta[k], pf);
    }
    return FESRA_OK;
}

int main(void) {
    const double law[] = {2.1e7, 0.1, 1, 0.5 / SIGMA, 0.5 / SIGMA, 1}; /* k0, alpha, n, gamma, beta, A */
    const double thresholds[LEVELS] = {0.5 * SIGMA, SIGMA, 2 * SIGMA, 3 * SIGMA};
    const double white[] = {STEPS, DT, PSD}, soil[] = {STEPS, DT, 0.4 * PSD, 15.7, 0.6}, envelope[] = {0, 2, 7, 0.5};
    fesra_part *spring = NULL;
    fesra_variables *noise = NULL, *quake = NULL;
    fesra_analysis *telm = NULL;
    fesra_result *systems = NULL;

    const int failed = fesra_material_new("bouc_wen", law, 6, &spring) || fesra_variables_new(&noise) ||
                       fesra_variables_add_process(noise, "ground", "white_noise", white, 3) ||
                       fesra_analysis_new("telm", noise, &telm) ||
                       fesra_analysis_set(telm, "thresholds", thresholds, LEVELS) ||
                       fesra_analysis_run(telm, respond, spring) || fesra_analysis_result(telm, &systems) ||
                       fesra_variables_new(&quake) ||
                       fesra_variables_add_process(quake, "ground", "kanai_tajimi", soil, 5) ||
                       fesra_variables_modify_process(quake, "ground", "amin_ang", envelope, 4) ||
                       report(systems, quake, thresholds);
    if (failed) fprintf(stderr, "%s\n", fesra_last_error());

    fesra_result_free(systems);
    fesra_analysis_free(telm);
    fesra_variables_free(quake);
    fesra_variables_free(noise);
    fesra_part_free(spring);
    return failed;
}
