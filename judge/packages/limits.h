/* Turns the limits that a package states into ours. The apply_ functions follow the rules of
 * decoder.h, and `path` is the file that the field is from. */
#pragma once

#include "judge/packages/loader.h"

/* The field counts in units of `unit`. */
bool apply_limit(Loader *loader, const char *path, Field field, Limit limit, double unit);

/* The field counts in units of `unit` seconds. The first limit that was stated holds. */
bool apply_time_limit(Loader *loader, const char *path, Field field, double unit);

/* `limits` in problem.yaml. */
bool apply_limits(Loader *loader, const char *path, Field limits);

/* Those of them that are for the package's own validator, once that has been read. */
bool apply_validation_limits(Loader *loader, Field limits);

/* For a limit that is not in YAML. It has said why if it returns false. */
bool load_time_limit(Loader *loader, const char *path, Bytes number, double unit);

/* Once the cases are in. Where no output limit is stated, a right answer fits with room to spare.
 */
void settle_limits(Loader *loader);
