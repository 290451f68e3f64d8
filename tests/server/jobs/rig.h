/* A real pool on the real sandbox, with no HTTP, and an owner of tasks that records what it hears.
 */
#pragma once

#include "server/jobs/pool.h"

typedef struct {
    Runtime runtime;
    Queue *queue;
    Pool *pool;
} Rig;

typedef struct Side {
    struct Owner *owner;
    Job job;
    Live live;
    struct Side *other; /* in a pair */
    Buffer output;
    size_t waits, clears;
    bool holds_on_output, leaves_on_output, is_done;
    Result result;
} Side;

typedef struct Owner {
    Rig *rig;
    Task task;
    Side sides[2];
    bool was_stuck;
} Owner;

/* With one core, and a memory ceiling of 32 MiB. */
void rig_open(Rig *rig);
void rig_close(Rig *rig);

#define RUN_UNTIL(rig, condition) \
    while (!(condition))          \
    loop_turn((rig)->runtime.loop)

/* `key` names a language. The job has 16 MiB, and more steps and time than any test takes. */
Job job_in(const char *key, const char *source);

/* Follow either with owner_submit. A pair is wired as live.h says, and stopped if it is stuck. */
Side *owner_init(Owner *owner, Rig *rig, TaskKind kind, Job job);
void owner_init_pair(Owner *owner, Rig *rig, Job first, Job second);
void owner_submit(Owner *owner, char client);
void owner_free(Owner *owner);
