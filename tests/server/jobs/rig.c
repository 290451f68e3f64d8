#include "tests/server/jobs/rig.h"

#include <check.h>

static const Limits ceilings = {100000000000, 32 << 20, 60000, 16 << 20, 1 << 20};

void rig_open(Rig *rig)
{
    *rig = (Rig){.runtime = {.settings = {.workers = 1,
                                          .limits.ceilings = ceilings,
                                          .max_long_runs = 8,
                                          .max_live_runs = 300,
                                          .max_live_runs_per_client = 100},
                             .loop = loop_open(),
                             .log = log_open()},
                 .queue = queue_open(100, 1 << 20)};
    Buffer why = {0};
    rig->runtime.errands = errands_open(rig->runtime.loop);
    rig->pool = pool_open(&rig->runtime, rig->queue, &why);
    ck_assert_msg(rig->pool, "%.*s", (int)why.size, why.data);
}

void rig_close(Rig *rig)
{
    QueueLoad load = queue_load(rig->queue);
    ck_assert_uint_eq(load.tasks | load.live | load.waiting | load.runs | load.busy_workers, 0);
    errands_close(rig->runtime.errands);
    pool_close(rig->pool);
    queue_close(rig->queue);
    log_close(rig->runtime.log);
    loop_close(rig->runtime.loop);
}

Job job_in(const char *key, const char *source)
{
    Job job = {language_named(bytes_of(key)), bytes_of(source), .limits = ceilings};
    job.limits.memory_bytes = 16 << 20;
    return job;
}

static void on_output(void *context, Bytes output)
{
    Side *side = context;
    buffer_add(&side->output, output);
    if (side->other)
        live_feed(&side->other->live, output);
    if (side->holds_on_output)
        live_hold(&side->live, true);
    if (side->leaves_on_output)
        owner_free(side->owner);
}

static void on_clear(void *context)
{
    Side *side = context;
    side->output.size = 0;
    side->clears++;
}

static void on_waiting(void *context)
{
    Side *side = context;
    side->waits++;
    if (side->other && live_is_waiting(&side->other->live)) {
        side->owner->was_stuck = true;
        live_stop(&side->live);
        live_stop(&side->other->live);
    }
}

static void make_job(void *context, size_t index, Job *job)
{
    *job = ((Owner *)context)->sides[index].job;
}

static Live *live_of(void *context, size_t index)
{
    return &((Owner *)context)->sides[index].live;
}

static void on_result(void *context, size_t index, Result *result)
{
    Side *side = &((Owner *)context)->sides[index];
    side->result = *result;
    *result = (Result){0};
    side->is_done = true;
    if (side->other)
        live_end_input(&side->other->live);
}

Side *owner_init(Owner *owner, Rig *rig, TaskKind kind, Job job)
{
    *owner = (Owner){.rig = rig,
                     .task = {.kind = kind,
                              .job_count = 1,
                              .context = owner,
                              .make_job = make_job,
                              .live_of = live_of,
                              .on_result = on_result}};
    for (Side *side = owner->sides; side < owner->sides + 2; side++)
        *side = (Side){owner, job, .live = {side, on_output, on_clear, .on_waiting = on_waiting}};
    return owner->sides;
}

void owner_init_pair(Owner *owner, Rig *rig, Job first, Job second)
{
    Side *sides = owner_init(owner, rig, TASK_PAIRED, first);
    owner->task.job_count = 2;
    sides[1].job = second;
    sides[0].other = &sides[1];
    sides[1].other = &sides[0];
}

void owner_submit(Owner *owner, char client)
{
    Refusal refusal;
    owner->task.client.name[0] = client;
    ck_assert(queue_submit(owner->rig->queue, &owner->task, &refusal));
}

void owner_free(Owner *owner)
{
    queue_remove(owner->rig->queue, &owner->task);
    for (Side *side = owner->sides; side < owner->sides + 2; side++) {
        live_free(&side->live);
        buffer_free(&side->output);
        result_free(&side->result);
    }
}
