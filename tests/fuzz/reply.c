/* Fuzzes the decoder of a worker's reply. However the bytes are cut up they must give the same
 * answer, and jansson must be able to read it. */
#include "sandbox/reply.h"
#include "codec/result_json.h"
#include "sandbox/pack.h"

#include <assert.h>
#include <jansson.h>

static const Limits limits = {
    .steps = 1000, .memory_bytes = 100, .output_bytes = 64, .stack_bytes = 256};

static Buffer answer_to(Bytes stream, size_t piece_size)
{
    Reply reply = {.limits = limits,
                   .permissions =
                       MAY_ASK_FOR_INPUT | MAY_ASK_FOR_FILES | MUST_ASK_FOR_MEMORY | MUST_CHECK_IN};
    ReplyState state = REPLY_UNFINISHED;
    while (stream.size && state != REPLY_FINISHED) {
        Bytes piece = {stream.data, stream.size < piece_size ? stream.size : piece_size};
        state = reply_feed(&reply, &piece);
        stream = bytes_from(stream, (size_t)(piece.data - stream.data));
        assert(reply.result.output.size <= limits.output_bytes);
    }
    if (state != REPLY_FINISHED)
        result_fail(&reply.result, STATUS_INTERNAL_ERROR, "no answer");
    Buffer answer = {0};
    buffer_add_byte(&answer, '{');
    result_add_members(&answer, &reply.result);
    buffer_add_byte(&answer, '}');
    reply_free(&reply);
    return answer;
}

/* JSON allows these, though jansson does not. */
static bool is_beyond_jansson(const json_error_t *error)
{
    return json_error_code(error) == json_error_numeric_overflow ||
           json_error_code(error) == json_error_null_byte_in_key;
}

static void check(Bytes stream)
{
    Buffer whole = answer_to(stream, SIZE_MAX), pieces = answer_to(stream, 7);
    assert(bytes_equal(buffer_bytes(&whole), buffer_bytes(&pieces)));
    json_error_t error;
    json_t *parsed = json_loadb(whole.data, whole.size, JSON_ALLOW_NUL, &error);
    assert(parsed ? json_is_string(json_object_get(parsed, "status")) : is_beyond_jansson(&error));
    json_decref(parsed);
    buffer_free(&whole);
    buffer_free(&pieces);
}

/* Chance seldom builds whole frames, so each input is also tried inside good ones. */
static void check_framed(Bytes stack, Bytes diagnostic_start)
{
    Diagnostic diagnostic = {0};
    memcpy(&diagnostic, diagnostic_start.data,
           diagnostic_start.size < sizeof diagnostic ? diagnostic_start.size : sizeof diagnostic);
    Ending ending = {.status = STATUS_RUNTIME_ERROR};
    Buffer stream = {0};
    pack_frame(&stream, FRAME_STACK, stack);
    pack_frame(&stream, FRAME_DIAGNOSTIC, (Bytes){(const char *)&diagnostic, sizeof diagnostic});
    pack_frame(&stream, FRAME_ENDING, (Bytes){(const char *)&ending, sizeof ending});
    check(buffer_bytes(&stream));
    buffer_free(&stream);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Bytes input = {(const char *)data, size};
    check(input);
    check_framed(input, bytes_of(""));
    check_framed(bytes_of("[]"), input);
    return 0;
}
