#include "server/routes/live_streams.h"
#include "base/utf8.h"

enum {
    /* A `stop` cannot pass input that is not being read, so a good deal is taken. */
    MAX_UNREAD = 16 * LIVE_INPUT_WINDOW
};

void live_input_begin(LiveInput *input, Job *job)
{
    if (!job->input.size)
        return;
    if (input_is_wide(job->input) || input_may_be_wide(job->input)) {
        input->rest = job->input;
        job->input = (Bytes){0};
    } else {
        input->wide = (WideInput){.encoding = ENCODING_UTF8, .has_begun = true};
    }
}

static bool feed_piece(LiveInput *input, Live *live, Bytes piece, bool is_last)
{
    if (!input->wide.has_begun) {
        buffer_add(&input->start, piece);
        piece = buffer_bytes(&input->start);
        if (!is_last && input_may_be_wide(piece))
            return !input->start.failed;
        if (!input_is_wide(piece))
            input->wide = (WideInput){.encoding = ENCODING_UTF8, .has_begun = true};
    }
    Buffer text = {.failed = input->start.failed};
    if (input->wide.has_begun && input->wide.encoding == ENCODING_UTF8) {
        live_feed(live, piece);
    } else {
        wide_input_feed(&input->wide, piece, is_last, &text);
        live_feed(live, buffer_bytes(&text));
    }
    bool good = !text.failed;
    buffer_free(&text);
    buffer_free(&input->start);
    return good;
}

bool live_input_feed(LiveInput *input, Live *live)
{
    while (input->rest.size && live_unread(live) < MAX_UNREAD) {
        size_t size = input->rest.size < LIVE_INPUT_WINDOW ? input->rest.size : LIVE_INPUT_WINDOW;
        Bytes piece = bytes_slice(input->rest, 0, size);
        input->rest = bytes_from(input->rest, size);
        if (!feed_piece(input, live, piece, false))
            return false;
    }
    if (input->rest.size || !input->has_ended || live->has_input_ended)
        return true;
    bool good = feed_piece(input, live, bytes_of(""), true);
    live_end_input(live);
    return good;
}

void live_input_free(LiveInput *input)
{
    buffer_free(&input->start);
    buffer_free(&input->wide.pending);
}

size_t whole_characters_size(Bytes output)
{
    for (size_t tail = 1; tail < UTF8_MAX_SIZE && tail <= output.size; tail++) {
        size_t start = output.size - tail, offset = start;
        unsigned char lead = (unsigned char)output.data[start];
        if (lead >= 0xC2 && lead <= 0xF4)
            return utf8_next(output, &offset) == NOT_UTF8 && offset == output.size ? start
                                                                                   : output.size;
    }
    return output.size;
}
