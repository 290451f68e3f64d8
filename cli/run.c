/* jeru FILE */
#include "base/base64.h"
#include "cli/commands.h"
#include "cli/folder.h"
#include "cli/io.h"
#include "cli/runner.h"
#include "cli/show/error.h"
#include "cli/show/stack.h"
#include "codec/result_json.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

/* Before the run, whose work would be lost if the folder turned out to be unfit. */
static bool prepare_save_folder(const char *folder)
{
    struct stat status;
    if (!folder)
        return true;
    if ((mkdir(folder, 0777) && errno != EEXIST) || stat(folder, &status) ||
        (S_ISDIR(status.st_mode) && access(folder, W_OK | X_OK)))
        return complain("cannot save into %s: %s", folder, strerror(errno));
    return S_ISDIR(status.st_mode) || complain("cannot save into %s: it is not a folder", folder);
}

static bool save_file(const char *folder, const char *name, const json_t *file)
{
    const char *text = json_string_value(json_object_get(file, "base64"));
    Buffer content = {0};
    bool is_sound = text && base64_decode(&content, bytes_of(text), &(size_t){0});
    const char *why = is_sound && !content.failed
                          ? folder_write(folder, bytes_of(name), buffer_bytes(&content))
                          : "its content cannot be decoded";
    buffer_free(&content);
    return !why || complain("cannot save %s in %s: %s", name, folder, why);
}

static bool save_files(const Options *options, const Buffer *files_json)
{
    if (files_json->size <= strlen("{}") || (!options->save_folder && options->prints_json))
        return true;
    if (!options->save_folder) {
        complain("the files that the program saved were not kept; --save-dir DIR keeps them");
        return true;
    }
    json_error_t error;
    json_t *files = json_loadb(files_json->data, files_json->size, 0, &error);
    bool has_saved_all = files || complain("cannot save the program's files: %s", error.text);
    for (void *file = json_object_iter(files); file; file = json_object_iter_next(files, file))
        has_saved_all &= save_file(options->save_folder, json_object_iter_key(file),
                                   json_object_iter_value(file));
    json_decref(files);
    return has_saved_all;
}

static bool print_json(const Result *result)
{
    Buffer json = {0};
    buffer_add_byte(&json, '{');
    result_add_members(&json, result);
    buffer_add_text(&json, "}\n");
    return print_buffer(&json);
}

/* What may explain a surprise. Only a person is told what is no fault of the program's. */
static void add_notes(Message *message, const Program *program, const Outcome *outcome)
{
    bool has_failed =
        outcome->status == STATUS_SYNTAX_ERROR || outcome->status == STATUS_RUNTIME_ERROR;
    if (has_failed && program->is_language_assumed)
        message_add_note(message, "it ran as Jeru, since its name ends in no language's extension; "
                                  "--language chooses another");
    if (isatty(STDERR_FILENO))
        message_add_remarks(message, outcome);
}

static int report(Runner *runner, const Result *result)
{
    const Options *options = runner->options;
    const Outcome *outcome = &result->outcome;
    bool has_printed = !options->prints_json || print_json(result);
    Message message = message_to(STDERR_FILENO);
    if (outcome->status != STATUS_OK && !options->prints_json)
        message_add_error(&message, "", runner->program, outcome);
    if (!options->prints_json)
        add_notes(&message, runner->program, outcome);
    if (options->shows_stack)
        message_add_stacks(&message, outcome);
    if (message.text.size || isatty(STDERR_FILENO))
        console_end_line(&runner->console);
    message_send(&message);
    if (!save_files(options, &outcome->files_json) || !has_printed)
        return EXIT_TROUBLE;
    return outcome->status == STATUS_OK ? 0 : EXIT_PROGRAM_FAILED;
}

static int run_program(const Options *options, Program *program)
{
    Runner runner;
    Result result = {0};
    Run run = {.limits = options->limits,
               .reads_console = !program->is_from_standard_input || isatty(STDIN_FILENO),
               .writes_console = !options->prints_json};
    bool has_run = runner_open(&runner, options, program, &options->limits, 0) &&
                   runner_run(&runner, &run, &result);
    int code = has_run ? report(&runner, &result) : EXIT_TROUBLE;
    result_free(&result);
    runner_close(&runner);
    return code;
}

int run_command(const Options *options)
{
    Program program;
    bool is_ready = program_load(&program, options) && prepare_save_folder(options->save_folder);
    int code = is_ready ? run_program(options, &program) : EXIT_TROUBLE;
    program_free(&program);
    return code;
}
