/* Requests that go wrong in such a way that something else is run as the program. */
#pragma once

#include "interp/job.h"

/* If the run failed, and its source looks like JSON, a form or a file's name, its hint says so. */
void explain_mistaken_source(Bytes source, Outcome *outcome);
