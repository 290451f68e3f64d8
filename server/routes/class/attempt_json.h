/* An attempt as its viewer may see it. The set, which may be NULL, says what is late or stale. */
#pragma once

#include "server/grading/problem_set.h"
#include "server/store/class/attempts.h"

/* The problem may be NULL. */
bool is_late(const Summary *attempt, const Problem *problem);
bool is_stale(const Summary *attempt, const Problem *problem);

bool mark_is_accepted(const Mark *mark);

/* How much of the mark the viewer may learn. */
Feedback mark_feedback(const Mark *mark, bool is_for_teacher);

/* One object, as in a list. */
void summary_add_json(Buffer *into, const Summary *attempt, const ProblemSet *set,
                      bool is_for_teacher);

/* One line, with whichever of the grade and the program were loaded. */
void attempt_add_json(Buffer *into, const LoadedAttempt *attempt, const ProblemSet *set);

/* ,"NAME":"text", or null for a text with no data. */
void add_text_member(Buffer *into, const char *name, Bytes text);

/* ,"NAME":"2026-01-31T12:00:00.000Z" */
void add_time_member(Buffer *into, const char *name, int64_t milliseconds);

/* Milliseconds since 1970. */
int64_t time_now(void);
