#include "server/routes/piston/connect.h"
#include "base/json_text.h"
#include "server/routes/foreign_json.h"
#include "server/routes/live_session.h"
#include "server/routes/piston/request.h"
#include "server/routes/piston/stage.h"
#include "server/routes/process_result.h"

/* Piston's close codes. Those that come with no message stand in a refusal for its status. */
enum {
    CLOSE_SECOND_INIT = 4000,
    CLOSE_NO_INIT = 4001,
    CLOSE_AFTER_ERROR = 4002,
    CLOSE_BEFORE_INIT = 4003,
    CLOSE_WRONG_STREAM = 4004,
    CLOSE_UNKNOWN_SIGNAL = 4005,
    CLOSE_DONE = 4999
};

static bool close_with(Decoder *decoder, unsigned code)
{
    decoder->refusal = (Refusal){.status = code, .cause = "bad_request"};
    return false;
}

static bool member_is(Field root, const char *name, const char *text)
{
    const json_t *value = field_member(&root, name).value;
    return json_is_string(value) &&
           bytes_are((Bytes){json_string_value(value), json_string_length(value)}, text);
}

static const char *find_signal(Field root, const char *const names[])
{
    while (*names && !member_is(root, "signal", *names))
        names++;
    return *names;
}

static bool decode_signal(Decoder *decoder, Field root, LiveMessage *message)
{
    static const char *const deadly[] = {
        "SIGABRT",   "SIGALRM",   "SIGBUS",  "SIGEMT",  "SIGFPE",    "SIGHUP",
        "SIGILL",    "SIGINT",    "SIGIO",   "SIGIOT",  "SIGKILL",   "SIGLOST",
        "SIGPIPE",   "SIGPOLL",   "SIGPROF", "SIGPWR",  "SIGQUIT",   "SIGSEGV",
        "SIGSTKFLT", "SIGSYS",    "SIGTERM", "SIGTRAP", "SIGUNUSED", "SIGUSR1",
        "SIGUSR2",   "SIGVTALRM", "SIGXCPU", "SIGXFSZ", NULL};
    static const char *const harmless[] = {"SIGCHLD", "SIGCLD",   "SIGCONT", "SIGINFO",
                                           "SIGSTOP", "SIGTSTP",  "SIGTTIN", "SIGTTOU",
                                           "SIGURG",  "SIGWINCH", NULL};
    message->name = find_signal(root, deadly);
    message->kind = message->name ? LIVE_STOP : LIVE_NOTHING;
    return message->name || find_signal(root, harmless) ||
           close_with(decoder, CLOSE_UNKNOWN_SIGNAL);
}

static bool decode_data(Decoder *decoder, Field root, LiveMessage *message)
{
    Field data = field_member(&root, "data");
    message->kind = LIVE_INPUT;
    if (!member_is(root, "stream", "stdin"))
        return close_with(decoder, CLOSE_WRONG_STREAM);
    return decode_required(decoder, data) && decode_text(decoder, data, &message->input);
}

static bool decode_by_type(Decoder *decoder, Field root, bool is_first, const LimitPolicy *policy,
                           LiveMessage *message)
{
    bool is_data = member_is(root, "type", "data");
    if (member_is(root, "type", "init")) {
        if (!is_first)
            return close_with(decoder, CLOSE_SECOND_INIT);
        message->kind = LIVE_START;
        return decode_text(decoder, field_member(&root, "token"), &message->token) &&
               piston_decode_job(decoder, root, policy, &message->job, &message->name);
    }
    if (!is_data && !member_is(root, "type", "signal"))
        return true;
    if (is_first)
        return close_with(decoder, CLOSE_BEFORE_INIT);
    return (is_data ? decode_data : decode_signal)(decoder, root, message);
}

static bool decode(Decoder *decoder, Bytes text, bool is_first, const LimitPolicy *policy,
                   LiveMessage *message)
{
    Field root;
    bool good = decode_foreign_document(decoder, text, NULL, &root) &&
                decode_by_type(decoder, root, is_first, policy, message);
    decoder_drop_document(decoder);
    return good;
}

static void write_greeting(Buffer *message, size_t index, const Job *job)
{
    if (index == 0) {
        buffer_add_text(message, "{\"type\":\"runtime\",");
        piston_add_runtime(message, job->language, "version");
        buffer_add_byte(message, '}');
    } else if (index == 1) {
        buffer_add_text(message, "{\"type\":\"stage\",\"stage\":\"run\"}");
    }
}

static void write_data(Buffer *message, const char *stream, Bytes data)
{
    buffer_format(message, "{\"type\":\"data\",\"stream\":\"%s\",\"data\":", stream);
    json_add_string(message, data);
    buffer_add_byte(message, '}');
}

static void write_output(Buffer *message, Bytes output)
{
    write_data(message, "stdout", output);
}

static void write_end(LiveEnd *end)
{
    const Outcome *outcome = &end->result->outcome;
    const char *signal = outcome->status == STATUS_STOPPED ? end->stopped_by : NULL;
    if (outcome->status != STATUS_OK && !signal) {
        Buffer text = {0};
        add_error_text(&text, end->start->name, &outcome->error);
        write_data(&end->last_but_one, "stderr", buffer_bytes(&text));
        buffer_free(&text);
    }
    buffer_add_text(&end->last, "{\"type\":\"exit\",\"stage\":\"run\"");
    piston_add_exit(&end->last, outcome, signal);
    buffer_add_byte(&end->last, '}');
}

static unsigned write_refusal(Buffer *message, const Refusal *refusal)
{
    if (refusal->status >= CLOSE_SECOND_INIT)
        return refusal->status;
    if (refusal->status == 408)
        return CLOSE_NO_INIT;
    buffer_add_text(message, "{\"type\":\"error\",\"message\":");
    json_add_string(message, bytes_of(refusal->detail));
    buffer_add_byte(message, '}');
    return CLOSE_AFTER_ERROR;
}

static const LiveDialect dialect = {.patience = SECOND,
                                    .decode = decode,
                                    .write_greeting = write_greeting,
                                    .write_output = write_output,
                                    .write_end = write_end,
                                    .close_code = CLOSE_DONE,
                                    .write_refusal = write_refusal};

void handle_connect(Exchange *exchange, void *state)
{
    live_session_open(exchange, state, &dialect);
}
