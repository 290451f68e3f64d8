#include "server/store/claimer.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    /* Before a row that was given back may be taken again. */
    PAUSE_MS = 500,
    LONG_PAUSE_MS = 10000,
    RENEWALS_PER_LEASE = 4
};

#define LOOK_INTERVAL (250 * MILLISECOND)

static void free_claim(Claim *claim)
{
    claim->claimer->duty->clear(claim);
    free(claim);
}

static void free_claims(Claims *claims)
{
    for (Claim *next, *each = TAILQ_FIRST(claims); each; each = next) {
        next = TAILQ_NEXT(each, link);
        free_claim(each);
    }
    TAILQ_INIT(claims);
}

static bool save(void *context, Database *database)
{
    Claim *claim = context;
    if (claim->has_result)
        return claim->claimer->duty->store_result(claim, database);
    return lease_release(database, &claim->claimer->lease, claim->token, claim->was_tried,
                         claim->is_put_off ? LONG_PAUSE_MS : PAUSE_MS);
}

static void note_failure(const Claimer *claimer, const char *token, const char *failure)
{
    if (claimer->duty->on_failure)
        claimer->duty->on_failure(claimer->context, token, failure);
}

static bool is_clogged(const Claimer *claimer)
{
    size_t unsaved = 0;
    for (Claim *each = TAILQ_FIRST(&claimer->held); each; each = TAILQ_NEXT(each, link))
        unsaved += each->state == CLAIM_UNSAVED;
    return unsaved >= claimer->places;
}

/* What is given up unsaved is done again once its lease lapses. */
static void on_saved(void *context, const char *failure)
{
    Claim *claim = context;
    Claimer *claimer = claim->claimer;
    if (failure) {
        claim->state = CLAIM_UNSAVED;
        note_failure(claimer, is_clogged(claimer) ? NULL : claim->token, failure);
        if (claimer->storage->runtime->phase < PHASE_DRAINING)
            return;
    } else if (claim->has_result) {
        claimer->duty->on_stored(claim);
    }
    TAILQ_REMOVE(&claimer->held, claim, link);
    free_claim(claim);
}

static void conclude(Claim *claim, size_t bytes)
{
    claim->state = CLAIM_SAVING;
    claim->operation = (Operation){.writes = true,
                                   .is_background = claim->claimer->duty->is_background,
                                   .bytes = bytes,
                                   .context = claim,
                                   .perform = save,
                                   .on_done = on_saved};
    store_post(claim->claimer->storage->store, &claim->operation);
}

void claim_finish(Claim *claim, size_t bytes)
{
    claim->has_result = true;
    conclude(claim, bytes);
}

void claim_release(Claim *claim, bool was_tried)
{
    claim->was_tried = was_tried;
    conclude(claim, 0);
}

void claim_put_off(Claim *claim)
{
    claim->is_put_off = true;
    claim_release(claim, false);
}

void claim_note_long(Claim *claim)
{
    claim->is_long = true;
    loop_within(claim->claimer->storage->runtime->loop, &claim->claimer->timer, 0);
}

static bool load_claimed(Claimer *claimer, Database *database, const Cell *taken)
{
    Claim *claim = calloc(1, claimer->duty->claim_size);
    if (!claim)
        return database_fail(database, FAULT_STATEMENT, "out of memory");
    claim->claimer = claimer;
    snprintf(claim->token, sizeof claim->token, "%s", taken[0].bytes.data);
    claim->tries = taken[1].integer;
    TAILQ_INSERT_TAIL(&claimer->claimed, claim, link);
    return claimer->duty->load(claim, database);
}

/* Renewing comes first, so that after an outage we do not claim what we are still running. */
static bool renew_and_claim(void *context, Database *database)
{
    Claimer *claimer = context;
    free_claims(&claimer->claimed);
    bool good = true;
    for (size_t at = 0; good && at < claimer->renewals.size; at += UUID_SIZE)
        good = lease_renew(database, &claimer->lease, claimer->renewals.data + at);
    Rows taken = {0};
    if (good && claimer->wanted)
        good = (!claimer->duty->refill || claimer->duty->refill(database, claimer->wanted)) &&
               lease_take(database, &claimer->lease, claimer->wanted, &taken);
    for (size_t i = 0; good && i < taken.count; i++)
        good = load_claimed(claimer, database, rows_at(&taken, i));
    claimer->found_nothing_unfinished = false;
    /* With a server, it goes on watching for what other daemons store. */
    if (good && claimer->wanted && !taken.count && database_is_file(database))
        good = lease_check_empty(database, &claimer->lease, &claimer->found_nothing_unfinished);
    rows_free(&taken);
    return good;
}

static void on_tended(void *context, const char *failure)
{
    Claimer *claimer = context;
    buffer_free(&claimer->renewals);
    if (failure) {
        free_claims(&claimer->claimed);
        claimer->renewed_at = 0;
        note_failure(claimer, NULL, failure);
        return;
    }
    Claim *first = TAILQ_FIRST(&claimer->claimed);
    TAILQ_CONCAT(&claimer->held, &claimer->claimed, link);
    for (Claim *each = first; each; each = TAILQ_NEXT(each, link))
        claimer->duty->begin(each);
    if (claimer->is_prompted)
        claimer_prompt(claimer);
    else if (claimer->found_nothing_unfinished && TAILQ_EMPTY(&claimer->held))
        loop_cancel(claimer->storage->runtime->loop, &claimer->timer);
}

static void plan_renewals(Claimer *claimer)
{
    int64_t interval = claimer->lease.milliseconds * MILLISECOND / RENEWALS_PER_LEASE;
    if (clock_now() - claimer->renewed_at < interval)
        return;
    claimer->renewed_at = clock_now();
    for (Claim *each = TAILQ_FIRST(&claimer->held); each; each = TAILQ_NEXT(each, link))
        buffer_add(&claimer->renewals, (Bytes){each->token, UUID_SIZE});
}

/* One that is being saved has left its worker, and the next claim can share its transaction. */
static size_t count_free_places(const Claimer *claimer)
{
    size_t places = claimer->places, long_places = claimer->long_places;
    for (Claim *each = TAILQ_FIRST(&claimer->held); each; each = TAILQ_NEXT(each, link)) {
        if (each->state == CLAIM_RUNNING && each->is_long && long_places)
            long_places--;
        else
            places -= places && each->state != CLAIM_SAVING;
    }
    return places;
}

void claimer_prompt(Claimer *claimer)
{
    claimer_rouse(claimer);
    claimer->is_prompted = claimer->tending.is_pending;
    if (claimer->tending.is_pending)
        return;
    plan_renewals(claimer);
    claimer->wanted = claimer->duty->wants_work(claimer->context) ? count_free_places(claimer) : 0;
    if (claimer->wanted || claimer->renewals.size)
        store_post(claimer->storage->store, &claimer->tending);
}

static void look(void *context)
{
    Claimer *claimer = context;
    for (Claim *each = TAILQ_FIRST(&claimer->held); each; each = TAILQ_NEXT(each, link))
        if (each->state == CLAIM_UNSAVED && !each->operation.is_pending)
            store_post(claimer->storage->store, &each->operation);
    claimer_prompt(claimer);
}

void claimer_rouse(Claimer *claimer)
{
    loop_within(claimer->storage->runtime->loop, &claimer->timer, LOOK_INTERVAL);
}

bool claimer_is_idle(const Claimer *claimer)
{
    return TAILQ_EMPTY(&claimer->held) && !claimer->tending.is_pending;
}

bool claimer_has_short_work(const Claimer *claimer)
{
    for (Claim *each = TAILQ_FIRST(&claimer->held); each; each = TAILQ_NEXT(each, link))
        if (!each->is_long)
            return true;
    return claimer->tending.is_pending;
}

void claimer_open(Claimer *claimer, Storage *storage)
{
    claimer->storage = storage;
    claimer->lease = (Lease){claimer->duty->table, .milliseconds = (int64_t)storage->lease_ms};
    memcpy(claimer->lease.holder, storage->holder, UUID_SIZE);
    TAILQ_INIT(&claimer->held);
    TAILQ_INIT(&claimer->claimed);
    claimer->timer = (Timer){.on_due = look, .context = claimer};
    claimer->tending = (Operation){.writes = true,
                                   .is_background = claimer->duty->is_background,
                                   .context = claimer,
                                   .perform = renew_and_claim,
                                   .on_done = on_tended};
    if (storage->may_exist)
        claimer_rouse(claimer);
}

void claimer_close(Claimer *claimer)
{
    loop_cancel(claimer->storage->runtime->loop, &claimer->timer);
    free_claims(&claimer->held);
}
