/* The parent's side of the zygote. Use it from one thread that lives as long as the process:
 * workers die with the thread that started their zygote. */
#pragma once

#include "sandbox/wire.h"
#include "sandbox/worker.h"

typedef struct {
    int program; /* kept open, so that an upgrade on disk cannot mix two builds */
    uint64_t address_space_bytes;
    pid_t pid;                  /* 0 while there is no zygote, or once it has been waited for */
    int control;                /* -1 while there is no zygote; readable when a worker is ready */
    char failure[MESSAGE_SIZE]; /* why the last call failed */
} Spawner;

typedef enum {
    SPAWN_READY,
    SPAWN_PENDING,
    SPAWN_FAILED,     /* this order only */
    SPAWN_ZYGOTE_GONE /* and with it every open order */
} SpawnState;

/* Finds the zygote, starts it, and proves that the filter bites. No job may ask for more than the
 * ceilings, or hold more than `job_bytes`. Needs spawner_close even when it fails. */
bool spawner_open(Spawner *spawner, const Limits *ceilings, uint64_t job_bytes);
void spawner_close(Spawner *spawner);

/* Replaces the zygote with a fresh one, forgetting open orders. Workers live on. */
bool spawner_restart(Spawner *spawner);
void spawner_stop(Spawner *spawner);

/* For an event loop: order ahead, up to MAX_ORDERS at once, and collect when `control` is readable.
 */
bool spawner_order(Spawner *spawner, Order order, size_t count);
SpawnState spawner_collect(Spawner *spawner, Worker *worker);

/* Orders one worker and waits for it. No other order may be open. */
bool spawner_fetch(Spawner *spawner, Order order, Worker *worker);
