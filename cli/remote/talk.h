/* A live run on a daemon, with the console for its input and output. */
#pragma once

#include "cli/console.h"
#include "cli/remote/http.h"
#include "sandbox/result.h"

/* Starts zeroed but for its first part. It lasts while a program is run again with more files, so
 * that nothing is shown or has to be typed twice. */
typedef struct {
    Console *console;
    bool reads_console, writes_console;

    Buffer input; /* all so far, which a request must carry as its `stdin` */
    bool has_input_ended;
    Buffer shown;    /* since the output was last cleared */
    size_t repeated; /* how much of that the present run has printed */
} Talk;

typedef enum {
    TALK_DONE,
    TALK_FAILED,     /* the user has been told why */
    TALK_UNAVAILABLE /* nothing has run, and POST /run may still work */
} TalkEnd;

TalkEnd talk_run(Talk *talk, const Http *http, const Buffer *request, Result *result);
void talk_free(Talk *talk);
