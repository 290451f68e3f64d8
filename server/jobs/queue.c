#include "server/jobs/queue.h"
#include "base/clock.h"

#include <stdlib.h>

enum {
    /* A batch collects results until it ends, so few of one client's are begun at a time. */
    MAX_OPEN_BATCHES = 2
};

/* A client with tasks in the queue. */
struct Party {
    ClientEntry entry;
    TAILQ_HEAD(, Task) tasks; /* in the order of their turns */
    size_t task_count, bytes, running_count, open_batches;
    size_t offered_count; /* jobs that wait for a worker */
    uint64_t last_served;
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
    return queue->load;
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
    queue->load.waiting--;
    if (--party->task_count == 0)
        client_table_remove(&queue->parties, &party->entry);
}

static void evict(Queue *queue, Task *task, const Refusal *refusal)
{
    queue_remove(queue, task);
    task->on_evicted(task->context, refusal);
}

void queue_evict_all(Queue *queue, const Refusal *refusal)
{
    for (Party *party; (party = first_party(queue));)
        evict(queue, TAILQ_FIRST(&party->tasks), refusal);
}

/* The task whose loss wastes least: the newest, and one that is not running if there is any. */
static Task *most_expendable(const Party *party)
{
    Task *best = TAILQ_FIRST(&party->tasks);
    for (Task *task = best; task; task = TAILQ_NEXT(task, link)) {
        bool is_alike = !task->running_count == !best->running_count;
        if (is_alike ? task->submitted_at >= best->submitted_at : !task->running_count)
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
        size_t held = is_short_of_bytes ? party->bytes : party->task_count;
        if (strcmp(party->entry.client.name, newcomer->client.name) == 0) {
            own += held;
        } else if (held > most) {
            heaviest = party;
            most = held;
        }
    }
    return heaviest && most > own ? most_expendable(heaviest) : NULL;
}

static bool make_room(Queue *queue, const Task *task, Refusal *refusal)
{
    /* An empty queue takes anything, so that no allowed request is refused for ever. */
    while (queue->load.tasks) {
        bool is_short_of_bytes = queue->load.bytes + task->bytes > queue->max_bytes;
        if (!is_short_of_bytes && queue->load.tasks < queue->max_tasks)
            break;
        refuse(refusal, 503, "the queue is full (%s), and no other client holds more of it",
               is_short_of_bytes ? "--max-queue-bytes" : "--max-queue");
        refusal->retry_after = 1;
        refusal->cause = "queue_full";
        Task *victim = find_victim(queue, task, is_short_of_bytes);
        if (!victim)
            return false;
        evict(queue, victim, refusal);
    }
    return true;
}

bool queue_submit(Queue *queue, Task *task, Refusal *refusal)
{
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
    queue->load.waiting++;
    queue->runner.on_work(queue->runner.context);
    return true;
}

/* The client with the fewest runs in progress, and of those the one served longest ago. */
static Party *party_to_serve(const Queue *queue)
{
    Party *best = NULL;
    for (Party *party = first_party(queue); party; party = next_party(party)) {
        if (!party->offered_count)
            continue;
        if (!best || party->running_count < best->running_count ||
            (party->running_count == best->running_count && party->last_served < best->last_served))
            best = party;
    }
    return best;
}

static Task *task_to_serve(const Party *party)
{
    Task *unopened = NULL;
    for (Task *task = TAILQ_FIRST(&party->tasks); task; task = TAILQ_NEXT(task, link)) {
        if (!jobs_offered(task))
            continue;
        if (task->job_count == 1 || task->is_open_batch || party->open_batches < MAX_OPEN_BATCHES)
            return task;
        unopened = unopened ? unopened : task;
    }
    return unopened;
}

Task *queue_begin_job(Queue *queue, size_t *index)
{
    Party *party = party_to_serve(queue);
    Task *task = party ? task_to_serve(party) : NULL;
    if (!task)
        return NULL;
    TAILQ_REMOVE(&party->tasks, task, link);
    TAILQ_INSERT_TAIL(&party->tasks, task, link);
    if (task->job_count > 1 && !task->is_open_batch) {
        task->is_open_batch = true;
        party->open_batches++;
    }
    *index = task->started_count++;
    queue->load.waiting -= task->running_count++ == 0;
    queue->load.busy_workers++;
    party->offered_count--;
    party->running_count++;
    party->last_served = ++queue->ticks;
    return task;
}

void queue_end_job(Queue *queue, Task *task)
{
    queue->load.waiting += --task->running_count == 0;
    queue->load.busy_workers--;
    task->party->running_count--;
    task->party->last_served = ++queue->ticks;
}
