/* Reads XML into JSON, by expat, which is loaded at first use. An element is an object of its
 * attributes, with its children in an array under "<TAG" and its text under "<". */
#pragma once

#include "judge/packages/loader.h"

/* *document, which holds the root element, is for the caller to free even on false. */
bool read_xml(Loader *loader, const char *path, json_t **document);

/* All take NULL. xml_child goes down a path such as "judging/testset", by first children. */
json_t *xml_children(const json_t *element, const char *tag);
json_t *xml_child(const json_t *element, const char *path);

/* Empty if absent. A NUL follows. */
Bytes xml_attribute(const json_t *element, const char *name);
Bytes xml_text(const json_t *element);
