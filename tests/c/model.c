/* A cantilever through every call of the embedded model: its tip sinks by P L^3 / (3 EI) + w L^4 / (8 EI). */
#include "check.h"

static const double L = 2, EI = 400, P = 3, W = 5, MASS = 6;

/* Counts its calls, and stops the run at the second step of the run that follows a negative count. */
static int32_t count_steps(void *user, size_t done, size_t total) {
    int *calls = user;
    CHECK(done >= 1 && done <= total);
    return *calls < 0 ? done == 2 : (++*calls, 0);
}

static fesra_model *cantilever(void) {
    const double foot[] = {0, 0}, tip[] = {L, 0}, ea = 1e6, force[] = {0, P, 0}, w[] = {0, W}, mass[] = {0, MASS, 0};
    const double dt = 0.25, limit[] = {-1, 0.06};
    const size_t all[] = {0, 1, 2}, steps[] = {2, 4};
    size_t ends[2], element, load, stage, response, variable;
    fesra_part *laws[2], *section;
    fesra_model *model;
    OK(fesra_material_new("elastic", &ea, 1, &laws[0]));
    OK(fesra_material_new("elastic", &EI, 1, &laws[1]));
    OK(fesra_section_new("uncoupled_2d", NULL, 0, laws, 2, NULL, &section));
    OK(fesra_model_new(2, NULL, &model));
    OK(fesra_model_add_node(model, foot, 2, 3, &ends[0]));
    OK(fesra_model_add_node(model, tip, 2, 3, &ends[1]));
    OK(fesra_model_set_mass(model, ends[1], mass, 3));
    OK(fesra_model_add_constraint(model, "fixed", ends, 1, all, 3));
    OK(fesra_model_add_element(model, "force_beam_2d", ends, 2, NULL, 0, &section, 1, "points=4", &element));
    OK(fesra_model_add_load(model, "linear", NULL, 0, &load));
    OK(fesra_model_add_nodal_load(model, load, ends[1], force, 3));
    OK(fesra_model_add_element_load(model, load, element, w, 2));
    OK(fesra_model_add_ground_motion(model, load, 0)); /* no mass moves that way */
    OK(fesra_model_add_stage(model, "load_control", 4, &dt, 1, NULL, &stage));
    OK(fesra_model_add_response(model, "node[1].displacement[1]", limit, 2, &response));
    OK(fesra_model_set_recorded_steps(model, steps, 2));
    OK(fesra_model_add_variable(model, "load[0].node[1].force[1]", NULL));
    OK(fesra_model_add_variable(model, NULL, &variable));
    OK(fesra_model_seed(model, variable, "load[0].element[0].wy", 2));
    CHECK(ends[1] == 1 && element == 0 && load == 0 && stage == 0 && response == 0 && variable == 1);
    fesra_part_free(section);
    fesra_part_free(laws[0]);
    fesra_part_free(laws[1]);
    return model;
}

int main(void) {
    const double by_p = L * L * L / (3 * EI), by_w = L * L * L * L / (8 * EI), g = 0.06 - by_p * P - by_w * W;
    const double first[] = {1, 0}, x[] = {P + 1, 0.5}, force[] = {P, 0.5}, change[] = {0, 0.25};
    const char *methods[] = {"ddm", "adjoint"};
    double values[2], gradient[2], value;
    int calls = 0;
    size_t n, m;
    fesra_model *original = cantilever(), *model;
    fesra_variables *variables;
    fesra_analysis *form;
    fesra_result *result;

    OK(fesra_model_clone(original, &model));
    OK(fesra_model_set_parameter(original, "node[1].x", 7));
    OK(fesra_model_get_parameter(model, "node[1].x", &value));
    OK(fesra_model_size(model, &n, &m));
    CHECK(value == L && n == 2 && m == 1);
    fesra_model_free(original);

    for (int i = 0; i < 2; i++) {
        OK(fesra_model_run(model, methods[i], count_steps, &calls));
        OK(fesra_model_result(model, &result));
        OK(fesra_result_get(result, "response", values, 2, NULL));
        OK(fesra_result_get(result, "gradient", gradient, 2, NULL));
        CLOSE(values[1], g, 1e-11);
        CLOSE(gradient[0], -by_p, 1e-11);
        CLOSE(gradient[1], -2 * by_w, 1e-11);
        fesra_result_free(result);
    }
    CHECK(calls == 4 + 8);
    OK(fesra_model_adjoint_gradient(model, first, 2, gradient, 2));
    CLOSE(gradient[0], -by_p / 2, 1e-11);

    OK(fesra_model_evaluate(model, x, 2, &value, 1, gradient));
    CLOSE(value, g - by_p - by_w, 1e-10);
    CLOSE(gradient[1], -2 * by_w, 1e-11);

    OK(fesra_model_modes(model, 1, &result));
    OK(fesra_result_get(result, "omega", &value, 1, NULL));
    CLOSE(value, 1 / sqrt(MASS * by_p), 1e-11);
    fesra_result_free(result);

    OK(fesra_variables_new(&variables));
    OK(fesra_variables_add(variables, "force", "normal", force, 2));
    OK(fesra_analysis_new("form", variables, &form));
    FAILS(fesra_analysis_run_model(form, model, NULL, NULL), FESRA_WRONG_SIZE, "the model has 2 variables");
    fesra_analysis_free(form);
    OK(fesra_variables_add(variables, "change", "normal", change, 2));
    OK(fesra_analysis_new("form", variables, &form));
    calls = -1;
    FAILS(fesra_model_run(model, "response", count_steps, &calls), FESRA_CANCELLED, "after 2 of 4 steps");
    FAILS(fesra_analysis_run_model(form, model, count_steps, &calls), FESRA_CANCELLED, "progress callback");
    OK(fesra_analysis_run_model(form, model, NULL, NULL));
    OK(fesra_analysis_result(form, &result));
    OK(fesra_result_get(result, "beta", &value, 1, NULL));
    CLOSE(value, g / hypot(0.5 * by_p, 0.5 * by_w), 1e-6);

    fesra_result_free(result);
    fesra_analysis_free(form);
    fesra_variables_free(variables);
    fesra_model_free(model);
    return 0;
}
