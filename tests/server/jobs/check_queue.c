/* The order in which the queue serves, and whom it turns away. */
#include "server/jobs/queue.h"
#include "tests/support/checks.h"

typedef struct {
    Queue *queue;
    Task tasks[8];
    TaskKind kind; /* of the tasks that are submitted next */
    Buffer events;
} Fixture;

static void ignore_work(void *context)
{
    (void)context;
}

/* Stands in for the pool, where no job of the task has ended yet. */
static void cancel_runs(void *context, Task *task, size_t from_index)
{
    Fixture *fixture = context;
    buffer_format(&fixture->events, "cancel%zu ", from_index);
    while (task->running_count > from_index)
        queue_end_job(fixture->queue, task);
}

static void record_eviction(void *context, const Refusal *refusal)
{
    buffer_format(&((Fixture *)context)->events, "evict%u ", refusal->status);
}

static void set_up(Fixture *fixture, size_t max_tasks, size_t max_bytes)
{
    *fixture = (Fixture){.queue = queue_open(max_tasks, max_bytes)};
    queue_set_runner(fixture->queue, (Runner){fixture, ignore_work, cancel_runs, 3, 3, 2});
}

static bool submit(Fixture *fixture, size_t number, char client, size_t jobs, size_t bytes)
{
    Refusal refusal;
    fixture->tasks[number] = (Task){.client.name = {client},
                                    .kind = fixture->kind,
                                    .bytes = bytes,
                                    .job_count = jobs,
                                    .context = fixture,
                                    .on_evicted = record_eviction};
    return queue_submit(fixture->queue, &fixture->tasks[number], &refusal);
}

/* Records "TASK.JOB ", or "- " if there is nothing to do. */
static void serve(Fixture *fixture, size_t count, bool ends_each)
{
    while (count--) {
        Task *task = queue_next(fixture->queue, false);
        if (task)
            buffer_format(&fixture->events, "%td.%zu ", task - fixture->tasks,
                          queue_begin_job(fixture->queue, task));
        else
            buffer_add_text(&fixture->events, "- ");
        if (task && ends_each)
            queue_end_job(fixture->queue, task);
    }
}

static void expect_and_tear_down(Fixture *fixture, const char *events)
{
    buffer_add_byte(&fixture->events, '\0');
    ck_assert_str_eq(fixture->events.data, events);
    queue_evict_all(fixture->queue, &(Refusal){0});
    QueueLoad load = queue_load(fixture->queue);
    ck_assert_uint_eq(load.tasks | load.waiting | load.bytes | load.runs | load.live, 0);
    queue_close(fixture->queue);
    buffer_free(&fixture->events);
}

START_TEST(clients_take_turns_however_much_they_ask)
{
    Fixture fixture;
    set_up(&fixture, 8, 100);
    submit(&fixture, 0, 'a', 1000, 0);
    submit(&fixture, 1, 'a', 1, 0);
    submit(&fixture, 2, 'b', 2, 0);
    serve(&fixture, 6, true);
    expect_and_tear_down(&fixture, "0.0 2.0 1.0 2.1 0.1 0.2 ");
}

START_TEST(a_batch_has_no_more_runs_than_there_are_cores)
{
    Fixture fixture;
    set_up(&fixture, 8, 100);
    submit(&fixture, 0, 'a', 1000, 0);
    serve(&fixture, 4, false);
    submit(&fixture, 1, 'a', 1000, 0);
    serve(&fixture, 1, false);
    expect_and_tear_down(&fixture, "0.0 0.1 0.2 - 1.0 ");
}

START_TEST(a_newcomer_does_not_wait_out_a_burst_of_long_runs)
{
    Fixture fixture;
    set_up(&fixture, 8, 100);
    for (size_t i = 0; i < 8; i++)
        submit(&fixture, i, 'a', 1, 0);
    serve(&fixture, 2, false);
    queue_note_long_run(&fixture.tasks[0]);
    queue_note_long_run(&fixture.tasks[1]);
    serve(&fixture, 3, false);
    expect_and_tear_down(&fixture, "0.0 1.0 7.0 2.0 3.0 ");
}

START_TEST(live_tasks_have_bounds_of_their_own)
{
    Fixture fixture;
    set_up(&fixture, 1, 100);
    ck_assert(submit(&fixture, 0, 'a', 1, 0));
    fixture.kind = TASK_LIVE;
    const char *clients = "aaabc";
    for (size_t i = 0; i < 5; i++)
        ck_assert_int_eq(submit(&fixture, i + 1, clients[i], 1, 0), i != 2 && i != 4);
    queue_remove(fixture.queue, &fixture.tasks[0]);
    fixture.kind = TASK_PLAIN;
    ck_assert(submit(&fixture, 0, 'c', 1, 0));
    ck_assert(!submit(&fixture, 6, 'd', 1, 0));
    expect_and_tear_down(&fixture, "");
}

START_TEST(a_third_batch_waits_but_a_single_run_does_not)
{
    Fixture fixture;
    set_up(&fixture, 8, 100);
    for (size_t i = 0; i < 4; i++)
        submit(&fixture, i, 'a', i < 3 ? 2 : 1, 0);
    serve(&fixture, 8, true);
    expect_and_tear_down(&fixture, "0.0 1.0 3.0 0.1 1.1 2.0 2.1 - ");
}

START_TEST(the_count_of_jobs_can_rise_and_fall)
{
    Fixture fixture;
    set_up(&fixture, 8, 100);
    submit(&fixture, 0, 'a', 1, 0);
    serve(&fixture, 2, false);
    queue_set_job_count(fixture.queue, &fixture.tasks[0], 9);
    serve(&fixture, 2, false);
    queue_set_job_count(fixture.queue, &fixture.tasks[0], 2);
    serve(&fixture, 1, false);
    ck_assert_uint_eq(queue_load(fixture.queue).runs, 2);
    expect_and_tear_down(&fixture, "0.0 - 0.1 0.2 cancel2 - ");
}

START_TEST(a_full_queue_turns_the_flooder_away)
{
    Fixture fixture;
    set_up(&fixture, 3, 100);
    for (size_t i = 0; i < 4; i++)
        ck_assert_int_eq(submit(&fixture, i, 'a', 1, 0), i < 3);
    ck_assert(submit(&fixture, 4, 'b', 1, 0));
    ck_assert(!submit(&fixture, 5, 'b', 1, 0));
    serve(&fixture, 4, true);
    expect_and_tear_down(&fixture, "evict503 0.0 4.0 1.0 - ");
}

START_TEST(bytes_are_taken_from_whoever_holds_most)
{
    Fixture fixture;
    set_up(&fixture, 8, 100);
    ck_assert(submit(&fixture, 0, 'a', 1, 150));
    ck_assert(submit(&fixture, 1, 'b', 1, 40));
    ck_assert(!submit(&fixture, 2, 'a', 1, 61));
    ck_assert(submit(&fixture, 3, 'a', 1, 60));
    expect_and_tear_down(&fixture, "evict503 ");
}

int main(void)
{
    const TTest *tests[] = {clients_take_turns_however_much_they_ask,
                            a_batch_has_no_more_runs_than_there_are_cores,
                            a_newcomer_does_not_wait_out_a_burst_of_long_runs,
                            live_tasks_have_bounds_of_their_own,
                            a_third_batch_waits_but_a_single_run_does_not,
                            the_count_of_jobs_can_rise_and_fall,
                            a_full_queue_turns_the_flooder_away,
                            bytes_are_taken_from_whoever_holds_most,
                            NULL};
    return run_checks("queue", tests);
}
