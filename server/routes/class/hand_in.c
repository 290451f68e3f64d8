/* POST /problems/{id}/attempts. */
#include "codec/job_json.h"
#include "interp/catalog.h"
#include "server/routes/class/attempt_json.h"
#include "server/routes/class/waiting.h"
#include "server/routes/submitted_program.h"

#include <inttypes.h>

#define NOT_HANDED_IN "not handed in: "

static bool store(Inquiry *inquiry, Database *database)
{
    const Class *class = inquiry->class;
    AttemptCap cap = {(int64_t) class->max_attempts, (int64_t) class->max_attempt_bytes};
    return attempt_add(database, &inquiry->attempt, cap, &inquiry->id);
}

static void on_stored(Inquiry *inquiry, const char *failure)
{
    Class *class = inquiry->class;
    class->stored_count += !failure && inquiry->id;
    if (!inquiry->exchange) {
        inquiry_leave(inquiry);
    } else if (failure) {
        inquiry_refuse_for_store(inquiry, NOT_HANDED_IN, failure);
    } else if (inquiry->id) {
        waiting_for_grade(inquiry);
    } else {
        refuse(&inquiry->decoder.refusal, 409,
               NOT_HANDED_IN
               "a user may keep %" PRIu64 " attempts, with %" PRIu64
               " bytes of programs in all, and this would pass that; ask your teacher",
               class->max_attempts, class->max_attempt_bytes);
        inquiry_refuse(inquiry);
    }
}

static void hand_in(Inquiry *inquiry)
{
    static const Query query = {QUERY_WRITES, store, on_stored};
    if (!inquiry_find_problem(inquiry) ||
        !problem_admits(inquiry->problem, &inquiry->program, &inquiry->decoder)) {
        inquiry_refuse(inquiry);
        return;
    }
    inquiry->attempt.problem = inquiry->problem->suite.name;
    inquiry_ask(inquiry, &query);
    claimer_prompt(&inquiry->class->grader);
}

static bool describe_attempt(Inquiry *inquiry)
{
    const Job *program = &inquiry->program;
    NewAttempt *attempt = &inquiry->attempt;
    char *token = decoder_allocate(&inquiry->decoder, UUID_SIZE, 1);
    attempt->user = inquiry->viewer;
    attempt->token = token;
    attempt->language = program->language->key;
    attempt->program.source = program->source;
    Buffer files = {0};
    if (program->file_count)
        json_add_files(&files, program->files, program->file_count);
    bool good = token && uuid_make(token) && !files.failed &&
                (!files.size ||
                 decoder_keep(&inquiry->decoder, buffer_bytes(&files), &attempt->program.files));
    buffer_free(&files);
    return good || refuse_for_memory(&inquiry->decoder.refusal);
}

static void decode(void *context)
{
    Inquiry *inquiry = context;
    Decoder *decoder = &inquiry->decoder;
    const Request *request = exchange_request(inquiry->exchange);
    inquiry->waits = true;
    if (decode_submission(decoder, request, (const char *[]){"language", "fail", "wait", NULL},
                          &inquiry->program) &&
        decode_query_switch(decoder, request, "fail", &inquiry->fails_loudly) &&
        decode_query_switch(decoder, request, "wait", &inquiry->waits) && describe_attempt(inquiry))
        decoder->refusal.status = 0;
}

static void on_decoded(void *context)
{
    Inquiry *inquiry = context;
    inquiry_begin(inquiry, !inquiry->decoder.refusal.status, hand_in);
}

void handle_hand_in(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, false, NULL);
    if (!inquiry)
        return;
    /* However long the store takes, that makes nobody late. */
    inquiry->attempt.created_at = time_now();
    exchange_work(exchange, (ExchangeWork){exchange_request(exchange)->body.size, inquiry, decode,
                                           on_decoded, inquiry_leave});
}
