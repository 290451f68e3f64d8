/* Tells what kind of problem a folder holds, by the names in it. */
#pragma once

#include "judge/packages/view.h"

#define DOMJUDGE_MANIFEST "domjudge-problem.ini"
#define POLYGON_MANIFEST "problem.xml"

/* The name that stands for STEM.yaml, which may be .yml, have .txt after it, or differ in letter
 * case; or NULL. */
const char *find_yaml(const Listing *listing, const char *stem);

/* Whether the folder, which has that listing, is a package of any format. */
bool is_package(const View *view, const char *folder, const Listing *listing);

/* Whether the folder has cases in itself, or in folders with names that no problem would have. */
bool has_own_cases(const Listing *listing);

/* Whether a folder with this name at the top of a package is for something other than cases. */
bool is_caseless_folder(Bytes name);
