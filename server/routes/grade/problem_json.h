/* Problems as solvers may see them. */
#pragma once

#include "server/routes/grade/problem_set.h"

/* An array of summaries. The library may be NULL. */
void library_add_json(Buffer *into, const Library *library);

/* The summary, with the statement and the samples. */
void problem_add_json(Buffer *into, const Problem *problem);
