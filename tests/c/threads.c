/* Distinct handles, made from shared ones, give on several threads at once the bits that they give on one.
 * So does an analysis with the option "threads", on a model whose law is a callback. */
#include <pthread.h>

#include "check.h"

enum { THREADS = 4, ANSWERS = 4 };

static const double one = 1;
static fesra_part *section;
static fesra_model *model;
static fesra_variables *variables;

/* Softens smoothly. It has no solution past a strain of p[1], and fails the call where that is negative. */
static int32_t soften(void *user, const double *strain, const double *old, const double *p, double *stress,
                      double *tangent, double *history, double *jacobian) {
    const double root = sqrt(1 + *strain * *strain);
    (void)user, (void)old, (void)history, (void)jacobian;
    *stress = p[0] * (*strain + *strain / root), *tangent = p[0] * (1 + 1 / (root * root * root));
    return *strain <= fabs(p[1]) ? 0 : p[1] > 0 ? 1 : -1;
}

static void make_shared(void) {
    const double steel[] = {2e5, 400, 0.02}, shape[] = {400, 10, 200, 16}, own[] = {1, 9}, zero = 0;
    const double scatter[] = {1, 0.2}, limit[] = {-1, 0.7};
    const size_t ends[] = {0, 1};
    fesra_part *material;
    fesra_law *law;
    OK(fesra_material_new("bilinear", steel, 3, &material));
    OK(fesra_section_new("wide_flange_2d", shape, 4, &material, 1, NULL, &section));
    fesra_part_free(material);

    OK(fesra_law_new("soft", "k reach", NULL, "differences", soften, NULL, NULL, &law));
    OK(fesra_law_material(law, own, 2, &material) || fesra_model_new(1, NULL, &model));
    for (int i = 0; i < 2; i++) OK(fesra_model_add_node(model, &zero, 1, 1, NULL));
    OK(fesra_model_add_constraint(model, "fixed", ends, 1, ends, 1));
    OK(fesra_model_add_element(model, "spring", ends, 2, &zero, 1, &material, 1, NULL, NULL));
    OK(fesra_model_add_load(model, "linear", NULL, 0, NULL) || fesra_model_add_nodal_load(model, 0, 1, &one, 1));
    OK(fesra_model_add_stage(model, "load_control", 1, &one, 1, NULL, NULL));
    OK(fesra_model_add_response(model, "node[1].displacement[0]", limit, 2, NULL));
    OK(fesra_model_add_variable(model, "k", NULL) || fesra_model_add_variable(model, "load.factor", NULL));
    fesra_part_free(material), fesra_law_free(law);

    OK(fesra_variables_new(&variables) || fesra_variables_add(variables, "k", "lognormal", scatter, 2));
    OK(fesra_variables_add(variables, "load", "gumbel", scatter, 2) || fesra_variables_correlate(variables, 0, 1, 0.3));
}

static fesra_status estimate(const char *method, double threads, fesra_model *own, double *pf) {
    const double samples = 300;
    fesra_analysis *analysis;
    fesra_result *result;
    fesra_status status;
    OK(fesra_analysis_new(method, variables, &analysis));
    if (threads) OK(fesra_analysis_set(analysis, "threads", &threads, 1) || fesra_analysis_set(analysis, "max_samples", &samples, 1));
    if (!(status = fesra_analysis_run_model(analysis, own, NULL, NULL))) {
        OK(fesra_analysis_result(analysis, &result) || fesra_result_get(result, "pf", pf, 1, NULL));
        fesra_result_free(result);
    }
    fesra_analysis_free(analysis);
    return status;
}

typedef struct {
    int number;
    double threads, answers[ANSWERS];
} job;

static void *work(void *user) {
    job *const own = user;
    const double place[] = {0, 0, 3000, 100.0 * own->number}, du[6] = {0};
    double u[6] = {0}, force[6], dforce[6];
    char name[16];
    fesra_part *beam;
    fesra_model *copy;
    OK(fesra_element_new("force_beam_2d", place, 4, &section, 1, NULL, &beam));
    OK(fesra_part_set_gradients(beam, 1) || fesra_part_seed(beam, 0, "fy", 1));
    sprintf(name, "thread_%d", own->number);
    CHECK(fesra_part_seed(beam, 0, name, 1) == FESRA_UNKNOWN_NAME);
    for (int step = 0; step < 30; step++) {
        u[5] = 0.02 * sin(step);
        OK(fesra_part_trial(beam, u, 6, force, NULL) || fesra_part_unconditional(beam, 0, 1, du, dforce));
        OK(fesra_part_commit(beam));
    }
    CHECK(strstr(fesra_last_error(), name));
    own->answers[0] = force[5], own->answers[1] = dforce[5];
    OK(fesra_model_clone(model, &copy) || fesra_model_set_parameter(copy, "response.offset", 0.7 + 0.01 * own->number));
    OK(estimate("form", 0, copy, own->answers + 2) || estimate("monte_carlo", own->threads, copy, own->answers + 3));
    fesra_model_free(copy), fesra_part_free(beam);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    job jobs[THREADS];
    double pf;
    make_shared();
    for (int i = 0; i < THREADS; i++) {
        jobs[i].number = i, jobs[i].threads = 3;
        CHECK(pthread_create(threads + i, NULL, work, jobs + i) == 0);
    }
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    for (int i = 0; i < THREADS; i++) {
        job alone = {i, 1, {0}};
        work(&alone);
        CHECK(alone.answers[1] != 0 && alone.answers[3] > 0 && !memcmp(alone.answers, jobs[i].answers, sizeof alone.answers));
    }

    /* A law that fails the call stops the analysis. Its sample must not count as a failure of the structure. */
    OK(fesra_model_set_parameter(model, "reach", -0.7));
    for (double count = 1; count <= 3; count += 2) FAILS(estimate("monte_carlo", count, model, &pf), FESRA_HOST_FAILED, "returned -1");
    fesra_part_free(section), fesra_model_free(model), fesra_variables_free(variables);
    return 0;
}
