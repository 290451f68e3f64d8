/* Fuzzes the decoder of /run. An input is the content type, the query and the body, parted by the
 * first two line feeds. It must end in a job that keeps the ceilings, or in a refusal with a cause.
 */
#include "base/integer_text.h"
#include "base/utf8.h"
#include "codec/run_request.h"
#include "interp/catalog.h"
#include "sandbox/pack.h"

#include <assert.h>

enum {
    MAX_PARAMETERS = 12
};

static Bytes take_until(Bytes *text, char separator)
{
    size_t end = bytes_find(*text, 0, separator);
    Bytes front = bytes_slice(*text, 0, end);
    *text = bytes_from(*text, end + (end < text->size));
    return front;
}

static void check_job(const Job *job)
{
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++)
        assert(limit_get(&job->limits, limit) <= limit_get(&standard_limit_policy.ceilings, limit));
    int64_t items_wanted = 0;
    for (const Datum *datum = job->stack; job->stack && datum < job->stack + job->stack_size;
         datum++) {
        items_wanted -= items_wanted > 0;
        if (datum->kind == DATUM_LIST || datum->kind == DATUM_DICT)
            items_wanted += datum->integer * (datum->kind == DATUM_DICT ? 2 : 1);
        assert(job->language->datum_kinds & 1U << datum->kind);
        assert(datum->kind != DATUM_BIGINT || is_integer_text(datum->text));
        assert(datum->kind != DATUM_STRING || utf8_is_valid(datum->text));
        assert(datum->kind != DATUM_BYTES || !utf8_is_valid(datum->text));
    }
    assert(items_wanted == 0);
    /* Reads every byte that the job points to. */
    Buffer packed = {0};
    pack_job(&packed, job, 0);
    assert(packed.size > job->source.size + job->input.size);
    buffer_free(&packed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Bytes input = {(const char *)data, size}, type = {0};
    Decoder texts = {0}, decoder = {0};
    Parameter parameters[MAX_PARAMETERS];
    decoder_keep(&texts, take_until(&input, '\n'), &type);
    Bytes query = take_until(&input, '\n');
    Request request = {input, type.size ? type.data : NULL, parameters, 0};
    while (query.size && request.query_size < MAX_PARAMETERS) {
        Parameter *parameter = &parameters[request.query_size++];
        Bytes pair = take_until(&query, '&');
        decoder_keep(&texts, take_until(&pair, '='), &parameter->name);
        decoder_keep(&texts, pair, &parameter->value);
    }

    Job job;
    bool is_accepted = decode_run_request(&decoder, &request, &standard_limit_policy, &job);
    decoder_free(&texts);
    if (is_accepted)
        check_job(&job);
    else
        assert(decoder.refusal.detail[0] &&
               (decoder.refusal.status == 400 || decoder.refusal.status == 415));
    decoder_free(&decoder);
    return 0;
}
