#include "server/jobs/queue.h"
#include "base/clock.h"
#include "server/jobs/party.h"

#include <stdlib.h>

enum {
    /* A batch collects results until it ends, so few of one client's are begun at a time. */
    MAX_OPEN_BATCHES = 2,
    /* After this many of a client's runs have turned out long, its newest task goes first, so that
     * a short run does not sit through the first turns of a whole burst of long ones. */
    LONG_RUNS_PER_NEWCOMER = 2
};

struct Queue {
    size_t max_tasks, max_bytes;
    Runner runner;
    ClientTable parties;
    QueueLoad load;
    uint64_t ticks;
};

Queue *queue_open(size_t max_tasks, size_t max_bytes)
{
    Queue *queue = malloc(sizeof *queue);
    if (!queue)
        return NULL;
    *queue = (Queue){.max_tasks = max_tasks, .max_bytes = max_bytes};
    client_table_init(&queue->parties);
    return queue;
}

void queue_close(Queue *queue)
{
    free(queue);
}

void queue_set_runner(Queue *queue, Runner runner)
{
    queue->runner = runner;
}

QueueLoad queue_load(const Queue *queue)
{
    QueueLoad load = queue->load;
    load.busy_workers = load.under_way < queue->runner.cores ? load.under_way : queue->runner.cores;
    return load;
}

static Party *first_party(const Queue *queue)
{
    return (Party *)TAILQ_FIRST(&queue->parties.entries);
}

static Party *next_party(const Party *party)
{
    return (Party *)TAILQ_NEXT(&party->entry, link);
}

static size_t jobs_offered(const Task *task)
{
    return task->job_count > task->started_count ? task->job_count - task->started_count : 0;
}

void queue_set_job_count(Queue *queue, Task *task, size_t count)
{
    if (!task->party)
        return;
    task->party->offered_count -= jobs_offered(task);
    task->job_count = count;
    task->party->offered_count += jobs_offered(task);
    if (task->running_count && count < task->started_count)
        queue->runner.cancel(queue->runner.context, task, count);
    if (jobs_offered(task))
        queue->runner.on_work(queue->runner.context);
}

void queue_remove(Queue *queue, Task *task)
{
    Party *party = task->party;
    if (!party)
        return;
    queue_set_job_count(queue, task, 0);
    TAILQ_REMOVE(&party->tasks, task, link);
    task->party = NULL;
    party->open_batches -= task->is_open_batch;
    party->bytes -= task->bytes;
    queue->load.bytes -= task->bytes;
    queue->load.tasks--;
    if (task->kind == TASK_LIVE) {
        queue->load.live--;
        party->live_count--;
    } else {
        queue->load.waiting--;
    }
    if (--party->task_count == 0)
        client_table_remove(&queue->parties, &party->entry);
}

void queue_evict(Queue *queue, Task *task, const Refusal *refusal)
{
    queue_remove(queue, task);
    task->on_evicted(task->context, refusal);
}

void queue_evict_all(Queue *queue, const Refusal *refusal)
{
    for (Party *party; (party = first_party(queue));)
        queue_evict(queue, TAILQ_FIRST(&party->tasks), refusal);
}

/* The task whose loss wastes least: the newest, and one that has not begun if there is any. */
static Task *most_expendable(const Party *party, bool may_be_live)
{
    Task *best = NULL;
    for (Task *task = TAILQ_FIRST(&party->tasks); task; task = TAILQ_NEXT(task, link)) {
        if (task->kind == TASK_LIVE && !may_be_live)
            continue;
        if (!best ||
            (!task->running_count == !best->running_count ? task->submitted_at >= best->submitted_at
                                                          : !task->running_count))
            best = task;
    }
    return best;
}

/* A task of the client who holds most of what is short, if that is more than the newcomer's client
 * would then hold. */
static Task *find_victim(const Queue *queue, const Task *newcomer, bool is_short_of_bytes)
{
    const Party *heaviest = NULL;
    size_t most = 0, own = is_short_of_bytes ? newcomer->bytes : 1;
    for (const Party *party = first_party(queue); party; party = next_party(party)) {
        size_t held = is_short_of_bytes ? party->bytes : party->task_count - party->live_count;
        if (strcmp(party->entry.client.name, newcomer->client.name) == 0) {
            own += held;
        } else if (held > most) {
            heaviest = party;
            most = held;
        }
    }
    return heaviest && most > own ? most_expendable(heaviest, is_short_of_bytes) : NULL;
}

static bool make_room(Queue *queue, const Task *task, Refusal *refusal)
{
    /* An empty queue takes anything, so that no allowed request is refused for ever. */
    while (queue->load.tasks) {
        bool is_short_of_bytes = queue->load.bytes + task->bytes > queue->max_bytes;
        if (!is_short_of_bytes &&
            (task->kind == TASK_LIVE || queue->load.tasks - queue->load.live < queue->max_tasks))
            break;
        refuse(refusal, 503, "the queue is full (%s), and no other client holds more of it",
               is_short_of_bytes ? "--max-queue-bytes" : "--max-queue");
        refusal->retry_after = 1;
        refusal->cause = "queue_full";
        Task *victim = find_victim(queue, task, is_short_of_bytes);
        if (!victim)
            return false;
        queue_evict(queue, victim, refusal);
    }
    return true;
}

static bool may_open_live(const Queue *queue, const Client *client, Refusal *refusal)
{
    const Party *party = first_party(queue);
    while (party && strcmp(party->entry.client.name, client->name) != 0)
        party = next_party(party);
    if ((party ? party->live_count : 0) >= queue->runner.max_live_per_client)
        refuse(refusal, 503, "this client has %zu live runs open (--max-live-runs-per-client)",
               queue->runner.max_live_per_client);
    else if (queue->load.live >= queue->runner.max_live)
        refuse(refusal, 503, "%zu live runs are open (--max-live-runs)", queue->runner.max_live);
    else
        return true;
    refusal->retry_after = 1;
    refusal->cause = "queue_full";
    return false;
}

bool queue_submit(Queue *queue, Task *task, Refusal *refusal)
{
    if (task->kind == TASK_LIVE && !may_open_live(queue, &task->client, refusal))
        return false;
    if (!make_room(queue, task, refusal))
        return false;
    Party *party = client_table_get(&queue->parties, &task->client, sizeof *party);
    if (!party)
        return refuse_for_memory(refusal);
    if (party->task_count++ == 0) {
        TAILQ_INIT(&party->tasks);
        party->last_served = ++queue->ticks;
    }
    TAILQ_INSERT_TAIL(&party->tasks, task, link);
    task->party = party;
    task->started_count = task->running_count = 0;
    task->is_open_batch = false;
    task->submitted_at = clock_now();
    party->offered_count += task->job_count;
    party->bytes += task->bytes;
    queue->load.bytes += task->bytes;
    queue->load.tasks++;
    if (task->kind == TASK_LIVE) {
        queue->load.live++;
        party->live_count++;
    } else {
        queue->load.waiting++;
    }
    queue->runner.on_work(queue->runner.context);
    return true;
}

/* More runs than cores would not get a batch done sooner. */
static bool may_begin_job(const Queue *queue, const Task *task)
{
    size_t together = task->kind == TASK_PAIRED ? 2 : 1;
    return jobs_offered(task) >= together && !task->stalled_count &&
           task->running_count + together <= together * queue->runner.cores;
}

static bool is_batch(const Task *task)
{
    return !task->is_background && task->job_count > (task->kind == TASK_PAIRED ? 2 : 1);
}

static Task *task_to_serve(const Queue *queue, const Party *party, bool is_background)
{
    Task *unopened = NULL, *newest = NULL;
    for (Task *task = TAILQ_FIRST(&party->tasks); task; task = TAILQ_NEXT(task, link)) {
        if (task->is_background != is_background || !may_begin_job(queue, task))
            continue;
        if (is_batch(task) && !task->is_open_batch && party->open_batches >= MAX_OPEN_BATCHES)
            unopened = unopened ? unopened : task;
        else if (party->long_count < LONG_RUNS_PER_NEWCOMER)
            return task;
        else if (!newest || task->submitted_at >= newest->submitted_at)
            newest = task;
    }
    return newest ? newest : unopened;
}

Task *queue_next(const Queue *queue, bool is_background)
{
    Task *best = NULL;
    for (Party *party = first_party(queue); party; party = next_party(party)) {
        if (!party->offered_count || (best && best->party->last_served < party->last_served))
            continue;
        Task *task = task_to_serve(queue, party, is_background);
        best = task ? task : best;
    }
    return best;
}

size_t queue_begin_job(Queue *queue, Task *task)
{
    Party *party = task->party;
    TAILQ_REMOVE(&party->tasks, task, link);
    TAILQ_INSERT_TAIL(&party->tasks, task, link);
    if (is_batch(task) && !task->is_open_batch) {
        task->is_open_batch = true;
        party->open_batches++;
    }
    if (party->long_count >= LONG_RUNS_PER_NEWCOMER)
        party->long_count = 0;
    task->running_count++;
    queue->load.runs++;
    party->offered_count--;
    party->last_served = ++queue->ticks;
    return task->started_count++;
}

void queue_end_job(Queue *queue, Task *task)
{
    task->running_count--;
    queue->load.runs--;
}

void queue_note_long_run(Task *task)
{
    task->party->long_count++;
    if (task->on_long_run)
        task->on_long_run(task->context);
}

void queue_take_core(Queue *queue, Task *task)
{
    queue->load.waiting -= task->on_core_count++ == 0 && task->kind != TASK_LIVE;
    queue->load.under_way++;
    task->party->last_served = ++queue->ticks;
}

void queue_leave_core(Queue *queue, Task *task)
{
    queue->load.waiting += --task->on_core_count == 0 && task->kind != TASK_LIVE;
    queue->load.under_way--;
}
