/* Each student's best on each problem, worked out from the attempts. For a store's thread. */
#pragma once

#include "server/routes/class/inquiry.h"

typedef struct {
    int64_t attempt; /* the one that counts; failing that, the latest */
    uint32_t attempt_count, late_count, pending_count;
    bool is_solved, is_stale;
    bool has_counted, has_score, has_steps, is_accepted; /* of the one that counts */
    double score;
    int64_t steps;
} Best;

typedef struct {
    Bytes name;
    int64_t user_id; /* 0 with no attempt */
    Best *bests;     /* one for each of the problems, or NULL with no attempt */
    size_t solved_count;
    double score;
    int64_t steps;
} Standing;

/* Starts zeroed. */
typedef struct {
    const Problem **problems; /* those that count, in order */
    size_t problem_count;
    Standing *rows; /* by name */
    size_t count;
    Standing **by_id; /* those with attempts */
    size_t with_attempts;
    Rows users;
    Decoder memory;
} Standings;

/* Of the inquiry's user or, with none, of its roster and all other students who have attempts. For
 * students, only what they may know is used. Needs standings_free even when it fails. */
bool standings_read(Standings *standings, Inquiry *inquiry, bool is_for_teacher,
                    Database *database);
void standings_free(Standings *standings);

/* Calls `visit` for each attempt that passes the inquiry's filter, oldest first, until it is false.
 */
bool attempts_visit(const Inquiry *inquiry, Database *database,
                    bool (*visit)(void *context, const Summary *outline), void *context);

/* NULL if the user is not among them. */
Standing *standings_find(const Standings *standings, int64_t user_id);
