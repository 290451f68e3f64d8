/* The owner's end of a job that talks while it runs.
 *
 * The owner embeds one Live for each job of a TASK_LIVE or TASK_PAIRED task, fills in the first
 * part, and hands it over from Task.live_of. Every function here may be called at any time, from
 * any callback: before the job begins, while it runs, and, with no effect, after its result. None
 * of them makes a callback. Any callback may remove and free the task.
 *
 * The job's own input comes first, and then what is fed. However that is cut up, the steps, stack
 * and output are those of a plain run with all of it. A job that waits or is held has no core, and
 * its time stands still. Nothing here limits how long it waits: an idle limit is the owner's.
 *
 * A pair is wired by its owner: on_output of each feeds the other, and on_result of each ends the
 * other's input. All that a job wrote is handed over before it is said to wait, so the two are
 * stuck exactly when on_waiting finds live_is_waiting true of the other. Never hold one of a pair
 * for the other: what they write is already counted as their memory. */
#pragma once

#include "base/buffer.h"

enum {
    /* Feed no more while live_unread is above this; on_waiting says when all has been read. */
    LIVE_INPUT_WINDOW = 64 * 1024
};

typedef struct Run Run;

typedef struct Live {
    void *context;
    /* Within a few milliseconds of the program's running time, in pieces that may end inside a
     * character. The result has no output. */
    void (*on_output)(void *context, Bytes output);
    /* Optional. The program has discarded all its output so far. */
    void (*on_clear)(void *context);
    /* Optional. The program has read all that was fed, and needs more. Once for each wait. */
    void (*on_waiting)(void *context);

    /* The pool's own, and zero at first. */
    Run *run;
    Buffer input;
    size_t input_taken;
    bool has_input_ended, is_held, is_stopping, is_over;
} Live;

/* Copies the bytes. If there is no memory for them, the job ends as STATUS_INTERNAL_ERROR. */
void live_feed(Live *live, Bytes input);
void live_end_input(Live *live);
size_t live_unread(const Live *live);

/* Whether the job can do nothing until it is fed. */
bool live_is_waiting(const Live *live);

/* For a slow reader: pauses the job, or lets it go on. A hold that is made inside on_output may be
 * followed by the rest of one read from the worker, at most 64 KiB. */
void live_hold(Live *live, bool is_held);

/* Ends the job as STATUS_STOPPED, with its stack and steps, unless it ends by itself first: it
 * stops where it waits, or within a few milliseconds, though never inside a step. This overrides a
 * hold, so the output that is under way still comes. A job that is waiting for memory ends with no
 * stack. To end a job with no result, remove its task. */
void live_stop(Live *live);

/* Once the job has had its result or its task has been removed. */
void live_free(Live *live);
