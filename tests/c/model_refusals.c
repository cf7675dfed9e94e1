/* Bad input to a model gets a status and a message, also in a host that has floating-point traps on. */
#define _GNU_SOURCE
#include <fenv.h>

#include "check.h"

int main(void) {
    const double foot[] = {0, 0, 0}, top[] = {0, 0, 3}, steel[] = {2e8, 3e5, 0}, area = 1e-3, dt = 1, upright[] = {0, 0, 1};
    const double shape[] = {0.4, 0.4, 0.04, 5e-4, 1e4}, across[] = {1, 0, 0}, force[] = {0, 0, 120, 0, 0, 0};
    const size_t ends[] = {0, 1}, missing[] = {0, 5}, all[] = {0, 1, 2, 3, 4, 5}, turns[] = {3, 4, 5};
    double values[6 * 2], v = 1, a = 2, huge = 1e308;
    size_t index = 77, length;
    fesra_part *laws[3], *section;
    fesra_model *model, *frame;
    fesra_newmark *rule = NULL;
    fesra_result *result = NULL;

#ifdef __GLIBC__
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
    OK(fesra_material_new("bilinear", steel, 3, &laws[0]));
    laws[1] = laws[2] = laws[0];
    OK(fesra_section_new("rc_rectangle_3d", shape, 5, laws, 3, NULL, &section));
    FAILS(fesra_model_new(3, "mass=heavy", &model), FESRA_UNKNOWN_NAME, "consistent");
    OK(fesra_model_new(3, NULL, &model));
    OK(fesra_model_add_node(model, foot, 3, 6, NULL));
    OK(fesra_model_add_node(model, top, 3, 6, NULL));
    OK(fesra_model_add_constraint(model, "fixed", ends, 1, all, 6));

    FAILS(fesra_model_add_node(NULL, top, 3, 6, &index), FESRA_NULL_ARGUMENT, "model");
    FAILS(fesra_model_add_node(model, NULL, 3, 6, &index), FESRA_NULL_ARGUMENT, "coordinates");
    FAILS(fesra_model_add_node(model, top, (size_t)-1, 6, &index), FESRA_TOO_LARGE, "coordinates");
    FAILS(fesra_model_add_element(model, "truss_3d", missing, 2, &area, 1, laws, 1, NULL, &index), FESRA_OUT_OF_RANGE,
          "there is no node 5");
    FAILS(fesra_model_add_element(model, "force_beam_3d", ends, 2, upright, 3, &section, 1, NULL, &index),
          FESRA_INVALID_VALUE, "along the member");
    FAILS(fesra_model_add_constraint(model, "rigid_diaphragm", ends + 1, 1, NULL, 0), FESRA_WRONG_SIZE, "master");
    FAILS(fesra_model_result(model, &result), FESRA_OUT_OF_ORDER, "run it");
    CHECK(index == 77 && result == NULL);

    OK(fesra_model_clone(model, &frame));
    OK(fesra_model_add_element(frame, "force_beam_3d", ends, 2, across, 3, &section, 1, NULL, NULL));
    FAILS(fesra_model_set_parameter(frame, "cover", 0.25), FESRA_INVALID_VALUE, "cover");
    OK(fesra_model_add_constraint(frame, "equal_dof", ends, 2, all, 1));
    FAILS(fesra_model_add_constraint(frame, "fixed", ends + 1, 1, all, 1), FESRA_INVALID_VALUE, "contradictory");

    OK(fesra_model_add_element(model, "truss_3d", ends, 2, &area, 1, laws, 1, NULL, NULL));
    OK(fesra_model_add_constraint(model, "fixed", ends + 1, 1, turns, 3));
    OK(fesra_model_add_constraint(model, "fixed", ends + 1, 1, all, 1));
    OK(fesra_model_add_load(model, "linear", NULL, 0, NULL));
    OK(fesra_model_add_nodal_load(model, 0, 1, force, 6));
    OK(fesra_model_add_stage(model, "load_control", 5, &dt, 1, NULL, NULL));
    OK(fesra_model_add_response(model, "node[0].reaction[2]", NULL, 0, NULL));
    FAILS(fesra_model_run(model, "response", NULL, NULL), FESRA_SINGULAR, "node 1, DOF 1");
    OK(fesra_model_add_constraint(model, "fixed", ends + 1, 1, all + 1, 1));
    FAILS(fesra_model_run(model, "adjoint", NULL, NULL), FESRA_NOT_CONVERGED, "step 3");
    OK(fesra_model_result(model, &result));
    OK(fesra_result_get(result, "response", values, 12, &length));
    CHECK(length == 2);
    CLOSE(values[1], -240.0, 1e-12);
    OK(fesra_result_get(result, "displacement", values, 12, NULL));
    CLOSE(values[8], 240 * 3 / 2e5, 1e-12);
    FAILS(fesra_model_adjoint_gradient(model, values, 2, NULL, 0), FESRA_OUT_OF_ORDER, "tape");
    FAILS(fesra_model_evaluate(model, &dt, 1, values, 1, NULL), FESRA_WRONG_SIZE, "0 variables");

    FAILS(fesra_newmark_new(0.1, 0.5, 0, &rule), FESRA_INVALID_VALUE, "beta");
    OK(fesra_newmark_new(0.1, 0.5, 0.25, &rule));
    FAILS(fesra_newmark_correct(rule, &huge, &v, &a, 1), FESRA_INVALID_VALUE, "overflows");
    CHECK(v == 1 && a == 2);

    fesra_newmark_free(rule);
    fesra_result_free(result);
    fesra_model_free(frame);
    fesra_model_free(model);
    fesra_model_free(NULL);
    fesra_part_free(section);
    fesra_part_free(laws[0]);
    return 0;
}
