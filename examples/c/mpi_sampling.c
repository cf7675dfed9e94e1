/* Importance sampling of the demo's frame on any number of MPI ranks. Every rank runs the same analysis and
 * evaluates its share of each batch, so all print the same bits as one rank would. */
#include <mpi.h>

#include "steel_frame_problem.h"

/* Answers one batch. A point's numbers are zero on all ranks but one, so a sum shares them exactly. */
static fesra_status answer(fesra_analysis *analysis, size_t count, int with_gradients) {
    static frame host;
    const size_t n = VARIABLES, width = with_gradients ? n : 0;
    int rank, ranks;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    double *x = calloc(count * (n + 1 + width), sizeof *x);
    if (!x) return FESRA_TOO_LARGE;
    double *g = x + count * n, *gradient = with_gradients ? g + count : NULL;
    fesra_status status = fesra_analysis_points(analysis, x, count * n);
    for (size_t k = rank; k < count && !status; k += ranks)
        if (limit_state(&host, x + k * n, n, g + k, 1, gradient ? gradient + k * n : NULL)) g[k] = NAN;
    MPI_Allreduce(MPI_IN_PLACE, g, (int)(count * (1 + width)), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    if (!status) status = fesra_analysis_tell(analysis, n, 1, count, g, gradient, NULL);
    free(x);
    return status;
}

static fesra_status sample(fesra_analysis *analysis) {
    TRY(fesra_analysis_set(analysis, "target_cov", (double[]){0.2}, 1));
    for (;;) {
        size_t count;
        int32_t with_gradients;
        TRY(fesra_analysis_ask(analysis, &count, &with_gradients));
        if (count == 0) return FESRA_OK;
        TRY(answer(analysis, count, with_gradients));
    }
}

int main(int argc, char **argv) {
    fesra_variables *variables = NULL;
    fesra_analysis *analysis = NULL;
    fesra_result *result = NULL;
    double pf, cov;
    MPI_Init(&argc, &argv);
    if (fesra_variables_new(&variables) || describe(variables) ||
        fesra_analysis_new("importance_sampling", variables, &analysis) || sample(analysis) ||
        fesra_analysis_result(analysis, &result) || fesra_result_get(result, "pf", &pf, 1, NULL) ||
        fesra_result_get(result, "cov", &cov, 1, NULL)) {
        fprintf(stderr, "%s\n", fesra_last_error());
        return MPI_Abort(MPI_COMM_WORLD, 1);
    }
    printf("pf = %.17g, cov = %.17g\n", pf, cov);
    fesra_result_free(result);
    fesra_analysis_free(analysis);
    fesra_variables_free(variables);
    return MPI_Finalize();
}
