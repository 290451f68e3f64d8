#include "server/routes/live_outlet.h"
#include "codec/result_json.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    /* The program is held while more than this waits for its reader. */
    OUTPUT_WINDOW = 64 * 1024
};

void reading_free(Reading *reading)
{
    buffer_free(&reading->text);
    decoder_free(&reading->decoder);
    *reading = (Reading){0};
}

static void release(void *context)
{
    Session *session = context;
    reading_free(&session->first);
    reading_free(&session->later);
    live_free(&session->live);
    live_input_free(&session->input);
    buffer_free(&session->output);
    buffer_free(&session->end.last_but_one);
    buffer_free(&session->end.last);
    result_free(&session->result);
    free(session);
}

void session_discard(void *context)
{
    Session *session = context;
    queue_remove(session->server->queue, &session->task);
    errand_cancel(&session->errand, release);
}

void session_refuse(void *context, const Refusal *refusal)
{
    websocket_refuse(((Session *)context)->socket, refusal);
    session_discard(context);
}

void session_run_errand(Session *session, size_t bytes, void (*work)(void *),
                        void (*on_done)(void *))
{
    session->errand = (Errand){session->task.client.name, bytes, session, work, .on_done = on_done};
    if (bytes > INLINE_WORK_SIZE) {
        websocket_pause(session->socket, true);
        websocket_hold(session->socket, bytes);
    }
    errand_start(session->server->runtime.errands, &session->errand);
}

void session_send_constant(Session *session, const char *text)
{
    Buffer message = {0};
    if (!text)
        return;
    buffer_add_text(&message, text);
    websocket_send(session->socket, &message);
}

static void send_output(Session *session, size_t size)
{
    Buffer message = {.failed = session->output.failed};
    if (!size && !message.failed)
        return;
    session->dialect->write_output(&message, bytes_slice(buffer_bytes(&session->output), 0, size));
    websocket_send(session->socket, &message);
    buffer_drop_front(&session->output, size);
    if (!session->output.size)
        buffer_free(&session->output);
    if (websocket_backlog(session->socket) > OUTPUT_WINDOW)
        live_hold(&session->live, true);
}

void session_on_output(void *context, Bytes output)
{
    Session *session = context;
    buffer_add(&session->output, output);
    send_output(session, whole_characters_size(buffer_bytes(&session->output)));
}

void session_on_clear(void *context)
{
    Session *session = context;
    buffer_free(&session->output);
    session_send_constant(session, session->dialect->cleared);
    if (websocket_backlog(session->socket) > OUTPUT_WINDOW)
        live_hold(&session->live, true);
}

static void write_end(void *context)
{
    Session *session = context;
    session->dialect->write_end(&session->end);
}

static void send_end(void *context)
{
    Session *session = context;
    if (session->end.last_but_one.size)
        websocket_send(session->socket, &session->end.last_but_one);
    websocket_finish(session->socket, &session->end.last, session->dialect->close_code);
    session_discard(session);
}

void session_conclude(Session *session)
{
    Outcome *outcome = &session->result.outcome;
    if (outcome->status == STATUS_STOPPED && session->idled_for)
        snprintf(outcome->error.message, sizeof outcome->error.message,
                 "the program was stopped after waiting %" PRIu64 " ms for %s (--live-idle-ms)",
                 session->server->runtime.settings.live_idle_ms, session->idled_for);
    exchange_note(session->exchange, "result", status_name(outcome->status));
    session->end.start = &session->first.message;
    session->end.result = &session->result;
    session_run_errand(session,
                       result_json_size(&session->result) + session->first.message.job.source.size,
                       write_end, send_end);
}

void session_on_result(void *context, size_t index, Result *result)
{
    (void)index;
    Session *session = context;
    session->result = *result;
    *result = (Result){0};
    send_output(session, session->output.size);
    queue_remove(session->server->queue, &session->task);
    websocket_set_alarm(session->socket, 0);
    session->is_result_due = errand_is_pending(&session->errand);
    if (!session->is_result_due)
        session_conclude(session);
}
