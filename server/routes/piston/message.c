#include "server/routes/piston/message.h"
#include "server/routes/foreign_json.h"
#include "server/routes/piston/request.h"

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

bool piston_decode_message(Decoder *decoder, Bytes text, bool is_first, const LimitPolicy *policy,
                           LiveMessage *message)
{
    Field root;
    bool good = decode_foreign_document(decoder, text, NULL, &root) &&
                decode_by_type(decoder, root, is_first, policy, message);
    decoder_drop_document(decoder);
    return good;
}
