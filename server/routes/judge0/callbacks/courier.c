#include "server/routes/judge0/callbacks/courier.h"
#include "server/store/outbox.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    MAX_TRIPS = 16,
    LEASE_MS = 3 * CALLBACK_TIMEOUT_SECONDS * 1000,
    PAUSE_MS_PER_TRY = 1000
};

typedef enum {
    TRIP_FREE,
    TRIP_RESERVED, /* the store's thread may fill it */
    TRIP_SENDING,
    TRIP_RECORDING
} TripState;

/* One try at one callback. */
typedef struct {
    Courier *courier;
    TripState state;
    Submission submission;
    pthread_t thread;
    Receipt receipt;
    atomic_bool has_receipt;
    Operation recording;
} Trip;

struct Courier {
    Runtime *runtime;
    Store *store;
    const Sender *sender;
    BodyWriter *write_body;
    Timer timer;
    Waker waker;
    Operation claiming;
    Trip *reserved[MAX_TRIPS];
    size_t reserved_count, claimed_count;
    Trip trips[MAX_TRIPS];
};

static void free_trip(Trip *trip)
{
    submission_clear(&trip->submission);
    trip->state = TRIP_FREE;
}

static bool record(void *context, Database *database)
{
    const Trip *trip = context;
    const Receipt *receipt = &trip->receipt;
    Delivery delivery = {.state = "pending",
                         .tries = trip->submission.delivery.tries,
                         .http_status = receipt->http_status ? receipt->http_status : NO_NUMBER,
                         .error = receipt->error};
    if (receipt->http_status / 100 == 2)
        delivery.state = "delivered";
    else if (receipt->http_status || receipt->is_forbidden || delivery.tries >= MAX_CALLBACK_TRIES)
        delivery.state = "failed";
    return outbox_record(database, trip->submission.token, &delivery,
                         delivery.tries * PAUSE_MS_PER_TRY);
}

/* A try that could not be recorded is made again when its lease lapses. */
static void on_recorded(void *context, const char *failure)
{
    Trip *trip = context;
    free_trip(trip);
    if (!failure)
        courier_prompt(trip->courier);
}

static void begin_recording(Trip *trip)
{
    trip->state = TRIP_RECORDING;
    trip->recording =
        (Operation){.writes = true, .context = trip, .perform = record, .on_done = on_recorded};
    store_post(trip->courier->store, &trip->recording);
}

static void *deliver(void *context)
{
    Trip *trip = context;
    Courier *courier = trip->courier;
    Buffer body = {0};
    courier->write_body(&body, &trip->submission);
    trip->receipt = body.failed ? (Receipt){.error = "out of memory"}
                                : sender_put(courier->sender, trip->submission.callback_url,
                                             buffer_bytes(&body));
    buffer_free(&body);
    trip->has_receipt = true;
    loop_wake(&courier->waker);
    return NULL;
}

static void collect_receipts(void *context)
{
    Courier *courier = context;
    for (Trip *trip = courier->trips; trip < courier->trips + MAX_TRIPS; trip++) {
        if (trip->state == TRIP_SENDING && trip->has_receipt) {
            pthread_join(trip->thread, NULL);
            begin_recording(trip);
        }
    }
}

static void send_off(Trip *trip)
{
    trip->state = TRIP_SENDING;
    trip->has_receipt = false;
    if (pthread_create(&trip->thread, NULL, deliver, trip) == 0)
        return;
    trip->receipt = (Receipt){.error = "no thread could be started"};
    begin_recording(trip);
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
        Trip *trip = courier->reserved[i];
        if (!failure && i < courier->claimed_count && trip->submission.callback_url)
            send_off(trip);
        else
            free_trip(trip);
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
    for (Trip *trip = courier->trips; trip < courier->trips + MAX_TRIPS; trip++) {
        if (trip->state == TRIP_FREE) {
            trip->state = TRIP_RESERVED;
            trip->courier = courier;
            courier->reserved[courier->reserved_count++] = trip;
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
    for (size_t i = 0; i < MAX_TRIPS; i++)
        if (courier->trips[i].state != TRIP_FREE)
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
    for (Trip *trip = courier->trips; trip < courier->trips + MAX_TRIPS; trip++) {
        if (trip->state == TRIP_SENDING)
            pthread_join(trip->thread, NULL);
        free_trip(trip);
    }
    loop_cancel(courier->runtime->loop, &courier->timer);
    loop_remove_waker(courier->runtime->loop, &courier->waker);
    free(courier);
}
