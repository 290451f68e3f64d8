/* The parts of the loader, which problem.c calls in turn. */
#pragma once

#include "judge/packages/loader.h"

/* jeru.yaml. `top` is the listing of the problem's folder. */
bool load_own_settings(Loader *loader, const Listing *top);

/* problem.yaml, and the other files that hold for a whole ICPC package. */
bool load_manifest(Loader *loader, const Listing *top);

/* An ICPC package's data/. */
bool load_data(Loader *loader);

/* Every case in or under the folder, in one group. */
bool load_plain_cases(Loader *loader);

/* All of a Polygon package. */
bool load_polygon(Loader *loader);

/* submissions/. It can only warn. */
void load_solutions(Loader *loader);
