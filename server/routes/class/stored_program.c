#include "server/routes/class/stored_program.h"
#include "codec/job_fields.h"
#include "interp/catalog.h"

bool decode_stored_program(Decoder *decoder, const LoadedAttempt *attempt, Job *program)
{
    Bytes files = attempt->program.files, language = attempt->summary.language;
    *program = (Job){.language = language_named(language)};
    if (!program->language)
        return refuse(&decoder->refusal, 400, "this server has no language \"%.*s\"",
                      QUOTED(language));
    Field field = {.name = "files"};
    if (files.data && !(field.value = json_loadb(files.data, files.size, 0, NULL)))
        return refuse_for_memory(&decoder->refusal);
    bool good = decoder_keep(decoder, attempt->program.source, &program->source) &&
                decode_files(decoder, field, &program->files, &program->file_count);
    json_decref(field.value);
    return good;
}
