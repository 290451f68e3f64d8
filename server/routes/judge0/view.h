/* A submission as JSON, in the fields that a request has chosen. */
#pragma once

#include "server/store/submission.h"

typedef struct {
    uint64_t fields; /* a bit for each */
    bool is_base64;
} View;

/* Reads the parameter `fields`, where nothing stands for the usual eight. */
bool view_choose(View *view, Bytes names, Refusal *refusal);

/* Adds one field, by its name. */
void view_include(View *view, const char *name);
bool view_includes(const View *view, const char *name);

/* The parts that must be loaded. */
unsigned view_parts(const View *view);

/* False if a text is not UTF-8 and the view is not in base64. */
bool view_add(Buffer *into, const View *view, const Submission *submission);

/* The usual fields, in base64. */
void view_add_callback_body(Buffer *into, const Submission *submission);
