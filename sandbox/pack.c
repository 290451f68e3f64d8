#include "sandbox/pack.h"
#include "interp/catalog.h"

static void add_object(Buffer *into, const void *object, size_t size)
{
    buffer_add(into, (Bytes){object, size});
}

void pack_frame(Buffer *into, FrameType type, Bytes payload)
{
    add_object(into, &(Frame){type, payload.size}, sizeof(Frame));
    buffer_add(into, payload);
}

/* Neither a pointer nor padding may tell a worker about the parent's memory. */
static void add_datum(Buffer *into, const Datum *datum)
{
    Datum bare;
    memset(&bare, 0, sizeof bare);
    bare.kind = datum->kind;
    if (datum_has_text(datum))
        bare.text.size = datum->text.size;
    else if (datum->kind != DATUM_NULL)
        bare.integer = datum->integer;
    add_object(into, &bare, sizeof bare);
}

void pack_job(Buffer *into, const Job *job, uint64_t permissions)
{
    JobHeader header = {.language = language_index(job->language),
                        .permissions = permissions,
                        .seed = job->seed,
                        .shows_variables = job->shows_variables,
                        .source_size = job->source.size,
                        .input_size = job->input.size,
                        .stack_size = job->stack_size,
                        .file_count = job->file_count,
                        .limits = job->limits};
    size_t start = into->size;
    pack_frame(into, FRAME_JOB, (Bytes){(const char *)&header, sizeof header});
    for (size_t i = 0; i < job->stack_size; i++)
        add_datum(into, &job->stack[i]);
    for (size_t i = 0; i < job->file_count; i++) {
        File bare = {{NULL, job->files[i].name.size}, {NULL, job->files[i].content.size}};
        add_object(into, &bare, sizeof bare);
    }
    for (size_t i = 0; i < job->stack_size; i++)
        if (datum_has_text(&job->stack[i]))
            buffer_add(into, job->stack[i].text);
    for (size_t i = 0; i < job->file_count; i++) {
        buffer_add(into, job->files[i].name);
        buffer_add(into, job->files[i].content);
    }
    buffer_add(into, job->source);
    buffer_add(into, job->input);

    Frame whole = {FRAME_JOB, into->size - start - sizeof whole};
    if (!into->failed)
        memcpy(into->data + start, &whole, sizeof whole);
}
