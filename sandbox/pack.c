#include "sandbox/pack.h"
#include "interp/catalog.h"

void pack_frame(Buffer *into, FrameType type, Bytes payload)
{
    buffer_add(into, (Bytes){(const char *)&(Frame){type, payload.size}, sizeof(Frame)});
    buffer_add(into, payload);
}

typedef union {
    struct {
        Frame frame;
        JobHeader header;
    } start;
    Datum datum;
    File file;
} Scratch;

static Bytes start_of(const Packer *packer, Scratch *scratch)
{
    _Static_assert(sizeof scratch->start == sizeof(Frame) + sizeof(JobHeader), "no padding");
    const Job *job = &packer->job;
    scratch->start.frame = (Frame){FRAME_JOB, packer->size - sizeof(Frame)};
    scratch->start.header = (JobHeader){.language = language_index(job->language),
                                        .permissions = packer->permissions,
                                        .seed = job->seed,
                                        .shows_variables = job->shows_variables,
                                        .source_size = job->source.size,
                                        .input_size = job->input.size,
                                        .stack_size = job->stack_size,
                                        .file_count = job->file_count,
                                        .limits = job->limits};
    return (Bytes){(const char *)&scratch->start, sizeof scratch->start};
}

/* Neither a pointer nor padding may tell a worker about the parent's memory. */
static Bytes bare_datum(const Datum *datum, Datum *bare)
{
    memset(bare, 0, sizeof *bare);
    bare->kind = datum->kind;
    if (datum_has_text(datum))
        bare->text.size = datum->text.size;
    else if (datum->kind != DATUM_NULL)
        bare->integer = datum->integer;
    return (Bytes){(const char *)bare, sizeof *bare};
}

/* The start, the values, the files' sizes, the values' texts, the files, the source, the input. */
static Bytes present_part(const Packer *packer, Scratch *scratch)
{
    const Job *job = &packer->job;
    if (packer->part == 0)
        return start_of(packer, scratch);
    size_t i = packer->part - 1;
    if (i < job->stack_size)
        return bare_datum(&job->stack[i], &scratch->datum);
    i -= job->stack_size;
    if (i < job->file_count) {
        scratch->file = (File){{NULL, job->files[i].name.size}, {NULL, job->files[i].content.size}};
        return (Bytes){(const char *)&scratch->file, sizeof scratch->file};
    }
    i -= job->file_count;
    if (i < job->stack_size)
        return datum_has_text(&job->stack[i]) ? job->stack[i].text : bytes_of("");
    i -= job->stack_size;
    if (i < 2 * job->file_count)
        return i % 2 ? job->files[i / 2].content : job->files[i / 2].name;
    return i == 2 * job->file_count ? job->source : job->input;
}

void packer_begin(Packer *packer, const Job *job, uint64_t permissions)
{
    size_t size = sizeof(Frame) + sizeof(JobHeader) + job->source.size + job->input.size;
    for (size_t i = 0; i < job->stack_size; i++)
        size += sizeof(Datum) + (datum_has_text(&job->stack[i]) ? job->stack[i].text.size : 0);
    for (size_t i = 0; i < job->file_count; i++)
        size += sizeof(File) + job->files[i].name.size + job->files[i].content.size;
    *packer = (Packer){*job, permissions, .size = size};
}

void packer_continue(Packer *packer, Buffer *into, size_t most)
{
    size_t left = packer->size - packer->packed_size;
    left = left < most ? left : most;
    char *end = buffer_reserve(into, left);
    packer->packed_size += left;
    into->size += end ? left : 0;
    while (end && left) {
        Scratch scratch;
        Bytes part = present_part(packer, &scratch);
        size_t size =
            part.size - packer->part_offset < left ? part.size - packer->part_offset : left;
        if (size)
            memcpy(end, part.data + packer->part_offset, size);
        end += size;
        left -= size;
        packer->part_offset += size;
        if (packer->part_offset == part.size) {
            packer->part++;
            packer->part_offset = 0;
        }
    }
}

void packer_rewind(Packer *packer)
{
    packer->packed_size = packer->part = packer->part_offset = 0;
}

void pack_job(Buffer *into, const Job *job, uint64_t permissions)
{
    Packer packer;
    packer_begin(&packer, job, permissions);
    packer_continue(&packer, into, SIZE_MAX);
}
