/* Laws of the host's own with no Jacobian, against the built-in ones: a curve with reversals and a history of
 * mixed units, and plasticity with a modulus of zero. The history holds, reverses and ends exactly on yield. */
#include "check.h"

#define ARGUMENTS                                                                                      \
    void *user, const double *strain, const double *old, const double *p, double *stress, double *tangent, \
        double *h, double *jacobian

static int32_t j2(ARGUMENTS) {
    const double relative = p[0] * (*strain - old[0]) - p[3] * old[0], side = copysign(1, relative);
    const double excess = fabs(relative) - p[1] - p[2] * old[1], total = p[0] + p[2] + p[3];
    const double flow = excess > 1e-13 * p[1] ? excess / total : 0;
    (void)user, (void)jacobian;
    h[0] += side * flow, h[1] += flow;
    *stress = p[0] * (*strain - h[0]);
    *tangent = flow > 0 ? p[0] * (p[2] + p[3]) / total : p[0];
    return p[2] < 0;
}

enum { DIRECTION, STRAIN, STRESS, SPAN, R, EXCURSION, LAST };

static double curve(const double *p, const double *h, double strain, double *tangent) {
    const double d = strain - h[STRAIN], base = d == 0 ? 1 : 1 + pow(fabs(d / h[SPAN]), h[R]);
    *tangent = d == 0 ? p[0] : p[0] * (p[2] + (1 - p[2]) * pow(base, -1 - 1 / h[R]));
    return h[STRESS] + (d == 0 ? 0 : p[0] * d * (p[2] + (1 - p[2]) * pow(base, -1 / h[R])));
}

static int32_t menegotto_pinto(ARGUMENTS) {
    const double side = (*strain > old[LAST]) - (*strain < old[LAST]), ey = p[1] / p[0];
    (void)user, (void)jacobian;
    if (side != 0 && side != round(old[DIRECTION])) {
        h[DIRECTION] = side, h[SPAN] = side * ey, h[R] = p[3];
        if (round(old[DIRECTION]) != 0) {
            h[STRAIN] = old[LAST], h[STRESS] = curve(p, old, old[LAST], tangent);
            h[EXCURSION] = fmax(old[EXCURSION], fabs(old[LAST] - old[STRAIN] - old[SPAN]));
            h[SPAN] = (p[2] * p[0] * h[STRAIN] + side * (1 - p[2]) * p[1] - h[STRESS]) / (p[0] * (1 - p[2]));
            h[R] = p[3] - p[4] * h[EXCURSION] / (p[5] * ey + h[EXCURSION]);
        }
    }
    h[LAST] = *strain;
    *stress = curve(p, h, *strain, tangent);
    return 0;
}

/* Compares the derivatives for the first `count` parameters, and for a scaling of the strains. */
static void compare(const char *name, const char *names, const char *history, fesra_law_step step, const double *p, size_t count, size_t all) {
    fesra_law *law;
    fesra_part *parts[2];
    fesra_result *list;
    double peak[9] = {0}, gap[9] = {0}, strain = 0, ey = p[1] / p[0];
    OK(fesra_law_new("own", names, history, "differences", step, NULL, NULL, &law));
    OK(fesra_law_material(law, p, count, &parts[0]));
    OK(fesra_material_new(name, p, all, &parts[1]));
    OK(fesra_part_parameters(parts[0], &list));
    for (size_t k = 0; k < 2 * count; k++) {
        const char *path;
        OK(fesra_part_set_gradients(parts[k % 2], count + 1));
        OK(fesra_result_name(list, k / 2, &path));
        OK(fesra_part_seed(parts[k % 2], k / 2, path, 1));
    }
    for (int i = 0; i < 300; i++) {
        double stress, du[9] = {0}, d[2][9];
        strain = i < 3 ? 0.5 * i * ey : i % 7 == 0 ? strain : i % 31 == 0 ? 0 : 0.9 * strain + 2.5 * ey * sin(0.3 * i * i);
        du[count] = strain;
        for (int k = 0; k < 2; k++) {
            OK(fesra_part_trial(parts[k], &strain, 1, &stress, NULL));
            OK(fesra_part_unconditional(parts[k], 0, count + 1, du, d[k]));
            OK(fesra_part_commit(parts[k]));
        }
        for (size_t g = 0; g <= count; g++) peak[g] = fmax(peak[g], fabs(d[1][g])), gap[g] = fmax(gap[g], fabs(d[0][g] - d[1][g]));
    }
    for (size_t g = 0; g <= count; g++)
        if (!(gap[g] < 1e-5 * peak[g])) printf("%s, E = %g, gradient %zu: %g\n", name, p[0], g, gap[g] / peak[g]);
    fesra_result_free(list);
    fesra_part_free(parts[0]), fesra_part_free(parts[1]);
    fesra_law_free(law);
}

int main(void) {
    const double units[4][2] = {{2e11, 4e8}, {2e5, 400}, {40.56, 734}, {2e-3, 1e-9}};
    for (int i = 0; i < 4; i++) {
        const double e = units[i][0], fy = units[i][1];
        compare("j2", "E fy H_iso H_kin", "plastic total", j2, (double[]){e, fy, 0, 0.02 * e}, 4, 4);
        compare("j2", "E fy H_iso H_kin", "plastic total", j2, (double[]){e, fy, 0, 0}, 4, 4);
        compare("menegotto_pinto", "E fy b R0 a1 a2", "direction e s span R excursion last", menegotto_pinto,
                (double[]){e, fy, 0.02, 20, 18.5, 0.15, 0, 0}, 6, 8);
    }
    return 0;
}
