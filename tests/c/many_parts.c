/* Each call for many parts gives the bits of a loop over twins, also after a call that failed halfway. */
#include "check.h"

enum { PARTS = 3, N = 6, G = 2, E = 9, STEPS = 3 };

#define SAME(a, b) CHECK(memcmp((a), (b), sizeof(a)) == 0)
#define EACH(call) \
    for (int i = 0; i < PARTS; i++) OK(call)

static fesra_part *beam(int i) {
    const double law[] = {2e8, 3e5 + 1e4 * i, 0.02}, shape[] = {0.25, 0.02, 0.25, 0.02}, nodes[] = {0, 0, 1, 1.0 + i};
    fesra_part *steel, *section, *part;
    OK(fesra_material_new("bilinear", law, 3, &steel));
    OK(fesra_section_new("wide_flange_2d", shape, 4, &steel, 1, NULL, &section));
    OK(fesra_element_new("displacement_beam_2d", nodes, 4, &section, 1, NULL, &part));
    OK(fesra_part_set_gradients(part, G));
    OK(fesra_part_seed(part, 0, "fy", 1));
    OK(fesra_part_seed(part, 1, "d", 1));
    OK(fesra_part_record(part, 1));
    fesra_part_free(steel);
    fesra_part_free(section);
    return part;
}

static void fill(double *values, int count, int step) {
    for (int k = 0; k < count; k++) values[k] = 0.01 * sin(1.0 + k * k + 2 * step);
}

static void forwards(fesra_part **parts, fesra_part **twins, int step) {
    double u[PARTS][N], force[2][PARTS][N], tangent[2][PARTS][N * N], du[PARTS][N * G], dforce[2][PARTS][N * G];
    double rhs[2][E * G] = {{0}};
    int32_t equations[PARTS][N];
    for (int k = 0; k < PARTS * N; k++) equations[k / N][k % N] = 3 * (k / N) + k % N - 3;

    fill(*u, PARTS * N, step + 7);
    u[2][1] = NAN;
    FAILS(fesra_parts_trial(parts, PARTS, *u, N, *force[0], NULL), FESRA_INVALID_VALUE, "parts[2]: u[1]");
    fill(*u, PARTS * N, step);
    OK(fesra_parts_trial(parts, PARTS, *u, N, *force[0], *tangent[0]));
    EACH(fesra_part_trial(twins[i], u[i], N, force[1][i], tangent[1][i]));
    SAME(force[0], force[1]);
    SAME(tangent[0], tangent[1]);

    OK(fesra_parts_conditional(parts, PARTS, N, 0, G, *dforce[0]));
    EACH(fesra_part_conditional(twins[i], 0, G, dforce[1][i]));
    SAME(dforce[0], dforce[1]);
    OK(fesra_parts_matrix_derivative(parts, PARTS, "initial_stiffness", *u, N, 0, G, *dforce[0]));
    EACH(fesra_part_matrix_derivative(twins[i], "initial_stiffness", u[i], N, 0, G, dforce[1][i]));
    SAME(dforce[0], dforce[1]);

    FAILS(fesra_parts_add_conditional(parts, PARTS, *equations, N, 0, G, -1, rhs[0], E - 1, G, 1), FESRA_OUT_OF_RANGE,
          "parts[2]: equations[5]");
    OK(fesra_parts_add_conditional(parts, PARTS, *equations, N, 0, G, -1, rhs[0], E, G, 1));
    EACH(fesra_part_add_conditional(twins[i], equations[i], N, 0, G, -1, rhs[1], E, G, 1));
    SAME(rhs[0], rhs[1]);

    fill(*du, PARTS * N * G, step);
    if (step % 2) {
        OK(fesra_parts_take_unconditional(parts, PARTS, *equations, N, 0, G, *du, E, 1, E));
        EACH(fesra_part_take_unconditional(twins[i], equations[i], N, 0, G, *du, E, 1, E));
    } else {
        OK(fesra_parts_unconditional(parts, PARTS, N, 0, G, *du, *dforce[0]));
        EACH(fesra_part_unconditional(twins[i], 0, G, du[i], dforce[1][i]));
        SAME(dforce[0], dforce[1]);
    }
    OK(fesra_parts_commit(parts, PARTS));
    EACH(fesra_part_commit(twins[i]));

    fill(*u, PARTS * N, step + 3);
    OK(fesra_parts_trial(parts, PARTS, *u, N, *force[0], NULL));
    OK(fesra_parts_revert(parts, PARTS));
    OK(fesra_parts_commit(parts, PARTS));
}

static void backwards(fesra_part **parts, fesra_part **twins, int step) {
    double weights[2][PARTS][N], tangent[2][PARTS][N * N], load[2][PARTS][2], given[PARTS][N];
    OK(fesra_parts_adjoint_deformation(parts, PARTS, *weights[0], N, *tangent[0]));
    EACH(fesra_part_adjoint_deformation(twins[i], weights[1][i], N, tangent[1][i], NULL));
    SAME(weights[0], weights[1]);
    SAME(tangent[0], tangent[1]);

    fill(*given, PARTS * N, step);
    given[1][0] = INFINITY;
    FAILS(fesra_parts_adjoint_matrix(parts, PARTS, "initial_stiffness", *given, *weights[0], N), FESRA_INVALID_VALUE,
          "parts[1]");
    FAILS(fesra_parts_adjoint_force(parts, PARTS, *given, N, NULL), FESRA_INVALID_VALUE, "parts[1]");
    given[1][0] = 1;
    OK(fesra_parts_adjoint_matrix(parts, PARTS, "initial_stiffness", *given, *weights[0], N));
    EACH(fesra_part_adjoint_matrix(twins[i], "initial_stiffness", given[i], weights[1][i], N));
    OK(fesra_parts_adjoint_force(parts, PARTS, *given, N, *load[0]));
    EACH(fesra_part_adjoint_force(twins[i], given[i], N, load[1][i]));
    SAME(load[0], load[1]);
}

/* A spring that cannot be differentiated, so that its commit fails. */
static int32_t no_jacobian(void *user, const double *strain, const double *old, const double *parameters,
                           double *stress, double *tangent, double *history, double *jacobian) {
    (void)old, (void)parameters, (void)history;
    *stress = *strain, *tangent = 1;
    if (jacobian) *jacobian = 1;
    return jacobian && *(int *)user ? -1 : 0;
}

static void refusals(fesra_part *part) {
    int broken = 0;
    fesra_law *law;
    fesra_part *list[2] = {part, part};
    double u[2 * N] = {0}, force[2 * N];
    size_t steps;
    FAILS(fesra_parts_commit(list, 2), FESRA_INVALID_VALUE, "parts[1] is the same part as parts[0]");
    list[1] = NULL;
    FAILS(fesra_parts_revert(list, 2), FESRA_NULL_ARGUMENT, "parts[1]");
    FAILS(fesra_parts_conditional(list, 1, N, 1, G, force), FESRA_OUT_OF_RANGE, "parts[0]");
    OK(fesra_parts_trial(NULL, 0, NULL, N, NULL, NULL));

    OK(fesra_law_new("spring", NULL, NULL, "exact", no_jacobian, &broken, NULL, &law));
    OK(fesra_law_material(law, NULL, 0, &list[1]));
    OK(fesra_part_record(list[1], 1));
    FAILS(fesra_parts_trial(list, 2, u, N, force, NULL), FESRA_WRONG_SIZE, "parts[1] has size 1");
    u[0] = 1e-3, broken = 1;
    OK(fesra_part_trial(list[0], u, N, force, NULL));
    OK(fesra_part_trial(list[1], u, 1, force, NULL));
    FAILS(fesra_parts_commit(list, 2), FESRA_HOST_FAILED, "parts[1]");
    OK(fesra_part_recorded(part, &steps, NULL));
    CHECK(steps == STEPS);
    fesra_part_free(list[1]);
    fesra_law_free(law);
}

int main(void) {
    fesra_part *parts[PARTS], *twins[PARTS];
    double sum[2][G] = {{0}};
    for (int i = 0; i < PARTS; i++) parts[i] = beam(i), twins[i] = beam(i);
    for (int step = 0; step < STEPS; step++) forwards(parts, twins, step);
    EACH(fesra_part_adjoint_start(parts[i], STEPS));
    EACH(fesra_part_adjoint_start(twins[i], STEPS));
    for (int step = 0; step < STEPS; step++) backwards(parts, twins, step);
    EACH(fesra_part_adjoint_gradient(parts[i], 0, G, sum[0]));
    EACH(fesra_part_adjoint_gradient(twins[i], 0, G, sum[1]));
    SAME(sum[0], sum[1]);
    CHECK(sum[0][0] != 0 && sum[0][1] != 0);
    refusals(parts[0]);
    for (int i = 0; i < PARTS; i++) fesra_part_free(parts[i]), fesra_part_free(twins[i]);
    puts("done");
    return 0;
}
