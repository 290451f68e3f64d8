#include "sandbox/zygote/serve.h"
#include "base/clock.h"
#include "interp/catalog.h"
#include "interp/interp.h"
#include "sandbox/zygote/channel.h"

#include <gmp.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    REHEARSAL_BYTES = 64 * 1024
};

typedef struct {
    uint64_t permissions;
    int64_t allowance;
    int64_t started; /* moved on by the time spent waiting for a person */
    Buffer input, file;
    Channel channel;
} Service;

static void take_bytes(Bytes *bytes, const char **next)
{
    bytes->data = *next;
    *next += bytes->size;
}

/* Points the job into the payload, which is from the parent and so is trusted. */
static Job unpack_job(JobHeader *header)
{
    Datum *stack = (Datum *)(header + 1);
    File *files = (File *)(stack + header->stack_size);
    const char *next = (const char *)(files + header->file_count);
    Job job = {.language = languages[header->language],
               .source.size = header->source_size,
               .input.size = header->input_size,
               .stack = stack,
               .stack_size = header->stack_size,
               .files = files,
               .file_count = header->file_count,
               .seed = header->seed,
               .shows_variables = header->shows_variables,
               .limits = header->limits};
    for (size_t i = 0; i < job.stack_size; i++)
        if (datum_has_text(&stack[i]))
            take_bytes(&stack[i].text, &next);
    for (size_t i = 0; i < job.file_count; i++) {
        take_bytes(&files[i].name, &next);
        take_bytes(&files[i].content, &next);
    }
    take_bytes(&job.source, &next);
    take_bytes(&job.input, &next);
    return job;
}

static void write_output(void *context, Bytes output)
{
    Service *service = context;
    if (!service->permissions) {
        channel_send(&service->channel, FRAME_OUTPUT, output);
        return;
    }
    /* A person is reading, perhaps through a pager that holds us up. */
    int64_t before = clock_now();
    channel_send(&service->channel, FRAME_OUTPUT, output);
    channel_flush(&service->channel);
    service->started += clock_now() - before;
}

static void clear_output(void *context)
{
    Service *service = context;
    channel_send(&service->channel, FRAME_CLEAR, (Bytes){0});
}

static bool out_of_time(void *context)
{
    Service *service = context;
    channel_flush(&service->channel);
    return clock_now() - service->started >= service->allowance;
}

static FrameType ask(Service *service, FrameType type, Bytes question, Buffer *payload)
{
    int64_t before = clock_now();
    channel_send(&service->channel, type, question);
    FrameType answer = channel_receive(&service->channel, payload);
    service->started += clock_now() - before;
    return answer;
}

static size_t read_input(void *context, char *into, size_t room)
{
    Service *service = context;
    uint64_t most = room;
    ask(service, FRAME_WANT_INPUT, (Bytes){(const char *)&most, sizeof most}, &service->input);
    if (service->input.size > room)
        _exit(EXIT_BROKEN_CHANNEL);
    memcpy(into, service->input.data, service->input.size);
    return service->input.size;
}

static bool find_file(void *context, Bytes name, Bytes *content)
{
    Service *service = context;
    if (name.size > MAX_WANTED_NAME ||
        ask(service, FRAME_WANT_FILE, name, &service->file) != FRAME_FILE)
        return false;
    *content = buffer_bytes(&service->file);
    return true;
}

static void report(Service *service, const Outcome *outcome)
{
    Channel *channel = &service->channel;
    Ending ending = {outcome->status,          outcome->steps,
                     outcome->memory_bytes,    outcome->stack_size,
                     outcome->stack_truncated, (uint64_t)(clock_now() - service->started),
                     outcome->read_past_end};
    if (outcome->stack_json.failed || outcome->stacks_json.failed || outcome->files_json.failed) {
        channel_flush(channel);
        _exit(EXIT_NO_MEMORY);
    }
    channel_send(channel, FRAME_STACK, buffer_bytes(&outcome->stack_json));
    if (outcome->stacks_json.size)
        channel_send(channel, FRAME_STACKS, buffer_bytes(&outcome->stacks_json));
    if (outcome->files_json.size)
        channel_send(channel, FRAME_SAVED_FILES, buffer_bytes(&outcome->files_json));
    if (outcome->variables_json.size)
        channel_send(channel, FRAME_VARIABLES, buffer_bytes(&outcome->variables_json));
    if (outcome->status != STATUS_OK)
        channel_send(channel, FRAME_DIAGNOSTIC,
                     (Bytes){(const char *)&outcome->error, sizeof outcome->error});
    channel_send(channel, FRAME_ENDING, (Bytes){(const char *)&ending, sizeof ending});
    channel_flush(channel);
}

static void *resize_for_gmp(void *block, size_t old_size, size_t new_size)
{
    (void)old_size;
    block = realloc(block, new_size);
    if (!block)
        _exit(EXIT_NO_MEMORY);
    return block;
}

static void *allocate_for_gmp(size_t size)
{
    return resize_for_gmp(NULL, 0, size);
}

void serve_prepare(void)
{
    /* GMP's own answer to a failed malloc is to abort, which would look like an escape attempt. */
    mp_set_memory_functions(allocate_for_gmp, resize_for_gmp, NULL);
    /* malloc's first use makes calls that the filter forbids. */
    void *volatile first = malloc(1);
    free(first);
}

static void discard_output(void *context, Bytes output)
{
    (void)context;
    (void)output;
}

void serve_rehearse(void)
{
    Job job = {.language = languages[0],
               .source = bytes_of(""),
               .input = bytes_of(""),
               .limits = {.memory_bytes = REHEARSAL_BYTES, .stack_bytes = REHEARSAL_BYTES}};
    Host host = {.write = discard_output};
    Machine *machine = machine_open(&job, &host);
    if (machine) {
        machine_run(machine);
        machine_close(machine);
    }
    clock_now();
}

_Noreturn void serve_job(void)
{
    Service service = {0};
    Buffer packed = {0};
    if (channel_receive(&service.channel, &packed) != FRAME_JOB)
        _exit(EXIT_BROKEN_CHANNEL);
    JobHeader *header = (JobHeader *)packed.data;
    Job job = unpack_job(header);
    service.permissions = header->permissions;
    service.allowance = (int64_t)job.limits.time_ms * MILLISECOND;
    Host host = {.context = &service,
                 .write = write_output,
                 .clear = clear_output,
                 .out_of_time = out_of_time,
                 .read = service.permissions & MAY_ASK_FOR_INPUT ? read_input : NULL,
                 .find_file = service.permissions & MAY_ASK_FOR_FILES ? find_file : NULL};

    service.started = clock_now();
    Machine *machine = machine_open(&job, &host);
    if (!machine)
        _exit(EXIT_NO_MEMORY);
    report(&service, machine_run(machine));
    while (service.permissions & MAY_CONTINUE) {
        /* Never freed: the machine may point into any source that it has run. */
        Buffer source = {0};
        channel_receive(&service.channel, &source);
        service.started = clock_now();
        report(&service, machine_continue(machine, buffer_bytes(&source)));
    }
    _exit(0);
}
