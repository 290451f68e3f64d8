/* Runs jobs one at a time and waits for them, for a program with no event loop:
 *
 *     Spawner spawner;
 *     if (!spawner_open(&spawner, &job.limits, job_bytes)) … spawner.failure …
 *     Session session = {.spawner = &spawner, .host = {.write = …, .read = …}};
 *     session_run(&session, &job, &result);
 *     session_close(&session);
 */
#pragma once

#include "interp/interp.h"
#include "sandbox/spawner.h"

#include <signal.h>

/* From Host.read: the run ends where it waits, as STATUS_STOPPED. */
#define SESSION_STOP SIZE_MAX

typedef struct {
    Spawner *spawner;
    /* Called in this process, and the time they take is not charged. Each is optional, and
     * `out_of_time` is not used. With no `write`, the output is collected in the result. */
    Host host;
    bool continues; /* keeps the worker after a run, for session_continue */

    Worker worker;
    Limits limits;
    volatile sig_atomic_t is_open;
} Session;

/* Runs the job in a fresh worker. There is always a result, which the caller frees. */
void session_run(Session *session, const Job *job, Result *result);

/* machine_continue in the worker of the last run. `is_open` says whether that worker lives. */
void session_continue(Session *session, Bytes source, Result *result);

/* For a signal handler: the run in progress ends as STATUS_INTERNAL_ERROR, as soon as any callback
 * has returned, and the session with it. */
void session_kill(const Session *session);

/* Ends the worker, if there is one. The session can then run another job. */
void session_close(Session *session);
