/* Writes a grade that is done. */
#pragma once

#include "judge/grade.h"

/* One line. */
void grade_add_json(Buffer *into, const Grade *grade);

/* A whole XML document. */
void grade_add_junit(Buffer *into, const Grade *grade);

/* For printf: whole scores have no point, and 0.1 + 0.2 is 0.3. */
#define SCORE_FORMAT "%.15g"
