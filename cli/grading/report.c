#include "cli/grading/report.h"
#include "base/json_text.h"
#include "cli/io.h"
#include "cli/show/grade.h"
#include "judge/packages/path.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static int create_with_folders(const char *path)
{
    Bytes whole = bytes_of(path);
    /* If one cannot be made, opening the file will say why. */
    for (size_t end = 1; (end = bytes_find(whole, end, '/')) < whole.size; end++)
        mkdir(path_of(bytes_slice(whole, 0, end)).text, 0777);
    return open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

bool report_open(Report *report, const Options *options, bool is_of_many)
{
    const char *path = options->junit_path;
    bool prints_junit = path && strcmp(path, "-") == 0;
    *report =
        (Report){options, is_of_many, !prints_junit && !options->prints_json, .junit_file = -1};
    if (prints_junit && options->prints_json)
        return complain("--json and --junit - both need standard output; give --junit a file");
    /* Opened first: a bad path shows at once, and an old report cannot pass for this one. */
    if (path)
        report->junit_file =
            prints_junit ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : create_with_folders(path);
    return !path || report->junit_file >= 0 ||
           complain("cannot write %s: %s", path, strerror(errno));
}

static void open_entry(Report *report, const char *program)
{
    buffer_add_text(&report->json, report->count++ ? ",{\"program\":" : "{\"program\":");
    json_add_string(&report->json, bytes_of(program));
    buffer_add_byte(&report->json, ',');
}

static bool show_text(const Report *report, const Trial *trial, const Grade *grade)
{
    Message message = message_to(STDOUT_FILENO);
    if (report->is_of_many)
        message_add(&message, "%s: ", trial->program->name);
    message_add_total(&message, grade, trial->problem->is_scored);
    message_end_line(&message);
    if (report->is_of_many)
        message_add_first_failure(&message, grade, trial->program);
    return print_buffer(&message.text);
}

bool report_add(Report *report, const Trial *trial, const Grade *grade)
{
    open_entry(report, trial->program->name);
    if (report->options->prints_json)
        grade_add_members(&report->json, grade);
    buffer_add_byte(&report->json, '}');
    if (report->options->junit_path)
        junit_add_grade(&report->junit,
                        report->is_of_many ? bytes_of(trial->program->name) : grade->suite->name,
                        grade);
    report->accepted_count += grade_is_accepted(grade);
    return !report->shows_text || show_text(report, trial, grade);
}

void report_add_trouble(Report *report, const char *program, const char *cause)
{
    open_entry(report, program);
    buffer_add_text(&report->json, "\"error\":");
    json_add_string(&report->json, bytes_of(cause));
    buffer_add_byte(&report->json, '}');
    junit_add_trouble(&report->junit, bytes_of(program), bytes_of(cause));
    report->trouble_count++;
}

static bool write_junit(Report *report, Bytes name)
{
    Buffer document = {0};
    junit_finish(&report->junit, name, &document);
    errno = ENOMEM;
    bool is_written =
        (!document.failed && write_all(report->junit_file, buffer_bytes(&document))) ||
        complain("cannot write %s: %s", report->options->junit_path, strerror(errno));
    buffer_free(&document);
    return is_written;
}

bool report_finish(Report *report, Bytes name)
{
    Buffer ending = {0};
    if (report->options->prints_json) {
        if (report->is_of_many)
            buffer_format(&ending, "{\"accepted\":%zu,\"total\":%zu,\"programs\":[",
                          report->accepted_count, report->count);
        buffer_add(&ending, buffer_bytes(&report->json));
        buffer_add_text(&ending, report->is_of_many ? "]}\n" : "\n");
        ending.failed |= report->json.failed;
    } else if (report->shows_text && report->is_of_many) {
        buffer_format(&ending, "%zu of %zu programs accepted\n", report->accepted_count,
                      report->count);
    }
    return print_buffer(&ending) && (!report->options->junit_path || write_junit(report, name));
}

void report_close(Report *report)
{
    if (report->junit_file >= 0)
        close(report->junit_file);
    buffer_free(&report->junit.suites);
    buffer_free(&report->json);
}
