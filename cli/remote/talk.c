#include "cli/remote/talk.h"
#include "base/json_text.h"
#include "cli/remote/answer.h"
#include "cli/remote/socket.h"
#include "cli/show/message.h"

#include <unistd.h>

enum {
    PIECE_SIZE = 64 * 1024
};

static void clear_output(Talk *talk)
{
    talk->shown.size = talk->repeated = 0;
    if (talk->writes_console)
        console_clear(talk->console);
}

static void show_output(Talk *talk, Bytes output)
{
    Bytes shown = bytes_from(buffer_bytes(&talk->shown), talk->repeated);
    size_t same = 0;
    while (same < shown.size && same < output.size && shown.data[same] == output.data[same])
        same++;
    talk->repeated += same;
    if (same == output.size)
        return;
    /* This run has not reached a clearing that the one before it made. */
    bool starts_anew = same < shown.size;
    size_t start = starts_anew ? 0 : talk->repeated;
    talk->shown.size = talk->repeated;
    buffer_add(&talk->shown, bytes_from(output, same));
    talk->repeated = talk->shown.size;
    if (talk->writes_console && starts_anew)
        console_clear(talk->console);
    if (talk->writes_console)
        console_write(talk->console, bytes_from(buffer_bytes(&talk->shown), start));
}

static bool may_read(const Talk *talk)
{
    return talk->reads_console && !talk->has_input_ended;
}

static void send_input(Talk *talk, Socket *socket)
{
    char room[PIECE_SIZE];
    Bytes piece = {room, may_read(talk) ? console_read(talk->console, room, sizeof room) : 0};
    Buffer message = {0};
    talk->has_input_ended = !piece.size;
    buffer_add(&talk->input, piece);
    if (piece.size) {
        buffer_add_text(&message, "{\"type\":\"input\",\"base64\":");
        json_add_base64(&message, piece);
        buffer_add_byte(&message, '}');
    } else {
        buffer_add_text(&message, "{\"type\":\"eof\"}");
    }
    socket_send(socket, &message);
    buffer_free(&message);
}

/* True while the socket is to be heeded until there is something to read. */
static bool begin_input(Talk *talk, Socket *socket)
{
    if (may_read(talk) && isatty(STDIN_FILENO))
        console_flush(talk->console);
    if (may_read(talk) && !talk->console->unread.size && !talk->console->held.size)
        return true;
    send_input(talk, socket);
    return false;
}

static bool has_type(const json_t *message, const char *type)
{
    const char *own = json_string_value(json_object_get(message, "type"));
    return own && strcmp(own, type) == 0;
}

/* The result or the refusal, or NULL. */
static json_t *converse(Talk *talk, Socket *socket, bool *has_begun)
{
    bool is_waiting = false;
    while (!talk->console->has_failed) {
        json_t *message = NULL;
        SocketEvent event = socket_wait(socket, is_waiting ? STDIN_FILENO : -1, &message);
        if (event == SOCKET_LOST || has_type(message, "result") || has_type(message, "refusal"))
            return message;
        *has_begun = true;
        Buffer output = {0};
        if (event == SOCKET_OTHER_IS_READY) {
            send_input(talk, socket);
            is_waiting = false;
        } else if (has_type(message, "waiting")) {
            is_waiting = begin_input(talk, socket);
        } else if (has_type(message, "clear")) {
            clear_output(talk);
        } else if (has_type(message, "output")) {
            socket->has_failed |= !output_from_json(message, "text", "base64", &output);
            show_output(talk, buffer_bytes(&output));
        }
        buffer_free(&output);
        json_decref(message);
    }
    return NULL;
}

static bool take_result(const Talk *talk, const Http *http, const json_t *message, Result *result)
{
    if (!outcome_from_json(message, result))
        return complain("the answer of %s is not that of a jerud", http->server);
    if (!talk->writes_console)
        buffer_add(&result->output, (Bytes){buffer_bytes(&talk->shown).data, talk->repeated});
    return !(talk->shown.failed || result->output.failed) || complain("out of memory");
}

TalkEnd talk_run(Talk *talk, const Http *http, const Buffer *request, Result *result)
{
    for (int retries = 0;; retries++) {
        Socket socket;
        json_t *last = NULL;
        bool has_begun = false, is_open = socket_open(&socket, http);
        talk->repeated = 0;
        if (is_open) {
            socket_send(&socket, request);
            last = converse(talk, &socket, &has_begun);
        }
        socket_close(&socket);

        long status = (long)json_integer_value(json_object_get(last, "status"));
        TalkEnd end = TALK_FAILED;
        bool tries_again = false;
        if (!is_open || (status == 503 && !has_begun))
            end = TALK_UNAVAILABLE;
        else if (has_type(last, "result"))
            end = take_result(talk, http, last, result) ? TALK_DONE : TALK_FAILED;
        else if (status == 429 &&
                 http_wait_to_retry(json_integer_value(json_object_get(last, "retry_after")),
                                    retries))
            tries_again = true;
        else if (last)
            http_explain_refusal(status, last);
        else if (!talk->console->has_failed)
            complain("the connection to %s was lost before the run ended", http->server);
        json_decref(last);
        if (!tries_again)
            return end;
    }
}

void talk_free(Talk *talk)
{
    buffer_free(&talk->input);
    buffer_free(&talk->shown);
}
