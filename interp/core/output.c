#include "interp/core/output.h"
#include "interp/core/errors.h"

void output_flush(Machine *machine)
{
    if (machine->pending_size == 0)
        return;
    machine->host.write(machine->host.context,
                        (Bytes){machine->pending_output, machine->pending_size});
    machine->host_has_output = true;
    machine->pending_size = 0;
}

bool output_write(Machine *machine, Bytes bytes)
{
    uint64_t allowed = machine->job->limits.output_bytes - machine->output_size;
    Bytes rest = bytes_slice(bytes, 0, bytes.size < allowed ? bytes.size : allowed);
    machine->output_size += rest.size;
    while (rest.size > 0) {
        if (machine->pending_size == OUTPUT_CHUNK)
            output_flush(machine);
        size_t room = OUTPUT_CHUNK - machine->pending_size;
        size_t size = rest.size < room ? rest.size : room;
        memcpy(machine->pending_output + machine->pending_size, rest.data, size);
        machine->pending_size += size;
        rest = bytes_from(rest, size);
    }
    return bytes.size <= allowed || stop_at_limit(machine, STATUS_OUTPUT_LIMIT);
}

void output_clear(Machine *machine)
{
    machine->pending_size = 0;
    if (machine->host_has_output)
        machine->host.clear(machine->host.context);
    machine->host_has_output = false;
}
