/* The verdicts that the folders under submissions/ promise. */
#pragma once

#include "judge/grade.h"

typedef struct {
    const char *folder;
    unsigned required;  /* kinds of ending, of which some case must have one */
    unsigned permitted; /* and no case another */
    unsigned also_permitted_in_legacy;
    const char *wording;
} Promise;

/* For a name such as "accepted/sum.jeru". NULL if its folder promises nothing. */
const Promise *promise_of(Bytes name);

bool promise_is_kept(const Promise *promise, const Grade *grade, bool is_legacy);

/* Whether the program must finish every case, and whether it must fail to finish one. */
bool promise_is_to_pass(const Promise *promise);
bool promise_is_to_be_slow(const Promise *promise);
