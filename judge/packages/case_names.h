/* What a file's name says of its part in a case. */
#pragma once

#include "judge/packages/path.h"

typedef enum {
    ROLE_NONE,
    ROLE_INPUT,
    ROLE_ANSWER
} Role;

typedef struct {
    Role role;
    bool is_by_extension; /* as in 1.in and 1.ans.txt, but not input1.txt */
    Bytes stem;           /* "1" of 1.ans.txt, and "input1" of input1.txt */
    unsigned rank;        /* of several answers to one input, the lowest counts */
} CaseName;

CaseName case_name_of(Bytes name);

/* For folders such as input/ and output/. */
Role folder_role(Bytes name);

/* The stem in lower case, without words such as "input", and with a dot for each run of
 * punctuation: what the two files of a case have in common. */
Path loose_stem(Bytes stem);

/* Whether a file with no role may yet have been meant as a case, as 2.in.bak or 2.txt. */
bool resembles_case(Bytes name);

/* Whether the file may hold an answer, going by its name and its folder's. */
bool may_hold_answer(Bytes path);
