/* domjudge-problem.ini and .timelimit, which hold what a legacy problem.yaml cannot. */
#pragma once

#include "judge/packages/loader.h"

bool load_domjudge_settings(Loader *loader);

/* special_compare_args, once it is known which validator they are for. */
bool load_domjudge_flags(Loader *loader);
