#include "interp/core/input.h"
#include "interp/core/errors.h"
#include "interp/core/output.h"

enum {
    READ_SIZE = 65536,
    /* Beyond the memory limit, so that a stream behaves like the input of a request. */
    EXTRA_LOOKAHEAD = 16 << 20
};

static bool fetch_from_host(Machine *machine)
{
    Input *input = &machine->input;
    Buffer *streamed = &input->streamed;
    if (!machine->host.read || input->ended || machine_stopped(machine))
        return false;

    if (streamed->data)
        buffer_drop_front(streamed, streamed->size - input->rest.size);
    else
        buffer_add(streamed, input->rest);
    bool too_long = streamed->size > machine->job->limits.memory_bytes + EXTRA_LOOKAHEAD;
    char *room = too_long ? NULL : buffer_reserve(streamed, READ_SIZE);
    if (room) {
        output_flush(machine);
        size_t size = machine->host.read(machine->host.context, room, READ_SIZE);
        streamed->size += size;
        input->ended = size == 0;
    }
    input->rest = buffer_bytes(streamed);
    if (!room)
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    /* A host that gave up the wait must not be taken to say that the input has ended. */
    const Host *host = &machine->host;
    if (input->ended && host->out_of_time && host->out_of_time(host->context))
        return stop_at_limit(machine, STATUS_TIME_LIMIT);
    return !input->ended;
}

/* Editors put a byte-order mark before text unasked, and it may arrive in pieces. */
static bool begin_input(Machine *machine)
{
    Input *input = &machine->input;
    input->has_begun = true;
    input->rest = machine->job->input;
    while (input->rest.size < strlen(UTF8_MARK) &&
           bytes_equal(input->rest, (Bytes){UTF8_MARK, input->rest.size}))
        if (!fetch_from_host(machine))
            break;
    input->rest = utf8_skip_mark(input->rest);
    return !machine_stopped(machine);
}

bool input_fetch(Machine *machine)
{
    return machine->input.has_begun ? fetch_from_host(machine) : begin_input(machine);
}

bool input_peek_line(Machine *machine, Line *line)
{
    const Bytes *rest = &machine->input.rest;
    size_t end = bytes_find(*rest, 0, '\n');
    while (end == rest->size && input_fetch(machine))
        end = bytes_find(*rest, end, '\n');

    bool terminated = end < rest->size;
    bool crlf = terminated && end > 0 && rest->data[end - 1] == '\r';
    *line = (Line){bytes_slice(*rest, 0, end - crlf), end + terminated};
    if (machine_stopped(machine))
        return false;
    if (!terminated && end > 1 && bytes_find(*rest, 0, '\r') < end - 1)
        set_warning(machine, "the input has lines that end in CR alone, and they were read as one; "
                             "save it with LF or CRLF line ends");
    machine->outcome.read_past_end |= line->size == 0;
    return true;
}
