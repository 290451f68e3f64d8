/* Random programs that mostly run for a while, from a small grammar for each language. */
#pragma once

#include "interp/catalog.h"

/* The text is followed by a NUL that its size leaves out. */
Buffer random_program(const Language *language, uint64_t seed);

/* How many times the usual number of programs the language needs. Two in three of Jeru's have the
 * library. */
uint64_t program_weight(const Language *language);
