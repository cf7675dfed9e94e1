/* A host with its own Newmark loop shakes a yielding steel portal three ways: for the roof's drift at the end,
 * for its gradient by DDM, and for the same by the adjoint. Units: kN, m, s, tonne.
 *
 * Each step solves r = f(u) + M (a + ground) + C v = 0, where C = ALPHA M + BETA K0. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fesra.h"

enum { EQUATIONS = 6, ELEMENTS = 3, STEPS = 150, ROOF = 0 };
enum { E, FY, DEPTH, MASS, SHAKING, VARIABLES };
#include "solver.h"

static const double DT = 0.02, ALPHA = 0.3, BETA = 0.002, PEAK = 6;
static const int32_t EQUATION[ELEMENTS][6] = {{-1, -1, -1, 0, 1, 2}, {-1, -1, -1, 3, 4, 5}, {0, 1, 2, 3, 4, 5}};

#define TRY(call) ((call) == FESRA_OK ? (void)0 : stop(fesra_last_error()))
#define EACH(i, count) for (int i = 0; i < (count); i++)

static void stop(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

typedef double vector[EQUATIONS];
static fesra_part *element[ELEMENTS];
static fesra_newmark *rule;
static solver tangent;
static double M[EQUATIONS][EQUATIONS], C[EQUATIONS][EQUATIONS];
static vector velocity[STEPS + 1], acceleration[STEPS + 1]; /* the adjoint reads them again */

/* The ground's acceleration over PEAK, along one equation. */
static double shaking(int step, int equation) { return equation % 3 == 0 ? sin(9 * step * DT) : 0; }

static void gather(int e, const double *global, double *local) {
    EACH(i, 6) local[i] = EQUATION[e][i] < 0 ? 0 : global[EQUATION[e][i]];
}

static void scatter(int e, double scale, const double *local, double *global, int stride) {
    EACH(i, 6) if (EQUATION[e][i] >= 0) global[EQUATION[e][i] * stride] += scale * local[i];
}

static void assemble(int e, double scale, const double *local, double global[][EQUATIONS]) {
    EACH(j, 6) if (EQUATION[e][j] >= 0) scatter(e, scale, local + 6 * j, &global[0][EQUATION[e][j]], EQUATIONS);
}

/* Factorises K + (dv/du) C + (da/du) M, once the elements' tangents are in K. */
static void factorise(double K[][EQUATIONS]) {
    double by_v, by_a;
    TRY(fesra_newmark_factors(rule, &by_v, &by_a));
    EACH(j, EQUATIONS) EACH(i, j + 1) tangent.matrix[i][j] = K[i][j] + by_v * C[i][j] + by_a * M[i][j];
    if (!factor(&tangent)) stop("the tangent is not positive definite");
}

/* What an element's mass multiplies in a step, and what its initial stiffness does. */
static void drives(int e, int step, double *by_mass, double *by_stiffness) {
    vector z, y;
    EACH(i, EQUATIONS) {
        z[i] = acceleration[step][i] + PEAK * shaking(step, i) + ALPHA * velocity[step][i];
        y[i] = BETA * velocity[step][i];
    }
    gather(e, z, by_mass);
    gather(e, y, by_stiffness);
}

static void build(void) {
    const double steel[] = {200e6, 300e3, 0.02}, shape[] = {0.25, 0.02, 0.25, 0.02};
    const double member[ELEMENTS][5] = {{0, 0, 0, 4, 0}, {6, 0, 6, 4, 0}, {0, 4, 6, 4, 8}}; /* ends, mass per length */
    fesra_part *material, *section;
    TRY(fesra_newmark_new(DT, 0.5, 0.25, &rule));
    TRY(fesra_material_new("bilinear", steel, 3, &material));
    TRY(fesra_section_new("wide_flange_2d", shape, 4, &material, 1, NULL, &section));
    EACH(e, ELEMENTS) {
        double m[36], k0[36];
        TRY(fesra_element_new("force_beam_2d", member[e], 5, &section, 1, NULL, &element[e]));
        TRY(fesra_part_set_gradients(element[e], VARIABLES));
        TRY(fesra_part_seed(element[e], E, "E", 1));
        TRY(fesra_part_seed(element[e], FY, "fy", 1));
        TRY(e < 2 ? fesra_part_seed(element[e], DEPTH, "d", 1) : fesra_part_seed(element[e], MASS, "mass", 1));
        TRY(fesra_part_matrix(element[e], "lumped_mass", 6, m));
        TRY(fesra_part_matrix(element[e], "initial_stiffness", 6, k0));
        assemble(e, 1, m, M);
        assemble(e, ALPHA, m, C);
        assemble(e, BETA, k0, C);
    }
    fesra_part_free(section);
    fesra_part_free(material);
}

/* 1. The response. Newton's iteration ends with the converged tangent factorised. */
static void solve_step(int step, vector u) {
    double *v = memcpy(velocity[step], velocity[step - 1], sizeof(vector));
    double *a = memcpy(acceleration[step], acceleration[step - 1], sizeof(vector));
    TRY(fesra_newmark_predict(rule, u, v, a, EQUATIONS));
    TRY(fesra_newmark_correct(rule, u, v, a, EQUATIONS));
    EACH(iteration, 30) {
        double K[EQUATIONS][EQUATIONS] = {{0}}, local[6], force[6], k[36], largest = 0;
        vector change = {0};
        EACH(e, ELEMENTS) {
            gather(e, u, local);
            TRY(fesra_part_trial(element[e], local, 6, force, k));
            scatter(e, -1, force, change, 1);
            assemble(e, 1, k, K);
        }
        EACH(i, EQUATIONS) EACH(j, EQUATIONS) change[i] -= M[i][j] * (a[j] + PEAK * shaking(step, j)) + C[i][j] * v[j];
        factorise(K);
        solve(&tangent, change, 1);
        EACH(i, EQUATIONS) largest = fmax(largest, fabs(change[i]));
        if (largest < 1e-14) return;
        EACH(i, EQUATIONS) u[i] += change[i];
        TRY(fesra_newmark_correct(rule, change, v, a, EQUATIONS));
    }
    stop("a step did not converge");
}

/* 2. DDM: after each step, the same equation differentiated, for all variables at once. */
typedef struct {
    double u[EQUATIONS * VARIABLES], v[EQUATIONS * VARIABLES], a[EQUATIONS * VARIABLES];
} slopes;

static void differentiate_step(int step, slopes *d) {
    TRY(fesra_newmark_predict(rule, d->u, d->v, d->a, EQUATIONS * VARIABLES));
    memset(d->u, 0, sizeof d->u); /* from here to the solve it is the right-hand side */
    EACH(i, EQUATIONS) EACH(j, EQUATIONS) {
        double *rhs = d->u + i * VARIABLES;
        EACH(k, VARIABLES) rhs[k] -= M[i][j] * d->a[j * VARIABLES + k] + C[i][j] * d->v[j * VARIABLES + k];
        rhs[SHAKING] -= M[i][j] * shaking(step, j);
    }
    EACH(e, ELEMENTS) {
        double z[6], y[6], dm_z[6 * VARIABLES], dk_y[6 * VARIABLES];
        drives(e, step, z, y);
        TRY(fesra_part_add_conditional(element[e], EQUATION[e], 6, 0, VARIABLES, -1, d->u, EQUATIONS, VARIABLES, 1));
        TRY(fesra_part_matrix_derivative(element[e], "lumped_mass", z, 6, 0, VARIABLES, dm_z));
        TRY(fesra_part_matrix_derivative(element[e], "initial_stiffness", y, 6, 0, VARIABLES, dk_y));
        EACH(k, VARIABLES) {
            scatter(e, -1, dm_z + 6 * k, d->u + k, VARIABLES);
            scatter(e, -1, dk_y + 6 * k, d->u + k, VARIABLES);
        }
    }
    solve(&tangent, d->u, VARIABLES);
    TRY(fesra_newmark_correct(rule, d->u, d->v, d->a, EQUATIONS * VARIABLES));
    EACH(e, ELEMENTS)
        TRY(fesra_part_take_unconditional(element[e], EQUATION[e], 6, 0, VARIABLES, d->u, EQUATIONS, VARIABLES, 1));
}

/* Returns the drift at the end. With `d` it runs DDM, and with `record` the elements tape their steps. */
static double run(slopes *d, int record) {
    vector u = {0};
    EACH(e, ELEMENTS) {
        TRY(fesra_part_reset(element[e]));
        TRY(fesra_part_record(element[e], record));
    }
    for (int step = 1; step <= STEPS; step++) {
        solve_step(step, u);
        if (d) differentiate_step(step, d);
        EACH(e, ELEMENTS) TRY(fesra_part_commit(element[e]));
    }
    return u[ROOF];
}

/* 3. The adjoint: one pass back through a recorded run. u, v and a say how the drift depends on each. */
static void play_back(double *gradient) {
    vector u = {0}, v = {0}, a = {0};
    u[ROOF] = 1;
    EACH(e, ELEMENTS) TRY(fesra_part_adjoint_start(element[e], STEPS));
    for (int step = STEPS; step >= 1; step--) {
        double K[EQUATIONS][EQUATIONS] = {{0}}, local[6], k[36], z[6], y[6];
        EACH(e, ELEMENTS) {
            TRY(fesra_part_adjoint_deformation(element[e], local, 6, k, NULL));
            scatter(e, 1, local, u, 1);
            assemble(e, 1, k, K);
        }
        TRY(fesra_newmark_adjoint_correct(rule, u, v, a, EQUATIONS));
        factorise(K); /* it is symmetric, so it is its own transpose */
        solve(&tangent, u, 1);
        EACH(i, EQUATIONS) u[i] = -u[i]; /* how the drift depends on the residual */
        EACH(i, EQUATIONS) EACH(j, EQUATIONS) {
            v[j] += u[i] * C[i][j];
            a[j] += u[i] * M[i][j];
            gradient[SHAKING] += u[i] * M[i][j] * shaking(step, j);
        }
        EACH(e, ELEMENTS) {
            gather(e, u, local);
            drives(e, step, z, y);
            TRY(fesra_part_adjoint_matrix(element[e], "lumped_mass", local, z, 6));
            TRY(fesra_part_adjoint_matrix(element[e], "initial_stiffness", local, y, 6));
            TRY(fesra_part_adjoint_force(element[e], local, 6, NULL));
        }
        TRY(fesra_newmark_adjoint_predict(rule, u, v, a, EQUATIONS));
    }
    EACH(e, ELEMENTS) TRY(fesra_part_adjoint_gradient(element[e], 0, VARIABLES, gradient));
}

int main(void) {
    static const char *NAME[VARIABLES] = {"E", "fy", "depth", "mass", "shaking"};
    static slopes d;
    double gradient[VARIABLES] = {0};
    build();
    printf("drift %.12e\n", run(NULL, 0));
    run(&d, 0);
    run(NULL, 1);
    play_back(gradient);
    printf("%-8s %19s %19s\n", "variable", "DDM", "adjoint");
    EACH(k, VARIABLES) printf("%-8s %19.12e %19.12e\n", NAME[k], d.u[ROOF * VARIABLES + k], gradient[k]);
    EACH(e, ELEMENTS) fesra_part_free(element[e]);
    fesra_newmark_free(rule);
    return 0;
}
