/* Strings of bytes. Results are new references. */
#pragma once

#include "interp/core/heap.h"

/* With its bytes yet to be written. It costs `price` steps. */
String *string_new(Machine *machine, size_t size, uint64_t price);

/* Charges nothing. */
bool string_copy(Machine *machine, Bytes bytes, Value *result);

/* A copy that costs `price` steps. */
bool string_copy_charged(Machine *machine, Bytes bytes, uint64_t price, Value *result);

bool string_join(Machine *machine, Bytes front, Bytes back, Value *result);

/* Like string_join, but uses up a reference to *front, in place if that is the only one. It is no
 * View, and `back` must belong to someone else. On failure *front still has its text. */
bool string_append(Machine *machine, String **front, Bytes back);

/* Like string_join, for a long `front`. The result is a View with room behind it, and extending
 * that uses the room, so a string that is built piece by piece takes linear time. */
bool string_extend(Machine *machine, String *front, const String *back, Value *result);

bool string_repeat(Machine *machine, Bytes text, uint64_t count, Value *result);

/* Sets *order as bytes_compare does. */
bool string_compare(Machine *machine, Bytes a, Bytes b, int *order);
