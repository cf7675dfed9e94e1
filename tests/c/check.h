/* Assertions for the C tests. Each failure prints its line and ends the program. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fesra.h"

#define CHECK(condition)                                                                             \
    do {                                                                                             \
        if (!(condition)) {                                                                          \
            fprintf(stderr, "%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #condition,           \
                    fesra_last_error());                                                             \
            exit(1);                                                                                 \
        }                                                                                            \
    } while (0)

#define OK(call) CHECK((call) == FESRA_OK)

/* The call fails with this status, and its message holds these words. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(fesra_last_error(), (words)))

#define CLOSE(found, expected, tolerance) CHECK(fabs((found) - (expected)) <= (tolerance) * fabs(expected))

#endif
