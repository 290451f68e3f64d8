/* Answers for the problem that the path names, from a set that may be NULL. */
#pragma once

#include "server/http/exchange.h"
#include "server/routes/grade/problem_set.h"

/* With its statement in ?statement_language=. */
void respond_with_problem(Exchange *exchange, const ProblemSet *set);

/* The picture or PDF in ?name=. */
void respond_with_statement_file(Exchange *exchange, const ProblemSet *set);
