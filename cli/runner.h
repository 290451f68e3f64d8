/* Runs one program, any number of times: in this machine's sandbox, or on a server. */
#pragma once

#include "cli/console.h"
#include "cli/program.h"
#include "cli/remote/remote.h"
#include "sandbox/session.h"

typedef struct {
    Bytes input;
    const File *files; /* found before those beside the program */
    size_t file_count;
    LimitChoice limits;
    bool reads_console;  /* standard input follows `input` */
    bool writes_console; /* else the output is in the result */
    const Host *partner; /* in place of the console: its `write` and `read`. Not on a server. */
} Run;

typedef struct {
    const Options *options;
    Program *program;
    Console console;
    Remote remote;
    Spawner spawner;
    Session session;
    const Host *partner; /* of the run in progress */
} Runner;

/* No run may ask for more than `limits`, or have more than `input_bytes` of input and files. On
 * false, from either function, the user has been told why. Needs runner_close even when it fails.
 */
bool runner_open(Runner *runner, const Options *options, Program *program,
                 const LimitChoice *limits, size_t input_bytes);
bool runner_run(Runner *runner, const Run *run, Result *result);
void runner_close(Runner *runner);
