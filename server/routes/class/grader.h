/* Gives each stored attempt its first grade. */
#pragma once

#include "server/routes/class/class.h"

void grader_open(Class *class);
