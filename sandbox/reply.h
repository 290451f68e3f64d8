/* Decodes what a worker sends, in pieces of any size, trusting none of it. */
#pragma once

#include "sandbox/result.h"
#include "sandbox/wire.h"

typedef enum {
    REPLY_UNFINISHED,
    REPLY_CLEARED,      /* the output was discarded; feed on */
    REPLY_WANTS_INPUT,  /* at most reply_amount */
    REPLY_WANTS_FILE,   /* `question` holds the name */
    REPLY_WANTS_MEMORY, /* reply_amount in all */
    REPLY_CHECKS_IN,
    REPLY_FINISHED /* `result` is whole: the worker's, or a verdict on its breach */
} ReplyState;

/* Start with {.limits = …, .permissions = …}. */
typedef struct {
    Limits limits;
    uint64_t permissions;
    bool may_stop; /* set once the worker has been told to */
    /* With the first, a finished reply may have the second: its result must not be used until
     * reply_json_is_sound has passed it. */
    bool defers_json, has_unchecked_json;
    Result result;
    Buffer question;

    Frame frame;
    uint64_t frame_received; /* counting the header */
    uint64_t output_size;    /* all that was written, even if it was cleared or taken */
    unsigned types_seen;
    Ending ending;
} Reply;

/* Takes bytes off the front until they run out or there is something to act on. */
ReplyState reply_feed(Reply *reply, Bytes *bytes);

bool reply_json_is_sound(const Reply *reply);

/* The number in the question just asked. */
uint64_t reply_amount(const Reply *reply);

/* The memory that the reply has filled. */
size_t reply_size(const Reply *reply);

/* Gives the verdict on a worker that has spoken out of turn, and returns REPLY_FINISHED. */
ReplyState reply_breach(Reply *reply);

void reply_free(Reply *reply);
