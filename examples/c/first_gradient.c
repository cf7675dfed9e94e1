/* How does a yielded bar's stress depend on its yield stress? */
#include <stdio.h>
#include <fesra.h>

int main(void) {
    const double steel[] = {200e3, 400, 0.02}; /* E, fy, b */
    double strain = 0.01, dstrain = 0, stress, dstress;
    fesra_part *point = NULL;

    const int failed = fesra_material_new("bilinear", steel, 3, &point) ||
                       fesra_part_set_gradients(point, 1) ||
                       fesra_part_seed(point, 0, "fy", 1) ||
                       fesra_part_trial(point, &strain, 1, &stress, NULL) ||
                       fesra_part_unconditional(point, 0, 1, &dstrain, &dstress) ||
                       fesra_part_commit(point);
    if (failed) puts(fesra_last_error());
    else printf("stress = %g, d stress / d fy = %g\n", stress, dstress);
    fesra_part_free(point);
    return failed;
}
