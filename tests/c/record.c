/* Reads a record whose name is in Latin-1, and one that does not exist. */
#define _POSIX_C_SOURCE 200809L
#include <unistd.h>

#include "check.h"

int main(void) {
    char path[] = "/tmp/s\xe9isme XXXXXX";
    const int file = mkstemp(path);
    fesra_result *record = NULL;
    double values[3], dt;
    const char *unit;
    CHECK(file >= 0 && write(file, "a (g)\n1.5\n-2D-1\n3\n", 18) == 18 && close(file) == 0);

    FAILS(fesra_record_read(path, &record), FESRA_BAD_DATA, "option dt");
    FAILS(fesra_record_read_with(path, "step=1", &record), FESRA_UNKNOWN_NAME, "dt, column, decimal");
    OK(fesra_record_read_with(path, "dt=0.01", &record));
    OK(fesra_result_get(record, "acceleration", values, 3, NULL));
    OK(fesra_result_get(record, "dt", &dt, 1, NULL));
    OK(fesra_result_text(record, "unit", &unit));
    CHECK(values[0] == 1.5 && values[1] == -0.2 && values[2] == 3 && dt == 0.01 && strcmp(unit, "g") == 0);
    fesra_result_free(record);

    CHECK(remove(path) == 0);
    FAILS(fesra_record_read(path, &record), FESRA_UNREADABLE, "check the path");
    FAILS(fesra_record_read(NULL, &record), FESRA_NULL_ARGUMENT, "path");
    return 0;
}
