#include "server/routes/piston/connect.h"
#include "base/json_text.h"
#include "server/routes/live_session.h"
#include "server/routes/piston/message.h"
#include "server/routes/piston/stage.h"
#include "server/routes/process_result.h"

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
                                    .decode = piston_decode_message,
                                    .write_greeting = write_greeting,
                                    .write_output = write_output,
                                    .write_end = write_end,
                                    .close_code = CLOSE_DONE,
                                    .write_refusal = write_refusal};

void handle_connect(Exchange *exchange, void *state)
{
    live_session_open(exchange, state, &dialect);
}
