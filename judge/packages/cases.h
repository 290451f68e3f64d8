/* Adds cases and groups to the problem that is being loaded. */
#pragma once

#include "judge/packages/pairs.h"

/* Reads the member's files into a copy of the case, and adds it. */
bool loader_add_case(Loader *loader, Case test, const Checking *checking, const Member *files);

/* The group starts with the next case. */
bool loader_add_group(Loader *loader, Group group);

/* A group that is still being read is not found. */
bool loader_find_group(const Loader *loader, Bytes name, size_t *index);
