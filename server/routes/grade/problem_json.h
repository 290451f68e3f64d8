/* Problems as solvers may see them. */
#pragma once

#include "server/grading/problem_set.h"

/* An array of summaries. The set may be NULL. */
void problem_set_add_json(Buffer *into, const ProblemSet *set, bool sees_hidden);

/* The summary, with one of the statements, or NULL, and the samples. */
void problem_add_json(Buffer *into, const Problem *problem, const Statement *statement);

/* About how many bytes that writes. */
size_t problem_json_size(const Problem *problem, const Statement *statement);
