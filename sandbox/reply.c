#include "sandbox/reply.h"
#include "sandbox/json_check.h"

enum {
    EMPTY_ARRAY_SIZE = 2,
    JSON_SLACK = 64 * 1024,
    ONCE_ONLY = 1 << FRAME_STACK | 1 << FRAME_STACKS | 1 << FRAME_SAVED_FILES |
                1 << FRAME_VARIABLES | 1 << FRAME_WARNING | 1 << FRAME_DIAGNOSTIC
};

static bool frame_is_allowed(const Reply *reply)
{
    const Limits *limits = &reply->limits;
    uint64_t size = reply->frame.size;
    if (reply->frame.type >= FRAME_TYPE_COUNT ||
        reply->types_seen & ONCE_ONLY & 1U << reply->frame.type)
        return false;
    switch (reply->frame.type) {
    case FRAME_OUTPUT:
        return size <= limits->output_bytes - reply->output_size;
    case FRAME_CLEAR:
        return size == 0;
    case FRAME_WANT_INPUT:
        return reply->permissions & MAY_ASK_FOR_INPUT && size == sizeof(uint64_t);
    case FRAME_WANT_FILE:
        return reply->permissions & MAY_ASK_FOR_FILES && size <= MAX_WANTED_NAME;
    case FRAME_WANT_MEMORY:
        return reply->permissions & MUST_ASK_FOR_MEMORY && size == sizeof(uint64_t);
    case FRAME_CHECK_IN:
        return reply->permissions & MUST_CHECK_IN && size == 0;
    case FRAME_STACK:
        return size <= limits->stack_bytes || size == EMPTY_ARRAY_SIZE;
    case FRAME_STACKS:
        return size <= limits->stack_bytes + limits->memory_bytes + JSON_SLACK;
    case FRAME_SAVED_FILES:
        return size <= 2 * limits->memory_bytes + JSON_SLACK;
    case FRAME_WARNING:
        return size < MESSAGE_SIZE;
    case FRAME_VARIABLES:
        return size <= limits->stack_bytes + JSON_SLACK;
    case FRAME_DIAGNOSTIC:
        return size == sizeof(Diagnostic);
    case FRAME_ENDING:
        return size == sizeof(Ending);
    default:
        return false;
    }
}

static Buffer *buffer_for(Reply *reply)
{
    switch (reply->frame.type) {
    case FRAME_OUTPUT:
        return &reply->result.output;
    case FRAME_STACK:
        return &reply->result.outcome.stack_json;
    case FRAME_STACKS:
        return &reply->result.outcome.stacks_json;
    case FRAME_SAVED_FILES:
        return &reply->result.outcome.files_json;
    case FRAME_WARNING:
        return &reply->result.outcome.warning;
    case FRAME_VARIABLES:
        return &reply->result.outcome.variables_json;
    default:
        return &reply->question;
    }
}

/* False when out of memory. */
static bool store(Reply *reply, Bytes piece)
{
    size_t offset = reply->frame_received - sizeof(Frame);
    if (reply->frame.type == FRAME_DIAGNOSTIC) {
        memcpy((char *)&reply->result.outcome.error + offset, piece.data, piece.size);
        return true;
    }
    if (reply->frame.type == FRAME_ENDING) {
        memcpy((char *)&reply->ending + offset, piece.data, piece.size);
        return true;
    }
    if (reply->frame.type == FRAME_OUTPUT)
        reply->output_size += piece.size;
    buffer_add(buffer_for(reply), piece);
    return !buffer_for(reply)->failed;
}

static bool diagnostic_is_sound(const Diagnostic *error)
{
    bool sound = error->trace_size <= MAX_TRACE && error->incomplete <= 1 &&
                 memchr(error->message, 0, MESSAGE_SIZE) && memchr(error->hint, 0, MESSAGE_SIZE) &&
                 memchr(error->file, 0, FILE_NAME_SIZE) &&
                 memchr(error->missing_file, 0, FILE_NAME_SIZE);
    for (size_t i = 0; sound && i < error->trace_size; i++)
        sound = memchr(error->trace[i].name, 0, CALL_NAME_SIZE) &&
                memchr(error->trace[i].file, 0, CALL_NAME_SIZE);
    return sound;
}

static bool is_absent_or_object(const Buffer *json)
{
    return json->size == 0 || json_check(buffer_bytes(json), '{');
}

bool reply_json_is_sound(const Reply *reply)
{
    const Outcome *outcome = &reply->result.outcome;
    return json_check(buffer_bytes(&outcome->stack_json), '[') &&
           is_absent_or_object(&outcome->stacks_json) &&
           is_absent_or_object(&outcome->files_json) &&
           is_absent_or_object(&outcome->variables_json);
}

static bool ending_is_sound(const Reply *reply)
{
    const Ending *ending = &reply->ending;
    const Outcome *outcome = &reply->result.outcome;
    bool has_diagnostic = reply->types_seen & 1U << FRAME_DIAGNOSTIC;
    return ending->status < STATUS_COUNT && ending->status != STATUS_SANDBOX_VIOLATION &&
           (ending->status != STATUS_STOPPED || reply->may_stop) &&
           has_diagnostic == (ending->status != STATUS_OK) &&
           ending->steps <= reply->limits.steps &&
           (ending->stack_truncated | ending->read_past_end) <= 1 &&
           (ending->memory_bytes | ending->stack_size | ending->microseconds) <= INT64_MAX &&
           diagnostic_is_sound(&outcome->error) &&
           (reply->defers_json || reply_json_is_sound(reply));
}

ReplyState reply_breach(Reply *reply)
{
    result_fail(&reply->result, STATUS_INTERNAL_ERROR, "the worker sent a malformed reply");
    return REPLY_FINISHED;
}

static ReplyState finish(Reply *reply)
{
    if (!ending_is_sound(reply))
        return reply_breach(reply);
    reply->has_unchecked_json = reply->defers_json;
    Outcome *outcome = &reply->result.outcome;
    outcome->status = (Status)reply->ending.status;
    outcome->steps = reply->ending.steps;
    outcome->memory_bytes = reply->ending.memory_bytes;
    outcome->stack_size = reply->ending.stack_size;
    outcome->stack_truncated = reply->ending.stack_truncated;
    outcome->read_past_end = reply->ending.read_past_end;
    reply->result.microseconds = reply->ending.microseconds;
    if (outcome->status == STATUS_STOPPED)
        memcpy(outcome->error.message, STOPPED_MESSAGE, sizeof STOPPED_MESSAGE);
    return REPLY_FINISHED;
}

static ReplyState end_frame(Reply *reply)
{
    reply->frame_received = 0;
    reply->types_seen |= 1U << reply->frame.type;
    switch (reply->frame.type) {
    case FRAME_CLEAR:
        reply->result.output.size = 0;
        return REPLY_CLEARED;
    case FRAME_WANT_INPUT:
        return REPLY_WANTS_INPUT;
    case FRAME_WANT_FILE:
        return REPLY_WANTS_FILE;
    case FRAME_WANT_MEMORY:
        return REPLY_WANTS_MEMORY;
    case FRAME_CHECK_IN:
        return REPLY_CHECKS_IN;
    case FRAME_ENDING:
        return finish(reply);
    default:
        return REPLY_UNFINISHED;
    }
}

static Bytes take_front(Bytes *bytes, uint64_t most)
{
    Bytes front = {bytes->data, bytes->size < most ? bytes->size : most};
    *bytes = bytes_from(*bytes, front.size);
    return front;
}

ReplyState reply_feed(Reply *reply, Bytes *bytes)
{
    ReplyState state = REPLY_UNFINISHED;
    while (bytes->size && state == REPLY_UNFINISHED) {
        if (reply->frame_received < sizeof(Frame)) {
            Bytes piece = take_front(bytes, sizeof(Frame) - reply->frame_received);
            memcpy((char *)&reply->frame + reply->frame_received, piece.data, piece.size);
            reply->frame_received += piece.size;
            if (reply->frame_received < sizeof(Frame))
                break;
            if (!frame_is_allowed(reply))
                return reply_breach(reply);
            reply->question.size = 0;
        }
        Bytes piece = take_front(bytes, sizeof(Frame) + reply->frame.size - reply->frame_received);
        if (!store(reply, piece)) {
            result_fail(&reply->result, STATUS_INTERNAL_ERROR, "no memory for the worker's reply");
            return REPLY_FINISHED;
        }
        reply->frame_received += piece.size;
        if (reply->frame_received == sizeof(Frame) + reply->frame.size)
            state = end_frame(reply);
    }
    return state;
}

uint64_t reply_amount(const Reply *reply)
{
    uint64_t amount;
    memcpy(&amount, reply->question.data, sizeof amount);
    return amount;
}

size_t reply_size(const Reply *reply)
{
    const Outcome *outcome = &reply->result.outcome;
    return reply->result.output.size + outcome->stack_json.size + outcome->stacks_json.size +
           outcome->files_json.size + outcome->variables_json.size;
}

void reply_free(Reply *reply)
{
    result_free(&reply->result);
    buffer_free(&reply->question);
}
