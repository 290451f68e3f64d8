/* Reads YAML into JSON, in which every scalar is a string. */
#pragma once

#include "judge/packages/loader.h"

/* *root becomes an object or JSON's null, for the caller to free. */
bool read_yaml(Loader *loader, const char *path, json_t **root);

/* Causes that cannot be seen in an editor, and that libyaml's messages do not name. */
void add_yaml_hints(Buffer *why, Bytes text);
