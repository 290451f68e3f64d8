/* A grade that a client is waiting for, from its request's body to its answer. */
#pragma once

#include "server/grading/grading.h"
#include "server/http/exchange.h"

/* The body has the cases. */
void grade_own_cases(Exchange *exchange, Grading *grading);

/* The path names the problem. */
void grade_on_problem(Exchange *exchange, Grading *grading);
