#include "server/routes/judge0/callbacks/courier.h"
#include "server/store/outbox.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    MAX_ERRANDS = 16,
    LEASE_MS = 3 * CALLBACK_TIMEOUT_SECONDS * 1000,
    PAUSE_MS_PER_TRY = 1000
};

typedef enum {
    ERRAND_FREE,
    ERRAND_RESERVED, /* the store's thread may fill it */
    ERRAND_SENDING,
    ERRAND_RECORDING
} ErrandState;

/* One try at one callback. */
typedef struct {
    Courier *courier;
    ErrandState state;
    Submission submission;
    pthread_t thread;
    Receipt receipt;
    atomic_bool has_receipt;
    Operation recording;
} Errand;

struct Courier {
    Runtime *runtime;
    Store *store;
    const Sender *sender;
    BodyWriter *write_body;
    Timer timer;
    Waker waker;
    Operation claiming;
    Errand *reserved[MAX_ERRANDS];
    size_t reserved_count, claimed_count;
    Errand errands[MAX_ERRANDS];
};

static void free_errand(Errand *errand)
{
    submission_clear(&errand->submission);
    errand->state = ERRAND_FREE;
}

static bool record(void *context, Database *database)
{
    const Errand *errand = context;
    const Receipt *receipt = &errand->receipt;
    Delivery delivery = {.state = "pending",
                         .tries = errand->submission.delivery.tries,
                         .http_status = receipt->http_status ? receipt->http_status : NO_NUMBER,
                         .error = receipt->error};
    if (receipt->http_status / 100 == 2)
        delivery.state = "delivered";
    else if (receipt->http_status || receipt->is_forbidden || delivery.tries >= MAX_CALLBACK_TRIES)
        delivery.state = "failed";
    return outbox_record(database, errand->submission.token, &delivery,
                         delivery.tries * PAUSE_MS_PER_TRY);
}

/* A try that could not be recorded is made again when its lease lapses. */
static void on_recorded(void *context, const char *failure)
{
    Errand *errand = context;
    free_errand(errand);
    if (!failure)
        courier_prompt(errand->courier);
}

static void begin_recording(Errand *errand)
{
    errand->state = ERRAND_RECORDING;
    errand->recording =
        (Operation){.writes = true, .context = errand, .perform = record, .on_done = on_recorded};
    store_post(errand->courier->store, &errand->recording);
}

static void *deliver(void *context)
{
    Errand *errand = context;
    Courier *courier = errand->courier;
    Buffer body = {0};
    courier->write_body(&body, &errand->submission);
    errand->receipt = body.failed ? (Receipt){.error = "out of memory"}
                                  : sender_put(courier->sender, errand->submission.callback_url,
                                               buffer_bytes(&body));
    buffer_free(&body);
    errand->has_receipt = true;
    loop_wake(&courier->waker);
    return NULL;
}

static void collect_receipts(void *context)
{
    Courier *courier = context;
    for (Errand *errand = courier->errands; errand < courier->errands + MAX_ERRANDS; errand++) {
        if (errand->state == ERRAND_SENDING && errand->has_receipt) {
            pthread_join(errand->thread, NULL);
            begin_recording(errand);
        }
    }
}

static void send_off(Errand *errand)
{
    errand->state = ERRAND_SENDING;
    errand->has_receipt = false;
    if (pthread_create(&errand->thread, NULL, deliver, errand) == 0)
        return;
    errand->receipt = (Receipt){.error = "no thread could be started"};
    begin_recording(errand);
}

static bool claim(void *context, Database *database)
{
    Courier *courier = context;
    Rows tokens = {0};
    bool good =
        outbox_claim(database, courier->reserved_count, MAX_CALLBACK_TRIES, LEASE_MS, &tokens);
    for (size_t i = 0; good && i < tokens.count; i++) {
        Submission *submission = &courier->reserved[i]->submission;
        submission_name(submission, rows_at(&tokens, i)->bytes);
        good = submission_load(database, submission, PART_OUTPUT);
    }
    courier->claimed_count = tokens.count;
    rows_free(&tokens);
    return good;
}

static void on_claimed(void *context, const char *failure)
{
    Courier *courier = context;
    for (size_t i = 0; i < courier->reserved_count; i++) {
        Errand *errand = courier->reserved[i];
        if (!failure && i < courier->claimed_count && errand->submission.callback_url)
            send_off(errand);
        else
            free_errand(errand);
    }
}

static void look(void *context)
{
    Courier *courier = context;
    if (courier->runtime->phase >= PHASE_DRAINING)
        return;
    loop_after(courier->runtime->loop, &courier->timer, SECOND);
    if (courier->claiming.is_pending)
        return;
    courier->reserved_count = 0;
    for (Errand *errand = courier->errands; errand < courier->errands + MAX_ERRANDS; errand++) {
        if (errand->state == ERRAND_FREE) {
            errand->state = ERRAND_RESERVED;
            errand->courier = courier;
            courier->reserved[courier->reserved_count++] = errand;
        }
    }
    if (courier->reserved_count)
        store_post(courier->store, &courier->claiming);
}

void courier_prompt(Courier *courier)
{
    loop_within(courier->runtime->loop, &courier->timer, 0);
}

bool courier_is_idle(const Courier *courier)
{
    for (size_t i = 0; i < MAX_ERRANDS; i++)
        if (courier->errands[i].state != ERRAND_FREE)
            return false;
    return true;
}

Courier *courier_open(Runtime *runtime, Store *store, const Sender *sender, BodyWriter *write_body)
{
    Courier *courier = calloc(1, sizeof *courier);
    if (!courier)
        return NULL;
    courier->runtime = runtime;
    courier->store = store;
    courier->sender = sender;
    courier->write_body = write_body;
    courier->timer = (Timer){.on_due = look, .context = courier};
    courier->waker = (Waker){.on_wake = collect_receipts, .context = courier};
    courier->claiming =
        (Operation){.writes = true, .context = courier, .perform = claim, .on_done = on_claimed};
    if (loop_add_waker(runtime->loop, &courier->waker))
        return courier;
    free(courier);
    return NULL;
}

void courier_close(Courier *courier)
{
    if (!courier)
        return;
    for (Errand *errand = courier->errands; errand < courier->errands + MAX_ERRANDS; errand++) {
        if (errand->state == ERRAND_SENDING)
            pthread_join(errand->thread, NULL);
        free_errand(errand);
    }
    loop_cancel(courier->runtime->loop, &courier->timer);
    loop_remove_waker(courier->runtime->loop, &courier->waker);
    free(courier);
}
