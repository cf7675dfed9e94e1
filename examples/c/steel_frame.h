/* A small finite element program: the pushover of the three-bay, three-storey steel frame of Haukaas and
 * Scott (2006, section 10.1), in kN and m. It owns its mesh, assembly, solver and Newton loop, and calls
 * fesra for each element. The lines marked DDM are all that it takes to get 179 exact gradients. */
#ifndef STEEL_FRAME_H
#define STEEL_FRAME_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "try.h"

/* Joint 4 * line + floor stands at (5 * line, 4 * floor). Members 0 to 11 are the columns, by line and
 * upwards, and 12 to 20 the girders, by bay. Each member is four elements, with three nodes of its own. */
enum { JOINTS = 16, MEMBERS = 21, ELEMENTS = 4 * MEMBERS, EQUATIONS = 9 * MEMBERS + 36, STEPS = 100 };

/* The variables: each property for each member, then x and y for each joint. */
enum { PROPERTIES = 7, X = PROPERTIES * MEMBERS, Y = X + JOINTS, VARIABLES = Y + JOINTS };
static const char *const PROPERTY[PROPERTIES] = {"E", "fy", "b", "d", "tw", "bf", "tf"};

#include "solver.h"

typedef struct {
    fesra_part *element[ELEMENTS];
    int32_t equations[ELEMENTS][6]; /* -1 where a node is fixed */
    solver stiffness;
    double u[EQUATIONS], du[EQUATIONS * VARIABLES];
    double drift[STEPS], drift_gradient[STEPS][VARIABLES]; /* of the top left joint */
} frame;

static double nominal(int variable) {
    static const double property[PROPERTIES] = {2e8, 3e5, 0.02, 0.25, 0.02, 0.25, 0.02};
    if (variable < X) return property[variable / MEMBERS];
    return variable < Y ? 5.0 * ((variable - X) / 4) : 4.0 * ((variable - Y) % 4);
}

/* The first equation of a joint. The members' own nodes come before all joints, which keeps the fill low. */
static int joint_equation(int joint) { return joint % 4 == 0 ? -1 : 9 * MEMBERS + 3 * (joint - joint / 4 - 1); }

/* Makes the four elements of a member, at the variables x. */
static fesra_status build_member(frame *f, int member, const double *x, size_t gradients) {
    const int first = member < 12 ? member + member / 3 : (member - 12) + (member - 12) / 3 + 1;
    const int joint[2] = {first, first + (member < 12 ? 1 : 4)};
    double values[PROPERTIES];
    for (int p = 0; p < PROPERTIES; p++) values[p] = x[p * MEMBERS + member];

    fesra_part *steel = NULL, *section = NULL;
    fesra_status made = fesra_material_new("bilinear", values, 3, &steel);
    if (!made) made = fesra_section_new("wide_flange_2d", values + 3, 4, &steel, 1, "n_web=10 n_flange=2", &section);
    for (int piece = 0; piece < 4 && !made; piece++) {
        const int e = 4 * member + piece;
        double nodes[4];
        for (int end = 0; end < 2; end++) {
            const int node = piece + end;
            const int equation = node % 4 == 0 ? joint_equation(joint[node / 4]) : 9 * member + 3 * (node - 1);
            for (int dof = 0; dof < 3; dof++) f->equations[e][3 * end + dof] = equation < 0 ? -1 : equation + dof;
            nodes[2 * end] = (1 - node / 4.0) * x[X + joint[0]] + node / 4.0 * x[X + joint[1]];
            nodes[2 * end + 1] = (1 - node / 4.0) * x[Y + joint[0]] + node / 4.0 * x[Y + joint[1]];
        }
        made = fesra_element_new("displacement_beam_2d", nodes, 4, &section, 1, "rule=legendre points=4", &f->element[e]);
    }
    fesra_part_free(steel);
    fesra_part_free(section);
    TRY(made);

    /* DDM: say which variable moves which parameter. A joint drags the member's own nodes along. */
    for (int piece = 0; piece < 4 && gradients > 0; piece++) {
        static const char *const coordinate[4] = {"node[0].x", "node[0].y", "node[1].x", "node[1].y"};
        fesra_part *element = f->element[4 * member + piece];
        TRY(fesra_part_set_gradients(element, gradients));
        for (int p = 0; p < PROPERTIES; p++) TRY(fesra_part_seed(element, p * MEMBERS + member, PROPERTY[p], 1));
        for (int c = 0; c < 4; c++) {
            const double share = (piece + c / 2) / 4.0;
            TRY(fesra_part_seed(element, (c % 2 ? Y : X) + joint[0], coordinate[c], 1 - share));
            TRY(fesra_part_seed(element, (c % 2 ? Y : X) + joint[1], coordinate[c], share));
        }
    }
    return FESRA_OK;
}

/* Gravity acts in full from the start; the lateral load rises with `level`. */
static void apply_load(double level, double *load) {
    static const double lateral[4] = {0, 133, 267, 400};
    memset(load, 0, EQUATIONS * sizeof *load);
    for (int joint = 0; joint < JOINTS; joint++) {
        if (joint % 4 == 0) continue;
        if (joint < 4) load[joint_equation(joint)] = level * lateral[joint];
        load[joint_equation(joint) + 1] = joint < 4 || joint >= 12 ? -50 : -100;
    }
}

/* Newton's method. It leaves the converged tangent factored, which is the matrix that DDM needs. */
static fesra_status equilibrate(frame *f, double level) {
    for (int iteration = 0; iteration < 50; iteration++) {
        double residual[EQUATIONS], largest = 0;
        apply_load(level, residual);
        for (int e = 0; e < ELEMENTS; e++) {
            const int32_t *eq = f->equations[e];
            double u[6], force[6], tangent[36];
            for (int i = 0; i < 6; i++) u[i] = eq[i] < 0 ? 0 : f->u[eq[i]];
            TRY(fesra_part_trial(f->element[e], u, 6, force, tangent));
            for (int i = 0; i < 6; i++) {
                if (eq[i] < 0) continue;
                residual[eq[i]] -= force[i];
                for (int j = 0; j < 6; j++)
                    if (eq[j] >= eq[i]) f->stiffness.matrix[eq[i]][eq[j]] += tangent[i + 6 * j];
            }
        }
        if (!factor(&f->stiffness)) return FESRA_SINGULAR;
        for (int i = 0; i < EQUATIONS; i++)
            if (fabs(residual[i]) > largest) largest = fabs(residual[i]);
        if (largest < 1e-8) return FESRA_OK;
        solve(&f->stiffness, residual, 1);
        for (int i = 0; i < EQUATIONS; i++) f->u[i] += residual[i];
    }
    return FESRA_NOT_CONVERGED;
}

/* DDM: K du = -(the derivative of the resisting force at fixed u), for all gradients at once. */
static fesra_status differentiate(frame *f) {
    memset(f->du, 0, sizeof f->du);
    double *du = f->du;
    for (int e = 0; e < ELEMENTS; e++)
        TRY(fesra_part_add_conditional(f->element[e], f->equations[e], 6, 0, VARIABLES, -1, du, EQUATIONS, VARIABLES, 1));
    solve(&f->stiffness, du, VARIABLES);
    for (int e = 0; e < ELEMENTS; e++)
        TRY(fesra_part_take_unconditional(f->element[e], f->equations[e], 6, 0, VARIABLES, du, EQUATIONS, VARIABLES, 1));
    return FESRA_OK;
}

static fesra_status push(frame *f, const double *x, int with_gradients) {
    double before[EQUATIONS] = {0};
    for (int member = 0; member < MEMBERS; member++) TRY(build_member(f, member, x, with_gradients ? VARIABLES : 0));
    for (int step = 0; step < STEPS; step++) {
        for (int i = 0; i < EQUATIONS; i++) { /* the first guess repeats the last increment */
            const double increment = step > 1 ? f->u[i] - before[i] : 0;
            before[i] = f->u[i];
            f->u[i] += increment;
        }
        TRY(equilibrate(f, (step + 1.0) / STEPS));
        if (with_gradients) TRY(differentiate(f)); /* DDM */
        for (int e = 0; e < ELEMENTS; e++) TRY(fesra_part_commit(f->element[e]));
        f->drift[step] = f->u[joint_equation(3)];
        memcpy(f->drift_gradient[step], f->du + joint_equation(3) * VARIABLES, sizeof f->drift_gradient[0]);
    }
    return FESRA_OK;
}

/* One whole analysis at the variables x. */
static fesra_status analyse(frame *f, const double *x, int with_gradients) {
    memset(f, 0, sizeof *f);
    const fesra_status status = push(f, x, with_gradients);
    for (int e = 0; e < ELEMENTS; e++) fesra_part_free(f->element[e]);
    return status;
}

#endif
