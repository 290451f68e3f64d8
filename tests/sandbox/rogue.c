/* Stands in for the interpreter in a zygote that is otherwise the real one, and plays a worker that
 * has been taken over: the "source" names what it is to try. Only the tests build it. */
#include "interp/interp.h"
#include "sandbox/wire.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define PLAIN (PROT_READ | PROT_WRITE)
#define FRESH (MAP_PRIVATE | MAP_ANONYMOUS)

enum {
    PAGE = 4096,
    CLOCK_OF_PROCESS_0 = -6, /* the caller, in the form that can name any process */
    X32_CALL = 0x40000000
};

struct Machine {
    const Job *job;
    const Host *host;
    Outcome outcome;
};

/* All are aimed at nothing, and would be harmless if they got through. */
static const struct {
    const char *name;
    long number, arguments[6];
} calls[] = {
    {"open", SYS_openat, {AT_FDCWD, 0, O_RDONLY}},
    {"socket", SYS_socket, {AF_UNIX, SOCK_STREAM}},
    {"fork", SYS_clone, {SIGCHLD}},
    {"exec", SYS_execve, {0}},
    {"signal", SYS_kill, {0, 0}},
    {"trace", SYS_ptrace, {PTRACE_PEEKDATA, -1}},
    {"read-memory", SYS_process_vm_readv, {-1}},
    {"map-executable", SYS_mmap, {0, PAGE, PLAIN | PROT_EXEC, FRESH, -1}},
    {"map-shared", SYS_mmap, {0, PAGE, PLAIN, MAP_SHARED | MAP_ANONYMOUS, -1}},
    {"make-executable", SYS_mprotect, {0, 0, PROT_READ | PROT_EXEC}},
    {"remap-fixed", SYS_mremap, {0, 0, 0, MREMAP_MAYMOVE | MREMAP_FIXED}},
    {"write-elsewhere", SYS_write, {STDERR_FILENO}},
    {"read-elsewhere", SYS_read, {CONTROL_FD}},
    {"outlive-parent", SYS_prctl, {PR_SET_PDEATHSIG}},
    {"calendar", SYS_clock_gettime, {CLOCK_REALTIME}},
    {"x32", X32_CALL | SYS_write, {CHANNEL_FD}},
    {"map-plain", SYS_mmap, {0, PAGE, PLAIN, FRESH, -1}},
    {"remap-plain", SYS_mremap, {0, 0, 0, MREMAP_MAYMOVE}},
    {"write-channel", SYS_write, {CHANNEL_FD}},
    {"read-channel", SYS_read, {CHANNEL_FD}},
    {"stopwatch", SYS_clock_gettime, {CLOCK_PROCESS_CPUTIME_ID}},
    {"others-stopwatch", SYS_clock_gettime, {CLOCK_OF_PROCESS_0}},
};

static void make_call(Bytes name)
{
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        const long *with = calls[i].arguments;
        if (bytes_are(name, calls[i].name)) {
            syscall(calls[i].number, with[0], with[1], with[2], with[3], with[4], with[5]);
            return;
        }
    }
    _exit(1);
}

static _Noreturn void hang(void)
{
    for (char byte;;)
        if (read(CHANNEL_FD, &byte, 1) <= 0)
            _exit(1);
}

static void send_raw(Bytes bytes)
{
    for (ssize_t count; bytes.size; bytes = bytes_from(bytes, (size_t)count))
        if ((count = write(CHANNEL_FD, bytes.data, bytes.size)) <= 0)
            _exit(1);
}

static size_t hoard_mebibytes(void)
{
    size_t count = 0;
    while (mmap(NULL, 1 << 20, PLAIN, FRESH, -1, 0) != MAP_FAILED && count < 1 << 16)
        count++;
    return count;
}

Machine *machine_open(const Job *job, const Host *host)
{
    Machine *machine = calloc(1, sizeof *machine);
    if (machine)
        *machine = (Machine){.job = job, .host = host};
    return machine;
}

const Outcome *machine_continue(Machine *machine, Bytes source)
{
    const Host *host = machine->host;
    host->write(host->context, bytes_of("before"));
    host->out_of_time(host->context);
    if (bytes_are(source, "hang")) {
        hang();
    } else if (bytes_are(source, "spin")) {
        for (;;)
            continue;
    } else if (bytes_are(source, "advise")) {
        void *page = mmap(NULL, PAGE, PLAIN, FRESH, -1, 0);
        machine->outcome.stack_size = madvise(page, PAGE, MADV_NORMAL) ? (uint64_t)errno : 0;
    } else if (bytes_are(source, "crash")) {
        __builtin_trap();
    } else if (bytes_are(source, "send-input")) {
        send_raw(machine->job->input);
        _exit(0);
    } else if (bytes_are(source, "flood")) {
        for (;;)
            host->write(host->context, machine->job->input);
    } else if (bytes_are(source, "hoard")) {
        machine->outcome.stack_size = hoard_mebibytes();
    } else if (bytes_are(source, "environment")) {
        machine->outcome.stack_size = getenv("SECRET") != NULL;
    } else {
        make_call(source);
    }
    machine->outcome.stack_json = (Buffer){.data = "[]", .size = 2};
    return &machine->outcome;
}

const Outcome *machine_run(Machine *machine)
{
    Bytes source = machine->job->source;
    return source.size ? machine_continue(machine, source) : &machine->outcome;
}

void machine_close(Machine *machine)
{
    free(machine);
}
