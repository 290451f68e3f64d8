/* Runs jobs on a daemon. On false, the user has been told why. */
#pragma once

#include "cli/program.h"
#include "cli/remote/http.h"
#include "cli/remote/talk.h"

typedef struct {
    Http http;
    /* The members of `files`. Those that one run asked for stay for the next, unless they lie among
     * files that a job brought. */
    Buffer files;
    size_t upload_count;
    bool has_job_files;
    Talk *talk;       /* if set, runs are live, and it has their input */
    bool cannot_talk; /* why a live run has failed, if the user has not been told */
} Remote;

/* Needs remote_close even when it fails. */
bool remote_open(Remote *remote, const char *server);
void remote_close(Remote *remote);

/* Sends the job's language, source, input, files and seed, and the limits that were chosen. While
 * the run fails for want of a file that lies beside the program, adds that file and runs it again.
 */
bool remote_run(Remote *remote, Program *program, const Job *job, const LimitChoice *limits,
                Result *result);
