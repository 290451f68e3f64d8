#include "codec/job_fields.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "base/wide_input.h"
#include "codec/body.h"
#include "interp/catalog.h"

static bool refuse_language(Decoder *decoder, Field field, Bytes name)
{
    Spelling spelling = {.written = name};
    Buffer advice = {0};
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        spelling_consider(&spelling, bytes_of(languages[i]->key));
        buffer_format(&advice, "%s%s", i ? ", " : "", languages[i]->key);
    }
    if (spelling.best.size)
        buffer_format(&advice, "; did you mean \"%.*s\"?", QUOTED(spelling.best));
    refuse_field(decoder, field, "\"%.*s\" is not one of %.*s", QUOTED(name), (int)advice.size,
                 buffer_bytes(&advice).data);
    buffer_free(&advice);
    return false;
}

bool decode_language(Decoder *decoder, Field field, const Language **language)
{
    Bytes name = {0};
    if (!field.value)
        return true;
    if (!decode_text(decoder, field, &name))
        return false;
    *language = language_named(name);
    return *language || refuse_language(decoder, field, name);
}

bool decode_source(Decoder *decoder, Field field, Bytes *source)
{
    if (!decode_bytes(decoder, field, source))
        return false;
    /* UTF-8's mark is left for the language, which skips exactly one. */
    return !json_is_object(field.value) || bytes_start_with(*source, UTF8_MARK) ||
           decode_encoding(decoder, field, NULL, source);
}

bool decode_wide_input(Decoder *decoder, Bytes *input)
{
    if (!input_is_wide(*input))
        return true;
    WideInput wide = {0};
    Buffer text = {0};
    wide_input_feed(&wide, *input, true, &text);
    bool good = text.failed ? refuse_for_memory(&decoder->refusal)
                            : decoder_keep(decoder, buffer_bytes(&text), input);
    buffer_free(&wide.pending);
    buffer_free(&text);
    return good;
}

bool decode_stdin(Decoder *decoder, Field field, Bytes *input)
{
    return decode_bytes(decoder, field, input) && decode_wide_input(decoder, input);
}

bool decode_files(Decoder *decoder, Field field, const File **files, size_t *count)
{
    if (!field.value)
        return true;
    if (!decode_object(decoder, field, NULL))
        return false;
    if (json_object_size(field.value) > MAX_FILES)
        return refuse_field(decoder, field, "may hold at most %d files", MAX_FILES);
    File *list = decoder_allocate(decoder, json_object_size(field.value), sizeof *list);
    if (!list)
        return false;
    *files = list;
    *count = 0;
    for (void *member = json_object_iter(field.value); member;
         member = json_object_iter_next(field.value, member)) {
        Field content = field_member(&field, json_object_iter_key(member));
        if (!content.value)
            continue;
        File *file = &list[(*count)++];
        if (!decoder_keep(decoder, bytes_of(content.name), &file->name) ||
            !decode_bytes(decoder, content, &file->content))
            return false;
    }
    return true;
}

bool decode_seed(Decoder *decoder, Field field, uint64_t *seed)
{
    return decode_count(decoder, field, INT64_MAX, seed);
}

bool decode_job(Decoder *decoder, Field object, const LimitPolicy *policy, Job *job,
                LimitChoice *choice)
{
    if (!job->language)
        job->language = &jeru_language;
    bool good =
        decode_language(decoder, field_member(&object, "language"), &job->language) &&
        decode_source(decoder, field_member(&object, "source"), &job->source) &&
        decode_stdin(decoder, field_member(&object, "stdin"), &job->input) &&
        decode_stack(decoder, field_member(&object, "stack"), job->language, &job->stack,
                     &job->stack_size) &&
        decode_files(decoder, field_member(&object, "files"), &job->files, &job->file_count) &&
        decode_seed(decoder, field_member(&object, "seed"), &job->seed) &&
        decode_limits(decoder, field_member(&object, "limits"), policy, choice);
    job->limits = limits_settle(policy, choice);
    return good;
}
