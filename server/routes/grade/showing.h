/* The routes that show problems. Each waits for the first load, and writes off the event loop. */
#pragma once

#include "server/grading/problem_folder.h"
#include "server/http/exchange.h"

void show_problem_list(Exchange *exchange, ProblemFolder *folder);

/* The one that the path names, with its statement in ?statement_language=. */
void show_problem(Exchange *exchange, ProblemFolder *folder);

/* The picture or PDF in ?name=. */
void show_statement_file(Exchange *exchange, ProblemFolder *folder);
