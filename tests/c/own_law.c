/* A host's law, by each kind of Jacobian, against the built-in one in a force beam; and its failures. */
#include <complex.h>

#include "check.h"

enum { GRADIENTS = 4, STEPS = 12 };

typedef struct { int released, status; double tangent_factor; } host;

static int32_t complex_step(void *user, const double *strain, const double *old, const double *parameters,
                            double *stress, double *tangent, double *history, double *jacobian) {
    const double complex e = *(const double complex *)strain, *p = (const double complex *)parameters;
    const double complex centre = p[2] * p[0] * e, radius = (1 - p[2]) * p[1];
    double complex s = p[0] * (e - *(const double complex *)old);
    (void)user, (void)tangent, (void)jacobian;
    if (fabs(creal(s - centre)) > creal(radius) * (1 + 1e-12)) {
        s = centre + copysign(1, creal(s - centre)) * radius;
        *(double complex *)history = e - s / p[0];
    }
    *(double complex *)stress = s;
    return 0;
}

static int32_t real_step(void *user, const double *strain, const double *old, const double *p, double *stress,
                         double *tangent, double *history, double *jacobian) {
    const host *h = user;
    const double e = *strain, E = p[0], fy = p[1], b = p[2], relative = E * (e - *old) - b * E * e;
    const double side = fabs(relative) > (1 - b) * fy * (1 + 1e-12) ? copysign(1, relative) : 0;
    *stress = side ? b * E * e + side * (1 - b) * fy : E * (e - *old);
    *tangent = side ? b * E * h->tangent_factor : E;
    if (side) *history = e - *stress / E;
    if (jacobian) {
        const double elastic[10] = {E, 0, -E, 1, e - *old}, by_b = E * e - side * fy;
        const double plastic[10] = {b * E, 1 - b, 0, 0, b * e, side * (1 - b) * fy / E / E, side * (1 - b), -side * (1 - b) / E, by_b, -by_b / E};
        memcpy(jacobian, side ? plastic : elastic, sizeof plastic);
    }
    return h->status;
}

/* The manual's excerpt. */
static void shortest(void) {
    fesra_law *law = NULL;
    fesra_part *point = NULL;
    double strain = 0.01, stress;

    fesra_law_new("steel", "E fy b", "plastic_strain", "complex_step", complex_step, NULL, NULL, &law);
    fesra_law_material(law, (double[]){200e3, 400, 0.02}, 3, &point);
    fesra_law_free(law); /* the point keeps it alive */

    OK(fesra_part_trial(point, &strain, 1, &stress, NULL));
    CLOSE(stress, 432.0, 1e-12);
    fesra_part_free(point);
}

static void release(void *user) { ((host *)user)->released++; }

/* For each gradient, the derivatives of the end moment in each step, and of the initial stiffness. */
static void run(fesra_part *steel, double out[GRADIENTS][STEPS + 1]) {
    static const char *const paths[GRADIENTS] = {"E", "fy", "b", "d"};
    static const double level[STEPS] = {0, 0.2, 1, 2, 2, 1.5, -1, -2.5, -2.5, 0, 3, 1};
    fesra_part *section, *beam;
    double force[6], du[6 * GRADIENTS] = {0}, dforce[6 * GRADIENTS];
    OK(fesra_section_new("wide_flange_2d", (double[]){0.25, 0.02, 0.25, 0.02}, 4, &steel, 1, NULL, &section));
    OK(fesra_element_new("force_beam_2d", (double[]){0, 0, 4, 0}, 4, &section, 1, NULL, &beam));
    fesra_part_free(steel), fesra_part_free(section);
    OK(fesra_part_set_gradients(beam, GRADIENTS));
    for (size_t g = 0; g < GRADIENTS; g++) OK(fesra_part_seed(beam, g, paths[g], 1));
    for (int step = 0; step < STEPS; step++) {
        OK(fesra_part_trial(beam, (double[]){0, 0, 0.02 * level[step], 1e-3 * level[step], 0, 0}, 6, force, NULL));
        OK(fesra_part_unconditional(beam, 0, GRADIENTS, du, dforce));
        OK(fesra_part_commit(beam));
        for (int g = 0; g < GRADIENTS; g++) out[g][step] = dforce[6 * g + 2];
    }
    OK(fesra_part_matrix_derivative(beam, "initial_stiffness", (double[6]){0, 0, 1e-3}, 6, 0, GRADIENTS, dforce));
    for (int g = 0; g < GRADIENTS; g++) out[g][STEPS] = dforce[6 * g + 2];
    fesra_part_free(beam);
}

static void agrees(const char *jacobian, fesra_law_step step, const double *steel, double tolerance) {
    host h = {0, 0, 1};
    fesra_law *law;
    fesra_part *own, *built_in;
    double found[GRADIENTS][STEPS + 1], expected[GRADIENTS][STEPS + 1];
    OK(fesra_law_new("steel", "E, fy, b", "plastic_strain", jacobian, step, &h, release, &law));
    OK(fesra_law_material(law, steel, 3, &own));
    OK(fesra_material_new("bilinear", steel, 3, &built_in));
    fesra_law_free(law);
    CHECK(h.released == 0);
    run(own, found), run(built_in, expected);
    CHECK(h.released == 1);
    for (int g = 0; g < GRADIENTS; g++) {
        double peak = 0, gap = 0;
        for (int i = 0; i <= STEPS; i++) peak = fmax(peak, fabs(expected[g][i])), gap = fmax(gap, fabs(found[g][i] - expected[g][i]));
        CHECK(gap < tolerance * peak);
    }
}

static void refusals(void) {
    host h = {0, 0, 1.1};
    fesra_law *law = NULL;
    fesra_part *point = NULL;
    double strain = 0.01, out;
    FAILS(fesra_law_new("steel", "E", NULL, "dual", real_step, &h, release, &law), FESRA_UNKNOWN_NAME, "complex_step");
    FAILS(fesra_law_new("steel", "E f.y", NULL, "exact", real_step, &h, release, &law), FESRA_INVALID_VALUE, "f.y");
    FAILS(fesra_law_new("steel", "E E", NULL, "exact", real_step, &h, release, &law), FESRA_INVALID_VALUE, "twice");
    FAILS(fesra_law_new("steel", "E", NULL, "exact", NULL, &h, release, &law), FESRA_NULL_ARGUMENT, "step");
    CHECK(law == NULL && h.released == 0);
    OK(fesra_law_new("steel", "E fy b", "plastic_strain", "differences", real_step, &h, NULL, &law));
    FAILS(fesra_law_material(law, (double[]){2e5, 400}, 2, &point), FESRA_WRONG_SIZE, "E, fy, b");
    FAILS(fesra_law_material(law, (double[]){2e5, -400, 0.1}, 3, &point), FESRA_INVALID_VALUE, "virgin stress");
    OK(fesra_law_material(law, (double[]){2e5, 400, 0.1}, 3, &point));
    OK(fesra_part_set_gradients(point, 1));
    h.status = 1;
    FAILS(fesra_part_trial(point, &strain, 1, &out, NULL), FESRA_NOT_CONVERGED, "cut the step");
    h.status = -3;
    FAILS(fesra_part_trial(point, &strain, 1, &out, NULL), FESRA_HOST_FAILED, "returned -3");
    h.status = 0;
    OK(fesra_part_trial(point, &strain, 1, &out, NULL));
    FAILS(fesra_part_conditional(point, 0, 1, &out), FESRA_HOST_FAILED, "consistent tangent");
    fesra_part_free(point);
    fesra_law_free(law);
}

int main(void) {
    shortest();
    const double steels[3][3] = {{2e11, 3e8, 0.02}, {2e5, 300, 0.02}, {2e8, 3e5, 0}};
    for (int i = 0; i < 3; i++) {
        agrees("exact", real_step, steels[i], 1e-10);
        agrees("complex_step", complex_step, steels[i], 1e-10);
        agrees("differences", real_step, steels[i], 1e-5);
    }
    refusals();
    return 0;
}
