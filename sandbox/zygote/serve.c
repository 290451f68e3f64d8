#include "sandbox/zygote/serve.h"
#include "base/clock.h"
#include "interp/catalog.h"
#include "interp/interp.h"
#include "sandbox/zygote/channel.h"
#include "sandbox/zygote/meter.h"

#include <gmp.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#define CHECK_IN_INTERVAL (2 * MILLISECOND)

enum {
    REHEARSAL_BYTES = 64 * 1024,
    PROBE_BYTES = 4 << 20
};

typedef struct {
    uint64_t permissions;
    int64_t allowance, started, next_check_in; /* in processor time */
    bool is_stopped;
    Buffer file;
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

/* This clock stands still while the worker waits or is paused, and while others have the core. */
static int64_t processor_time(void)
{
    struct timespec used;
    /* The vDSO would only pass this on, at the cost of a page fault. */
    syscall(SYS_clock_gettime, CLOCK_PROCESS_CPUTIME_ID, &used);
    return used.tv_sec * SECOND + used.tv_nsec / 1000;
}

static void write_output(void *context, Bytes output)
{
    Service *service = context;
    channel_send(&service->channel, FRAME_OUTPUT, output);
}

static void clear_output(void *context)
{
    Service *service = context;
    channel_send(&service->channel, FRAME_CLEAR, (Bytes){0});
}

static void ask_to_go_on(Service *service, FrameType type, Bytes question)
{
    channel_send(&service->channel, type, question);
    service->is_stopped |=
        channel_receive_into(&service->channel, NULL, &(size_t){0}) == FRAME_STOP;
}

static void ask_for_memory(void *context, uint64_t total)
{
    ask_to_go_on(context, FRAME_WANT_MEMORY, (Bytes){(const char *)&total, sizeof total});
}

static bool out_of_time(void *context)
{
    Service *service = context;
    int64_t now = processor_time();
    if (service->permissions & MUST_CHECK_IN && now >= service->next_check_in) {
        service->next_check_in = now + CHECK_IN_INTERVAL;
        ask_to_go_on(service, FRAME_CHECK_IN, (Bytes){0});
    }
    channel_flush(&service->channel);
    return service->is_stopped || now - service->started >= service->allowance;
}

static size_t read_input(void *context, char *into, size_t room)
{
    Service *service = context;
    uint64_t most = room;
    channel_send(&service->channel, FRAME_WANT_INPUT, (Bytes){(const char *)&most, sizeof most});
    service->is_stopped |= channel_receive_into(&service->channel, into, &room) == FRAME_STOP;
    return room;
}

static bool find_file(void *context, Bytes name, Bytes *content)
{
    Service *service = context;
    if (name.size > MAX_WANTED_NAME)
        return false;
    channel_send(&service->channel, FRAME_WANT_FILE, name);
    FrameType answer = channel_receive(&service->channel, &service->file);
    *content = buffer_bytes(&service->file);
    return answer == FRAME_FILE;
}

static void report(Service *service, const Outcome *outcome)
{
    Channel *channel = &service->channel;
    /* The interpreter knows one way to be interrupted. */
    bool was_stopped = service->is_stopped && outcome->status == STATUS_TIME_LIMIT;
    Ending ending = {.status = was_stopped ? STATUS_STOPPED : outcome->status,
                     .steps = outcome->steps,
                     .memory_bytes = outcome->memory_bytes,
                     .stack_size = outcome->stack_size,
                     .stack_truncated = outcome->stack_truncated,
                     .microseconds = (uint64_t)(processor_time() - service->started),
                     .read_past_end = outcome->read_past_end};
    if (outcome->stack_json.failed || outcome->stacks_json.failed || outcome->files_json.failed) {
        channel_flush(channel);
        _exit(EXIT_NO_MEMORY);
    }
    channel_send(channel, FRAME_STACK, buffer_bytes(&outcome->stack_json));
    if (outcome->stacks_json.size)
        channel_send(channel, FRAME_STACKS, buffer_bytes(&outcome->stacks_json));
    if (outcome->files_json.size)
        channel_send(channel, FRAME_SAVED_FILES, buffer_bytes(&outcome->files_json));
    if (outcome->warning.size)
        channel_send(channel, FRAME_WARNING, buffer_bytes(&outcome->warning));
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
}

void serve_try_allowed_calls(void)
{
    /* Each way in which malloc gets memory: a new mapping, a larger one, and a larger heap. */
    void *volatile block = allocate_for_gmp(PROBE_BYTES);
    block = resize_for_gmp(block, 0, 2 * (size_t)PROBE_BYTES);
    free(block);
    block = allocate_for_gmp(PROBE_BYTES);
    free(block);
    processor_time();
    if (write(CHANNEL_FD, "", 1) != 1)
        _exit(EXIT_BROKEN_CHANNEL);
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

    if (service.permissions & MUST_ASK_FOR_MEMORY)
        meter_start(ask_for_memory, &service);
    service.started = processor_time();
    Machine *machine = machine_open(&job, &host);
    if (!machine)
        _exit(EXIT_NO_MEMORY);
    report(&service, machine_run(machine));
    while (service.permissions & MAY_CONTINUE) {
        /* Never freed: the machine may point into any source that it has run. */
        Buffer source = {0};
        channel_receive(&service.channel, &source);
        service.started = processor_time();
        report(&service, machine_continue(machine, buffer_bytes(&source)));
    }
    _exit(0);
}
