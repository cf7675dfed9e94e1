/* Runs the demo's frame at its nominal values, and prints what run_case prints for benchmark B1.
 * Usage: b1_host response|ddm REPEATS */
#define _XOPEN_SOURCE 700
#include <sys/resource.h>
#include <time.h>

#include "../examples/c/steel_frame.h"

int main(int argc, char **argv) {
    static frame host;
    if (argc != 3) return fprintf(stderr, "usage: b1_host response|ddm REPEATS\n"), 2;
    const int with_gradients = strcmp(argv[1], "ddm") == 0, half = STEPS / 2 - 1, last = STEPS - 1;
    double x[VARIABLES], fastest = INFINITY;
    for (int i = 0; i < VARIABLES; i++) x[i] = nominal(i);
    for (int run = atoi(argv[2]); run > 0; run--) {
        const clock_t start = clock();
        if (analyse(&host, x, with_gradients) != FESRA_OK) return fprintf(stderr, "%s\n", fesra_last_error()), 1;
        fastest = fmin(fastest, (double)(clock() - start) / CLOCKS_PER_SEC);
    }

    printf("{\"response\": [[%.17g, %.17g]], \"gradient\": {", host.drift[half], host.drift[last]);
    for (int i = 0; with_gradients && i < VARIABLES; i++) {
        const char *name = i < X ? PROPERTY[i / MEMBERS] : i < Y ? "x" : "y";
        printf("%s\"%s%d\": [[%.17g, %.17g]]", i ? ", " : "", name, i < X ? i % MEMBERS : (i - X) % JOINTS,
               host.drift_gradient[half][i], host.drift_gradient[last][i]);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("}, \"seconds\": %g, \"peak_mib\": %g}\n", fastest, usage.ru_maxrss / 1024.0);
    return 0;
}
