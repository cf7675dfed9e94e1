/* The host's own equation solver, which knows nothing of fesra: symmetric elimination that skips zeros.
 * Define EQUATIONS before including it. */
#ifndef SOLVER_H
#define SOLVER_H

#include <stddef.h>

typedef struct {
    double matrix[EQUATIONS][EQUATIONS]; /* the upper triangle; factor leaves it zero */
    double pivot[EQUATIONS];
    struct { int row, column; double value; } multiplier[EQUATIONS * EQUATIONS / 2];
    int multipliers;
} solver;

/* Returns 0 unless the matrix is positive definite. */
static int factor(solver *s) {
    int positive = 1;
    s->multipliers = 0;
    for (int k = 0; k < EQUATIONS; k++) {
        double *row = s->matrix[k];
        int filled[EQUATIONS], count = 0;
        for (int i = k + 1; i < EQUATIONS; i++)
            if (row[i] != 0) filled[count++] = i;
        for (int a = 0; a < count; a++) {
            const int i = filled[a], m = s->multipliers++;
            const double value = row[i] / row[k];
            for (int b = a; b < count; b++) s->matrix[i][filled[b]] -= value * row[filled[b]];
            s->multiplier[m].row = i, s->multiplier[m].column = k, s->multiplier[m].value = value;
            row[i] = 0;
        }
        positive &= row[k] > 0;
        s->pivot[k] = row[k];
        row[k] = 0;
    }
    return positive;
}

static void subtract(double *__restrict from, double factor, const double *__restrict values, size_t count) {
    for (size_t i = 0; i < count; i++) from[i] -= factor * values[i];
}

/* Solves in place for `count` right-hand sides, stored side by side: b[equation * count + side]. */
static void solve(const solver *s, double *b, size_t count) {
    for (int m = 0; m < s->multipliers; m++)
        subtract(b + s->multiplier[m].row * count, s->multiplier[m].value, b + s->multiplier[m].column * count, count);
    for (int k = 0; k < EQUATIONS; k++)
        for (size_t i = 0; i < count; i++) b[k * count + i] *= 1 / s->pivot[k];
    for (int m = s->multipliers - 1; m >= 0; m--)
        subtract(b + s->multiplier[m].column * count, s->multiplier[m].value, b + s->multiplier[m].row * count, count);
}

#endif
