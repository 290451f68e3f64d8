/* Libraries that are loaded only when a flag needs them: with all that they bring, they would
 * double the memory of a daemon that never uses them. List the functions once,
 *
 *     #define EACH_FUNCTION(X) X(PQexec) X(PQclear)
 *     typedef struct { EACH_FUNCTION(LIBRARY_MEMBER) } Functions;
 *
 * and give load_library the names EACH_FUNCTION(LIBRARY_NAME) and such a struct. */
#pragma once

#include "base/buffer.h"

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the second use declares a name. */
#define LIBRARY_MEMBER(function) __typeof__(function) *function;
#define LIBRARY_NAME(function) #function,

/* Loads the first of the libraries that exists, for good. Both lists end with NULL. */
bool load_library(const char *const sonames[], const char *const names[], void *functions,
                  Buffer *why);
