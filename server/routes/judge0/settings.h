/* A submission's stored settings: a JSON object of Judge0's, and of what else its run needs. */
#pragma once

#include "server/store/submission.h"

/* The rate at which its CPU limit became steps, and so at which its time is shown. */
#define RATE_SETTING "steps_per_second"
/* The name of a field that was read as base64, and seems not to have been. */
#define PLAIN_SETTING "seems_plain"

/* Ends the object. An archive stands last, so that the rest can be read without it. */
void settings_close(Buffer *settings, Bytes archive);

/* All but the archive. NULL if memory ran out. */
json_t *settings_load(const Submission *submission);

uint64_t settings_rate(const json_t *settings);

/* The base64 of `additional_files`, or nothing. It needs PART_PROGRAM. */
Bytes settings_archive(const Submission *submission);
