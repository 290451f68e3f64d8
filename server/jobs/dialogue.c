#include "server/jobs/dialogue.h"
#include "server/jobs/room.h"
#include "server/jobs/turns.h"

#include <errno.h>
#include <stdlib.h>

enum {
    JOB_PIECE_SIZE = 256 * 1024
};

void dialogue_open(Run *run, Pool *pool, Task *task, size_t index)
{
    Job job = {0};
    task->make_job(task->context, index, &job);
    Live *live = task->kind == TASK_PLAIN ? NULL : task->live_of(task->context, index);
    uint64_t permissions = MUST_ASK_FOR_MEMORY | (live ? MAY_ASK_FOR_INPUT | MUST_CHECK_IN : 0);
    *run = (Run){.pool = pool,
                 .task = task,
                 .index = index,
                 .language = language_index(job.language),
                 .live = live,
                 .reply = {.limits = job.limits, .permissions = permissions, .defers_json = true},
                 .checking = {.context = run}};
    LIST_INSERT_HEAD(&task->runs, run, sibling);
    packer_begin(&run->packer, &job, permissions);
    packer_continue(&run->packer, &run->job, task->lends_jobs ? JOB_PIECE_SIZE : SIZE_MAX);
    turns_refresh(run);
    if (live)
        live->run = run;
}

/* Leaves nothing that points to the run, or from it to its task. */
static void detach(Run *run)
{
    turns_leave(run);
    room_leave(run);
    LIST_REMOVE(run, sibling);
    queue_end_job(run->pool->queue, run->task);
    run->task = NULL;
    if (run->partner)
        run->partner->partner = NULL;
    if (run->live) {
        run->live->run = NULL;
        run->live->is_over = true;
    }
}

static void destroy(void *context)
{
    Run *run = context;
    dispatch_soon(run->pool);
    if (run->slot)
        supply_retire(run->slot);
    reply_free(&run->reply);
    buffer_free(&run->job);
    buffer_free(&run->answer);
    free(run);
}

void dialogue_cancel(Run *run)
{
    run->pool->runtime->metrics.cancelled_runs++;
    detach(run);
    if (!run->is_in_use)
        errand_cancel(&run->checking, destroy);
}

void dialogue_finish(Run *run)
{
    Runtime *runtime = run->pool->runtime;
    Task *task = run->task;
    Result *result = &run->reply.result;
    Status status = result->outcome.status;
    if (!result->outcome.stack_json.size) {
        result->microseconds = (uint64_t)turns_core_time(run);
        if (run->slot && status != STATUS_STOPPED)
            log_event(runtime->log, "error", "%s: %s", status_name(status),
                      result->outcome.error.message);
    }
    runtime->metrics.runs[run->language][status]++;
    histogram_observe(&runtime->metrics.run_time, result->microseconds);
    detach(run);
    /* First, so that the answer leaves before a replacement is forked. */
    task->on_result(task->context, run->index, result);
    destroy(run);
}

static void start_afresh(Run *run)
{
    turns_leave(run);
    supply_retire(run->slot);
    run->slot = NULL;
    reply_free(&run->reply);
    run->reply = (Reply){
        .limits = run->reply.limits, .permissions = run->reply.permissions, .defers_json = true};
    run->question = REPLY_UNFINISHED;
    run->job_sent = run->answer_sent = run->answer.size = 0;
    if (run->job.size < run->packer.size) {
        run->job.size = 0;
        packer_rewind(&run->packer);
    }
    run->has_heard = run->is_paused = false;
    run->core_time = run->used_when_short = 0;
    run->progress = (WorkerProgress){0};
    dispatch_soon(run->pool);
}

bool dialogue_keep_alive(Run *run)
{
    if (room_take_seat(run))
        return true;
    start_afresh(run);
    room_release_memory(run);
    return false;
}

bool dialogue_end_if_overdue(Run *run)
{
    if (!worker_is_overdue(&run->slot->worker, &run->reply.limits, turns_core_time(run),
                           &run->progress))
        return false;
    worker_explain_lateness(&run->reply.limits, &run->reply.result);
    dialogue_finish(run);
    return true;
}

static void give_answer(Run *run, FrameType type, Bytes payload)
{
    run->question = REPLY_UNFINISHED;
    run->reply.may_stop |= type == FRAME_STOP;
    pack_frame(&run->answer, type, payload);
    /* Its death will be noticed, and explained as an internal error. */
    if (run->answer.failed || (run->live && run->live->input.failed))
        worker_kill(&run->slot->worker);
}

static void answer_with_input(Run *run)
{
    Live *live = run->live;
    Bytes unread = bytes_from(buffer_bytes(&live->input), live->input_taken);
    if (!unread.size && !live->has_input_ended && !live->input.failed)
        return;
    uint64_t most = reply_amount(&run->reply);
    unread.size = unread.size < most ? unread.size : most;
    give_answer(run, FRAME_INPUT, unread);
    live->input_taken += unread.size;
    if (live->input_taken == live->input.size && !live->input.failed) {
        buffer_free(&live->input);
        live->input_taken = 0;
    }
}

static void answer_question(Run *run, bool has_memory)
{
    const Live *live = run->live;
    if (run->question == REPLY_WANTS_MEMORY) {
        if (has_memory)
            give_answer(run, FRAME_GO_ON, (Bytes){0});
    } else if (live && live->is_stopping) {
        give_answer(run, FRAME_STOP, (Bytes){0});
    } else if (live && run->question == REPLY_WANTS_INPUT) {
        answer_with_input(run);
    } else {
        give_answer(run, FRAME_GO_ON, (Bytes){0});
    }
}

static bool has_job_to_send(const Run *run)
{
    return run->job_sent < run->job.size || run->packer.packed_size < run->packer.size;
}

/* True if more is left to send. A worker that has gone is found out by reading. */
static bool send_pending(Run *run)
{
    const Worker *worker = &run->slot->worker;
    if (run->job_sent == run->job.size && has_job_to_send(run)) {
        run->job.size = run->job_sent = 0;
        packer_continue(&run->packer, &run->job, JOB_PIECE_SIZE);
    }
    if (has_job_to_send(run))
        return worker_send(worker, buffer_bytes(&run->job), &run->job_sent) && has_job_to_send(run);
    if (!run->answer.size || !worker_send(worker, buffer_bytes(&run->answer), &run->answer_sent))
        return false;
    if (run->answer_sent < run->answer.size)
        return true;
    buffer_free(&run->answer);
    run->answer_sent = 0;
    return false;
}

static void watch_for(Run *run, uint32_t events)
{
    Loop *loop = run->pool->runtime->loop;
    Slot *slot = run->slot;
    if (events == run->watched_events)
        return;
    if (!events)
        loop_unwatch(loop, &slot->watch);
    else if (!loop_watch(loop, &slot->watch, slot->worker.channel, events))
        return;
    run->watched_events = events;
}

void dialogue_attend(Run *run)
{
    if (errand_is_pending(&run->checking))
        return;
    bool has_memory = room_cover(run);
    if (!has_memory && run->slot && !dialogue_keep_alive(run))
        return;
    bool may_speak = has_memory && !(run->live && run->live->is_held && !run->live->is_stopping);
    if (run->question != REPLY_UNFINISHED)
        answer_question(run, has_memory);
    if (run->slot) {
        bool is_sending = send_pending(run);
        watch_for(run, !may_speak ? 0 : is_sending ? EPOLLIN | EPOLLOUT : EPOLLIN);
    }
    turns_want(run, may_speak && run->question == REPLY_UNFINISHED);
}

/* A worker that died before it had read its job ran nothing, so another may have the job. */
static void on_worker_gone(Run *run, bool left_job_unread)
{
    if (left_job_unread && !run->has_heard &&
        ++run->tries <= 2 * run->pool->runtime->settings.workers) {
        start_afresh(run);
        dialogue_attend(run);
        return;
    }
    worker_explain_death(&run->slot->worker, &run->reply.result);
    dialogue_finish(run);
}

/* Tells a live job's owner what has come. Any callback may cancel the run. */
static void tell_owner(Run *run, ReplyState state)
{
    Live *live = run->live;
    Buffer output = run->reply.result.output;
    run->reply.result.output = (Buffer){0};
    if (output.size)
        live->on_output(live->context, buffer_bytes(&output));
    buffer_free(&output);
    if (run->task && state == REPLY_CLEARED && live->on_clear)
        live->on_clear(live->context);
}

static ReplyState digest(Run *run, Bytes bytes)
{
    ReplyState state = REPLY_UNFINISHED;
    while (bytes.size && run->task && state != REPLY_FINISHED) {
        /* A worker says nothing between a question and the whole of its answer. */
        bool is_out_of_turn = (state != REPLY_UNFINISHED && state != REPLY_CLEARED) ||
                              run->question != REPLY_UNFINISHED || run->answer.size;
        state = is_out_of_turn ? reply_breach(&run->reply) : reply_feed(&run->reply, &bytes);
        if (run->live)
            tell_owner(run, state);
    }
    return state == REPLY_CLEARED ? REPLY_UNFINISHED : state;
}

static void take_question(Run *run, ReplyState question)
{
    run->question = question;
    if (question == REPLY_WANTS_MEMORY) {
        uint64_t amount = reply_amount(&run->reply);
        run->heap_bytes = amount < INT64_MAX / 4 ? amount : INT64_MAX / 4;
    }
    dialogue_attend(run);
    if (run->question != REPLY_WANTS_INPUT)
        return;
    turns_refresh(run);
    if (run->live->on_waiting)
        run->live->on_waiting(run->live->context);
}

static void check_json(void *context)
{
    Run *run = context;
    run->is_json_sound = !run->reply.has_unchecked_json || reply_json_is_sound(&run->reply);
}

static void on_checked(void *context)
{
    Run *run = context;
    if (!run->is_json_sound)
        reply_breach(&run->reply);
    dialogue_finish(run);
}

static void check_and_finish(Run *run)
{
    size_t bytes = reply_size(&run->reply) - run->reply.result.output.size;
    run->checking = (Errand){run->task->client.name, bytes, run, check_json, .on_done = on_checked};
    if (bytes > INLINE_WORK_SIZE) {
        watch_for(run, 0);
        turns_want(run, false);
    }
    errand_start(run->pool->runtime->errands, &run->checking);
}

static void on_channel_ready(void *context, uint32_t events)
{
    Run *run = context;
    char room[WORKER_READ_SIZE];
    Bytes bytes = {0};
    if (events != EPOLLOUT && !worker_receive(&run->slot->worker, room, &bytes)) {
        on_worker_gone(run, errno == ECONNRESET || has_job_to_send(run));
        return;
    }
    run->has_heard |= bytes.size > 0;
    run->is_in_use = true;
    ReplyState state = digest(run, bytes);
    run->is_in_use = false;
    if (!run->task)
        destroy(run);
    else if (state == REPLY_FINISHED)
        check_and_finish(run);
    else if (dialogue_end_if_overdue(run))
        return;
    else if (state != REPLY_UNFINISHED)
        take_question(run, state);
    else
        dialogue_attend(run);
}

void dialogue_proceed(Run *run)
{
    Supply *supply = run->pool->supply;
    if (!run->slot && (run->job.failed || !supply_has_ready(supply))) {
        const char *failure = supply_failure(supply);
        result_fail(&run->reply.result, STATUS_INTERNAL_ERROR, "no worker could be started: %s",
                    failure ? failure : "out of memory");
        dialogue_finish(run);
        return;
    }
    if (!run->slot) {
        run->slot = supply_take(supply);
        run->slot->watch.on_ready = on_channel_ready;
        run->slot->watch.context = run;
        run->watched_events = EPOLLIN;
    }
    turns_begin(run);
    dialogue_attend(run);
}
