/* Fuzzes what a client sends in a live run: frames, and the messages in them, in both dialects. An
 * input that starts with '{' is bare messages, one a line. Each must be understood, or refused with
 * a cause. */
#include "codec/live_message.h"
#include "interp/catalog.h"
#include "sandbox/pack.h"
#include "server/http/frames.h"
#include "server/routes/piston/message.h"

#include <assert.h>

enum {
    MAX_MESSAGE_BYTES = 300
};

static void check_own_message(Bytes text, bool is_first)
{
    Decoder decoder = {0};
    LiveMessage message = {0};
    Buffer copy = {0};
    if (!decode_live_message(&decoder, text, is_first, &standard_limit_policy, &message)) {
        assert(decoder.refusal.status == 400 && decoder.refusal.detail[0]);
    } else if (is_first) {
        assert(message.kind == LIVE_START);
        assert(message.job.limits.steps <= standard_limit_policy.ceilings.steps);
        pack_job(&copy, &message.job, 0);
    } else {
        assert(message.kind == LIVE_INPUT || message.kind == LIVE_EOF || message.kind == LIVE_STOP);
        assert(message.input.size < text.size);
        buffer_add(&copy, message.input);
    }
    buffer_add(&copy, message.token);
    buffer_free(&copy);
    decoder_free(&decoder);
}

static void check_piston_message(Bytes text, bool is_first)
{
    Decoder decoder = {0};
    LiveMessage message = {0};
    Buffer copy = {0};
    if (!piston_decode_message(&decoder, text, is_first, &standard_limit_policy, &message)) {
        assert(decoder.refusal.status >= CLOSE_SECOND_INIT || decoder.refusal.detail[0]);
    } else if (message.kind == LIVE_START) {
        assert(is_first && message.job.limits.steps <= standard_limit_policy.ceilings.steps);
        pack_job(&copy, &message.job, 0);
    } else {
        assert(!is_first || message.kind == LIVE_NOTHING);
        buffer_add(&copy, message.input);
    }
    buffer_add(&copy, message.token);
    buffer_free(&copy);
    decoder_free(&decoder);
}

static void check_message(Bytes text, bool is_first)
{
    check_own_message(text, is_first);
    check_piston_message(text, is_first);
}

static void check_frames(Bytes input)
{
    Frames frames;
    bool is_open = frames_open(&frames, MAX_MESSAGE_BYTES), is_first = true;
    assert(is_open);
    buffer_add(&frames.early, input);
    frames_receive(&frames);
    assert(frames.arriving.size <= MAX_MESSAGE_BYTES);
    for (Buffer message; frames_take(&frames, &message); is_first = false) {
        assert(message.size <= MAX_MESSAGE_BYTES);
        check_message(buffer_bytes(&message), is_first);
        buffer_free(&message);
    }
    assert(frames_intake(&frames) == frames.arriving.size);
    frames_close(&frames);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Bytes input = {(const char *)data, size};
    if (!bytes_start_with(input, "{")) {
        check_frames(input);
        return 0;
    }
    for (size_t start = 0, end; start < size; start = end + 1) {
        end = bytes_find(input, start, '\n');
        check_message(bytes_slice(input, start, end), start == 0);
    }
    return 0;
}
