/* Hands the status of a call that fails to the caller. fesra_last_error then names the cause and the cure. */
#ifndef TRY_H
#define TRY_H

#include "fesra.h"

#define TRY(call)                                \
    do {                                         \
        const fesra_status status_ = (call);     \
        if (status_ != FESRA_OK) return status_; \
    } while (0)

#endif
