#include "codec/live_message.h"
#include "codec/body.h"

/* Takes out what the fields of /run must not see. Its stdin is left as it was sent. */
static bool decode_start(Decoder *decoder, Field root, const LimitPolicy *policy,
                         LiveMessage *message)
{
    Field type = field_member(&root, "type");
    Bytes input = {0};
    if (!decode_text(decoder, field_member(&root, "token"), &message->token) ||
        !decode_bytes(decoder, field_member(&root, "stdin"), &input))
        return false;
    if (type.value)
        return refuse_field(decoder, type,
                            "has no place in the first message, which is a request to /run");
    json_object_del(root.value, "token");
    json_object_del(root.value, "stdin");
    message->kind = LIVE_START;
    LimitChoice choice = {0};
    bool good = decode_object(decoder, root, run_fields) &&
                decode_required(decoder, field_member(&root, "source")) &&
                decode_run_fields(decoder, root, policy, &message->job, &choice);
    message->job.input = input;
    return good;
}

static bool decode_input(Decoder *decoder, Field root, LiveMessage *message)
{
    Field text = field_member(&root, "text"), base64 = field_member(&root, "base64");
    message->kind = LIVE_INPUT;
    if (!decode_object(decoder, root, (const char *[]){"type", "text", "base64", NULL}))
        return false;
    if (text.value && base64.value)
        return refuse_field(decoder, base64, "stands for text, so only one of them may be given");
    if (base64.value)
        return decode_base64(decoder, base64, &message->input);
    return decode_required(decoder, text) && decode_text(decoder, text, &message->input);
}

static bool decode_later(Decoder *decoder, Field root, LiveMessage *message)
{
    Field field = field_member(&root, "type");
    Bytes type = bytes_of("");
    if (!decode_text(decoder, field, &type))
        return false;
    if (bytes_are(type, "input"))
        return decode_input(decoder, root, message);
    if (!bytes_are(type, "eof") && !bytes_are(type, "stop"))
        return refuse_field(decoder, field,
                            "must be \"input\", \"eof\" or \"stop\" once the run has begun");
    message->kind = bytes_are(type, "eof") ? LIVE_EOF : LIVE_STOP;
    return decode_object(decoder, root, (const char *[]){"type", NULL});
}

bool decode_live_message(Decoder *decoder, Bytes text, bool is_first, const LimitPolicy *policy,
                         LiveMessage *message)
{
    Field root;
    bool good = decode_document(decoder, text, NULL, &root) && decode_object(decoder, root, NULL) &&
                (is_first ? decode_start(decoder, root, policy, message)
                          : decode_later(decoder, root, message));
    decoder_drop_document(decoder);
    return good;
}
