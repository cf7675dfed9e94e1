/* fesra: finite element sensitivity and reliability analysis. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * These rules hold for every function.
 *
 * Status.   It returns FESRA_OK or an error status, and then fesra_last_error names the cause and the cure.
 *           Only the *_free functions (NULL allowed), fesra_last_error and the versions return none.
 *           Any function can return FESRA_NULL_ARGUMENT and FESRA_TOO_LARGE; each lists its other errors.
 *           Outputs are written only on success, and a failed call leaves its object as it was.
 * Pointers. A pointer is borrowed for the call, and must not be NULL unless it is marked optional or its
 *           array is empty. Arrays of one call must not overlap. Constructors copy what they are given.
 *           Free each handle once, with its own *_free.
 * Arrays.   Indices count from 0. Matrices are column-major. Strings are UTF-8, end in a NUL, and are
 *           case-sensitive.
 * Numbers.  NaN, infinity and unphysical values are refused. Any consistent system of units will do.
 *           Floating-point traps are masked on entry, and restored on exit and around callbacks.
 * Threads.  Distinct handles may be used from distinct threads at once. The library keeps no global
 *           state, prints nothing, never aborts, and starts no thread unless asked to.
 */

#ifndef FESRA_H
#define FESRA_H

/* Made by cbindgen from src/ffi. Do not edit: run `make header`. */

#include <stddef.h>
#include <stdint.h>

/**
 * The version of the binary interface that this header describes.
 */
#define FESRA_ABI_VERSION 1

/**
 * Named arrays with shapes, and texts. It owns its data and never changes, so threads may share it.
 */
typedef struct fesra_result fesra_result;

/**
 * What a call returns: `FESRA_OK`, or the class of its error. Later releases may add classes.
 */
typedef int32_t fesra_status;

/**
 * Success.
 */
#define FESRA_OK 0

/**
 * A pointer that is not optional was NULL.
 */
#define FESRA_NULL_ARGUMENT 1

/**
 * No kind, option, parameter path or result has this name. The message lists those that exist.
 */
#define FESRA_UNKNOWN_NAME 2

/**
 * A number is NaN, infinite or unphysical, or a text is malformed.
 */
#define FESRA_INVALID_VALUE 3

/**
 * An array has the wrong length.
 */
#define FESRA_WRONG_SIZE 4

/**
 * An index lies past the end.
 */
#define FESRA_OUT_OF_RANGE 5

/**
 * A count is past its limit, or memory ran out.
 */
#define FESRA_TOO_LARGE 6

/**
 * The call does not fit what came before it, such as a gradient whose earlier step was skipped.
 */
#define FESRA_OUT_OF_ORDER 7

/**
 * An iteration found no answer. After a trial, cut the step and try again.
 */
#define FESRA_NOT_CONVERGED 8

/**
 * A matrix is singular, or a gradient vanishes.
 */
#define FESRA_SINGULAR 9

/**
 * The host's evaluator failed, or returned something that is not a number.
 */
#define FESRA_HOST_FAILED 10

/**
 * The host asked to stop.
 */
#define FESRA_CANCELLED 11

/**
 * Stored data is corrupt, or belongs to something else.
 */
#define FESRA_BAD_DATA 12

/**
 * A fault in fesra itself. Free the object, and please report the message.
 */
#define FESRA_INTERNAL 13

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Copies the numbers of an entry, column-major.
 * @param[out] out     Optional: room for `capacity` numbers. Pass NULL to learn the length.
 * @param[out] length  How many numbers the entry has. Optional when `out` is given.
 * @return FESRA_UNKNOWN_NAME, or FESRA_WRONG_SIZE if the capacity is too small.
 */
fesra_status fesra_result_get(const fesra_result *result,
                              const char *name,
                              double *out,
                              size_t capacity,
                              size_t *length);

/**
 * Copies the extent of an entry along each axis. A single number has rank 0.
 * @param[out] shape  Optional: room for `capacity` extents.
 * @param[out] rank   The number of axes. Optional when `shape` is given.
 * @return FESRA_UNKNOWN_NAME, or FESRA_WRONG_SIZE if the capacity is too small.
 */
fesra_status fesra_result_shape(const fesra_result *result,
                                const char *name,
                                size_t *shape,
                                size_t capacity,
                                size_t *rank);

/**
 * The text of an entry.
 * @param[out] out  A string that lives as long as the result, or NULL where the entry holds numbers.
 * @return FESRA_UNKNOWN_NAME.
 */
fesra_status fesra_result_text(const fesra_result *result, const char *name, const char **out);

/**
 * The number of entries.
 */
fesra_status fesra_result_count(const fesra_result *result, size_t *count);

/**
 * The name of the entry at `index`.
 * @param[out] name  A string that lives as long as the result.
 * @return FESRA_OUT_OF_RANGE.
 */
fesra_status fesra_result_name(const fesra_result *result, size_t index, const char **name);

/**
 * Frees a result. NULL is allowed.
 */
void fesra_result_free(fesra_result *result);

/**
 * The version of the binary interface of the loaded library; compare it with `FESRA_ABI_VERSION`.
 */
uint32_t fesra_abi_version(void);

/**
 * The release of the loaded library, such as "0.1.0". The string is static.
 */
const char *fesra_version(void);

/**
 * The message of the last call that failed on this thread, or "". Never NULL.
 * It stays valid until another call fails on this thread.
 */
const char *fesra_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FESRA_H */
