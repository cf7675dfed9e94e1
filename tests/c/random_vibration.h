/* Random calls on a process and a linear system. */
#include "twins.h"

static fesra_variables *excitations[2];
static fesra_linear_system *systems[2];

enum { EXCITE, MODIFY, MAKE_SYSTEM, SIMULATE, VIBRATION_VERBS = 11 };

static fesra_status vibration_call(size_t verb) {
    static const double masses[][4] = {{2, 0, 0, 1}, {2, 0, 0, 0}}, dampings[][4] = {{1, 0, 0, 0}, {3, -2, -2, 2}};
    static const double stiffness[] = {90, -30, -30, 30}, load[] = {1, 0};
    static const char *const families[] = {"process", "modifier", "linear_system", "simulation", "process_statistic"};
    fesra_variables *const process = handle(excitations[side]);
    fesra_linear_system *const system = handle(systems[side]);
    fesra_result *result = NULL, **const made = handle(&result);
    const size_t n = size(2), m = size(2), entries = product(n, n);
    specimen *const s = any(verb < COUNT(families) ? families[verb] : "linear_statistic");
    const size_t count = size(s->count);
    const double *const values = parameters_of(s, count);
    used = verb < 7 ? s : NULL, may_be_infinite = 1;
    switch (verb) {
    case EXCITE: return CALL(fesra_variables_add_process(process, "f", s->kind, values, count));
    case MODIFY: return CALL(fesra_variables_modify_process(process, "f", s->kind, values, count));
    case MAKE_SYSTEM:
        return CALL(fesra_linear_system_new(numbers(entries, PICK(masses), 4, 1), numbers(entries, PICK(dampings), 4, 1),
                                            numbers(entries, stiffness, 4, 1), numbers(n, load, 2, 1), n,
                                            text(below(2) ? s->options : ""), handle(systems + side)));
    case SIMULATE: return absorbed(CALL(fesra_simulate(text(s->kind), process, values, count, made)), &result);
    case 4: return absorbed(CALL(fesra_process_statistic(text(s->kind), process, values, count, made)), &result);
    case 5:
    case 6: return absorbed(CALL(fesra_linear_system_statistic(system, text(s->kind), process, values, count, made)), &result);
    case 7: return CALL(fesra_linear_system_set_responses(system, in(product(n, m)), below(2) ? in(product(n, m)) : NULL, n, m));
    case 8: return absorbed(CALL(fesra_linear_system_frequency_response(system, in(m), m, made)), &result);
    case 9: return absorbed(CALL(fesra_linear_system_modes(system, made)), &result);
    default: return CALL(fesra_linear_system_size(system, out_size()));
    }
}

static void vibration_sequence(void) {
    OK(fesra_variables_new(excitations) || fesra_variables_new(excitations + 1));
    twice(vibration_call, EXCITE), twice(vibration_call, MAKE_SYSTEM);
    if (below(2)) twice(vibration_call, MODIFY);
    for (int i = 0; i < 4; i++) twice(vibration_call, SIMULATE + below(VIBRATION_VERBS - SIMULATE));
    for (int i = 0; i < 2; i++) fesra_linear_system_free(systems[i]), fesra_variables_free(excitations[i]), systems[i] = NULL;
}
