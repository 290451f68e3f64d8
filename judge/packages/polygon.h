/* The parts of a Polygon package. `problem` is the root element of its problem.xml. */
#pragma once

#include "judge/packages/loader.h"

bool load_polygon_tests(Loader *loader, const json_t *testset);
void load_polygon_statements(Loader *loader, const json_t *problem);
