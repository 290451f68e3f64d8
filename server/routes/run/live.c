#include "server/routes/run/live.h"
#include "base/json_text.h"
#include "codec/mistaken_source.h"
#include "codec/result_json.h"
#include "server/http/websocket.h"
#include "server/routes/live_session.h"

static void write_output(Buffer *message, Bytes output)
{
    buffer_add_text(message, "{\"type\":\"output\",\"text\":");
    if (!json_add_string(message, output)) {
        buffer_add_text(message, ",\"base64\":");
        json_add_base64(message, output);
    }
    buffer_add_byte(message, '}');
}

static void write_end(LiveEnd *end)
{
    explain_mistaken_source(end->start->job.source, &end->result->outcome);
    buffer_add_text(&end->last, "{\"type\":\"result\",");
    result_add_all_but_output(&end->last, end->result);
    buffer_add_byte(&end->last, '}');
}

static unsigned write_refusal(Buffer *message, const Refusal *refusal)
{
    buffer_add_text(message, "{\"type\":\"refusal\",");
    refusal_add_members(message, refusal);
    if (refusal_retry_after(refusal))
        buffer_format(message, ",\"retry_after\":%u", refusal_retry_after(refusal));
    buffer_add_byte(message, '}');
    return CLOSE_NORMAL;
}

static const LiveDialect dialect = {.decode = decode_live_message,
                                    .write_output = write_output,
                                    .waiting = "{\"type\":\"waiting\"}",
                                    .cleared = "{\"type\":\"clear\"}",
                                    .write_end = write_end,
                                    .close_code = CLOSE_NORMAL,
                                    .write_refusal = write_refusal};

void handle_live_run(Exchange *exchange, void *state)
{
    const Request *request = exchange_request(exchange);
    if (!request->query_size) {
        live_session_open(exchange, state, &dialect);
        return;
    }
    Refusal refusal;
    refuse(&refusal, 400, "/run/live takes no query: put %.*s into the first message",
           QUOTED(request->query[0].name));
    exchange_refuse(exchange, &refusal);
}
