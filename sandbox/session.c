#include "sandbox/session.h"
#include "sandbox/pack.h"
#include "sandbox/reply.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

#define LOOK_INTERVAL_MS 250

/* One run, or one continuation. */
typedef struct {
    Session *session;
    Buffer outgoing;
    size_t sent;
    Reply reply;
    int64_t started; /* moved on by the time spent in the host */
    WorkerProgress progress;
} Turn;

static uint64_t permissions_of(const Session *session)
{
    return (session->host.read ? MAY_ASK_FOR_INPUT : 0) |
           (session->host.find_file ? MAY_ASK_FOR_FILES : 0) |
           (session->continues ? MAY_CONTINUE : 0);
}

static void answer_with_input(Turn *turn)
{
    const Host *host = &turn->session->host;
    char input[WORKER_READ_SIZE];
    uint64_t most = reply_amount(&turn->reply);
    size_t size = host->read(host->context, input, most < sizeof input ? most : sizeof input);
    turn->reply.may_stop |= size == SESSION_STOP;
    if (size == SESSION_STOP)
        pack_frame(&turn->outgoing, FRAME_STOP, (Bytes){0});
    else
        pack_frame(&turn->outgoing, FRAME_INPUT, (Bytes){input, size});
}

static void answer_with_file(Turn *turn)
{
    const Host *host = &turn->session->host;
    Bytes content;
    if (host->find_file(host->context, buffer_bytes(&turn->reply.question), &content))
        pack_frame(&turn->outgoing, FRAME_FILE, content);
    else
        pack_frame(&turn->outgoing, FRAME_NO_FILE, (Bytes){0});
}

/* True once the reply is whole. */
static bool digest(Turn *turn, Bytes bytes)
{
    const Host *host = &turn->session->host;
    Buffer *output = &turn->reply.result.output;
    ReplyState state = REPLY_UNFINISHED;
    while (bytes.size && state != REPLY_FINISHED) {
        state = reply_feed(&turn->reply, &bytes);
        int64_t before = clock_now();
        if (host->write && output->size) {
            host->write(host->context, buffer_bytes(output));
            output->size = 0;
        }
        if (state == REPLY_CLEARED && host->clear)
            host->clear(host->context);
        else if (state == REPLY_WANTS_INPUT)
            answer_with_input(turn);
        else if (state == REPLY_WANTS_FILE)
            answer_with_file(turn);
        turn->started += clock_now() - before;
    }
    return state == REPLY_FINISHED;
}

/* True once there is a result. */
static bool advance(Turn *turn)
{
    Session *session = turn->session;
    Result *result = &turn->reply.result;
    if (turn->outgoing.failed) {
        result_fail(result, STATUS_INTERNAL_ERROR, "no memory for the job");
        return true;
    }
    bool is_sending = turn->sent < turn->outgoing.size;
    struct pollfd wanted = {session->worker.channel, is_sending ? POLLOUT : POLLIN, 0};
    poll(&wanted, 1, LOOK_INTERVAL_MS);
    if (worker_is_overdue(&session->worker, &session->limits, clock_now() - turn->started,
                          &turn->progress)) {
        worker_explain_lateness(&session->limits, result);
        return true;
    }

    char room[WORKER_READ_SIZE];
    Bytes bytes = {0};
    if (is_sending ? !worker_send(&session->worker, buffer_bytes(&turn->outgoing), &turn->sent)
                   : !worker_receive(&session->worker, room, &bytes)) {
        worker_explain_death(&session->worker, result);
        return true;
    }
    if (turn->sent == turn->outgoing.size)
        turn->sent = turn->outgoing.size = 0;
    return digest(turn, bytes);
}

static void take_turn(Session *session, Buffer outgoing, Result *result)
{
    Turn turn = {.session = session,
                 .outgoing = outgoing,
                 .reply = {.limits = session->limits, .permissions = permissions_of(session)},
                 .started = clock_now(),
                 .progress.used_before = worker_processor_time(&session->worker)};
    while (!advance(&turn))
        continue;
    *result = turn.reply.result;
    bool has_answered = result->outcome.stack_json.size > 0;
    if (!has_answered)
        result->microseconds = (uint64_t)(clock_now() - turn.started);
    if (!has_answered || !session->continues)
        session_close(session);
    buffer_free(&turn.reply.question);
    buffer_free(&turn.outgoing);
}

void session_run(Session *session, const Job *job, Result *result)
{
    Spawner *spawner = session->spawner;
    *result = (Result){0};
    session_close(session);
    if (!spawner_fetch(spawner, ORDER_WORKER, &session->worker) &&
        !(spawner_restart(spawner) && spawner_fetch(spawner, ORDER_WORKER, &session->worker))) {
        result_fail(result, STATUS_INTERNAL_ERROR, "%s", spawner->failure);
        return;
    }
    session->is_open = true;
    session->limits = job->limits;
    Buffer outgoing = {0};
    pack_job(&outgoing, job, permissions_of(session));
    take_turn(session, outgoing, result);
}

void session_continue(Session *session, Bytes source, Result *result)
{
    *result = (Result){0};
    if (!session->is_open) {
        result_fail(result, STATUS_INTERNAL_ERROR, "the session's worker has gone");
        return;
    }
    Buffer outgoing = {0};
    pack_frame(&outgoing, FRAME_MORE_SOURCE, source);
    take_turn(session, outgoing, result);
}

void session_kill(const Session *session)
{
    int saved = errno;
    if (session->is_open)
        worker_kill(&session->worker);
    errno = saved;
}

void session_close(Session *session)
{
    if (!session->is_open)
        return;
    session->is_open = false;
    close(session->worker.channel);
    worker_reap(&session->worker);
}
