/* The smallest host: a bar that is pulled past yield, in N and mm. How does its stretch depend on E and fy? */
#include <math.h>
#include <stdio.h>

#include "try.h"

enum { STEPS = 5, GRADIENTS = 2 };
static const double LOAD = 500e3;
/* The first end is fixed, and the second is the one equation. */
static const int32_t EQUATIONS[2] = {-1, 0};

static fesra_status equilibrate(fesra_part *bar, double load, double *stretch, double *stiffness) {
    for (int iteration = 0; iteration < 20; iteration++) {
        double u[2] = {0, *stretch}, force[2], tangent[4];
        TRY(fesra_part_trial(bar, u, 2, force, tangent));
        *stiffness = tangent[3];
        if (fabs(load - force[1]) <= 1e-12 * load) return FESRA_OK;
        *stretch += (load - force[1]) / *stiffness;
    }
    return FESRA_NOT_CONVERGED;
}

static fesra_status forwards(fesra_part *bar) {
    double u = 0, stiffness, du[GRADIENTS];
    TRY(fesra_part_set_gradients(bar, GRADIENTS));
    TRY(fesra_part_seed(bar, 0, "E", 1));
    TRY(fesra_part_seed(bar, 1, "fy", 1));
    for (int step = 1; step <= STEPS; step++) {
        double rhs[GRADIENTS] = {0}; /* dP, as the load depends on neither */
        TRY(equilibrate(bar, LOAD * step / STEPS, &u, &stiffness));
        TRY(fesra_part_add_conditional(bar, EQUATIONS, 2, 0, GRADIENTS, -1, rhs, 1, GRADIENTS, 1));
        for (int g = 0; g < GRADIENTS; g++) du[g] = rhs[g] / stiffness;
        TRY(fesra_part_take_unconditional(bar, EQUATIONS, 2, 0, GRADIENTS, du, 1, GRADIENTS, 1));
        TRY(fesra_part_commit(bar));
    }
    printf("u = %g, du/dE = %g, du/dfy = %g\n", u, du[0], du[1]);
    return FESRA_OK;
}

static fesra_status backwards(fesra_part *bar) {
    double by_E, by_fy;
    TRY(fesra_part_adjoint_start(bar, STEPS));
    for (int step = STEPS; step >= 1; step--) {
        double later[2], tangent[4];
        TRY(fesra_part_adjoint_deformation(bar, later, 2, tangent, NULL));
        const double lambda = ((step == STEPS) + later[1]) / tangent[3]; /* J is the last u */
        TRY(fesra_part_adjoint_force(bar, (double[]){0, -lambda}, 2, NULL));
    }
    TRY(fesra_part_adjoint_parameter(bar, "E", &by_E));
    TRY(fesra_part_adjoint_parameter(bar, "fy", &by_fy));
    printf("by the adjoint: du/dE = %g, du/dfy = %g\n", by_E, by_fy);
    return FESRA_OK;
}

int main(void) {
    const double law[] = {200e3, 420, 0.02}, shape[] = {0, 2000, 1000}; /* E, fy, b; both ends' x, area */
    fesra_part *steel = NULL, *bar = NULL;
    const int failed = fesra_material_new("bilinear", law, 3, &steel) ||
                       fesra_element_new("truss_1d", shape, 3, &steel, 1, "", &bar) ||
                       fesra_part_record(bar, 1) || forwards(bar) || backwards(bar);
    if (failed) fprintf(stderr, "%s\n", fesra_last_error());
    fesra_part_free(bar);
    fesra_part_free(steel);
    return failed;
}
