#include "cli/runner.h"
#include "cli/io.h"
#include "cli/show/message.h"
#include "cli/signals.h"
#include "cli/source.h"

#include <errno.h>
#include <unistd.h>

enum {
    SILENT_INPUT_MS = 3000
};

static Limits settle(const LimitChoice *choice)
{
    LimitPolicy policy = local_limit_policy();
    return limits_settle(&policy, choice);
}

bool runner_open(Runner *runner, const Options *options, Program *program,
                 const LimitChoice *limits, size_t input_bytes)
{
    *runner = (Runner){.options = options, .program = program};
    if (options->server)
        return remote_open(&runner->remote, options->server);
    Limits ceilings = settle(limits);
    size_t job_bytes = program->source.size + input_bytes + ((size_t)MAX_FILE_MEBIBYTES << 20);
    runner->session.spawner = &runner->spawner;
    signals_guard(&runner->session);
    return spawner_open(&runner->spawner, &ceilings, job_bytes) ||
           complain("cannot start the sandbox: %s", runner->spawner.failure);
}

void runner_close(Runner *runner)
{
    console_free(&runner->console);
    if (runner->options->server) {
        remote_close(&runner->remote);
        return;
    }
    session_close(&runner->session);
    spawner_close(&runner->spawner);
    signals_guard(NULL);
}

static void write_output(void *context, Bytes output)
{
    Runner *runner = context;
    console_write(&runner->console, output);
    if (runner->console.has_failed)
        session_kill(&runner->session);
}

static void clear_output(void *context)
{
    console_clear(&((Runner *)context)->console);
}

static size_t read_input(void *context, char *into, size_t room)
{
    Runner *runner = context;
    size_t size = console_read(&runner->console, into, room);
    if (runner->console.has_failed)
        session_kill(&runner->session);
    return size;
}

static void write_to_partner(void *context, Bytes output)
{
    const Host *partner = ((Runner *)context)->partner;
    partner->write(partner->context, output);
}

static size_t read_from_partner(void *context, char *into, size_t room)
{
    const Host *partner = ((Runner *)context)->partner;
    return partner->read(partner->context, into, room);
}

/* What has gone into a pipe or a file cannot be taken back. */
static void hold_output_if_cleared(Runner *runner, Bytes source)
{
    runner->console.holds_output |= source_may_clear_output(source, runner->program->language) &&
                                    !is_capable_terminal(STDOUT_FILENO);
}

static bool find_file(void *context, Bytes name, Bytes *content)
{
    Runner *runner = context;
    if (!program_find_file(runner->program, name, content))
        return false;
    hold_output_if_cleared(runner, *content);
    return true;
}

static void run_here(Runner *runner, const Run *run, Job *job, Result *result)
{
    runner->session.host = (Host){.context = runner,
                                  .write = run->writes_console ? write_output : NULL,
                                  .clear = run->writes_console ? clear_output : NULL,
                                  .read = run->reads_console ? read_input : NULL,
                                  .find_file = find_file};
    runner->partner = run->partner;
    if (run->partner) {
        runner->session.host.write = write_to_partner;
        runner->session.host.read = read_from_partner;
    }
    hold_output_if_cleared(runner, job->source);
    job->limits = settle(&run->limits);
    session_run(&runner->session, job, result);
    console_flush(&runner->console);
}

/* POST /run takes its input whole and in advance, so it is gathered only where it may be read. */
static bool gather_input(const Job *job, Buffer *input)
{
    if (!source_may_read_input(job->source, job->language))
        return true;
    if (isatty(STDIN_FILENO)) {
        complain(
            "the server gives no live run, so the terminal is not read and the input is empty");
        return true;
    }
    if (!is_readable_within(STDIN_FILENO, SILENT_INPUT_MS))
        complain("waiting for the end of standard input, which --server sends whole; "
                 "if there is none, add </dev/null");
    return read_all(STDIN_FILENO, input) ||
           complain("cannot read standard input: %s", describe_read_error(errno));
}

static bool is_at_terminal(const Run *run)
{
    return !run->input.size && ((run->reads_console && isatty(STDIN_FILENO)) ||
                                (run->writes_console && isatty(STDOUT_FILENO)));
}

static bool run_live(Runner *runner, const Run *run, const Job *job, Result *result)
{
    Talk talk = {&runner->console, run->reads_console, .writes_console = run->writes_console};
    runner->remote.talk = &talk;
    hold_output_if_cleared(runner, job->source);
    bool has_run = remote_run(&runner->remote, runner->program, job, &run->limits, result);
    console_flush(&runner->console);
    runner->console.holds_output = false;
    runner->remote.talk = NULL;
    talk_free(&talk);
    return has_run;
}

static bool run_there(Runner *runner, const Run *run, Job *job, Result *result)
{
    if (is_at_terminal(run) && !runner->remote.cannot_talk) {
        bool has_run = run_live(runner, run, job, result);
        if (!runner->remote.cannot_talk)
            return has_run;
    }
    Buffer input = {0};
    buffer_add(&input, run->input);
    bool has_run = !run->reads_console || gather_input(job, &input);
    job->input = buffer_bytes(&input);
    has_run = has_run && remote_run(&runner->remote, runner->program, job, &run->limits, result);
    buffer_free(&input);
    if (has_run && run->writes_console) {
        console_write(&runner->console, buffer_bytes(&result->output));
        result->output.size = 0;
    }
    return has_run;
}

bool runner_run(Runner *runner, const Run *run, Result *result)
{
    *result = (Result){0};
    Job job = {.language = runner->program->language,
               .source = buffer_bytes(&runner->program->source),
               .input = run->input,
               .files = run->files,
               .file_count = run->file_count,
               .seed = runner->options->seed};
    if (!runner->options->server)
        run_here(runner, run, &job, result);
    else if (!run_there(runner, run, &job, result))
        return false;
    return !runner->console.has_failed;
}
