/* Problems as solvers may see them. */
#pragma once

#include "server/routes/grade/problem_set.h"

/* An array of summaries. The set may be NULL. */
void problem_set_add_json(Buffer *into, const ProblemSet *set);

/* The summary, with one of the statements, or NULL, and the samples. */
void problem_add_json(Buffer *into, const Problem *problem, const Statement *statement);
