/* jeru submit */
#include "cli/class/server.h"
#include "cli/commands.h"
#include "cli/remote/remote.h"
#include "cli/show/message.h"
#include "cli/source.h"
#include "codec/escapes.h"
#include "codec/job_json.h"
#include "interp/catalog.h"

#include <stdio.h>
#include <unistd.h>

enum {
    FIRST_PAUSE_US = 10000,
    LONGEST_PAUSE_US = 900000
};

/* The files that it asks for when it is run with no input. */
static bool gather_files(Remote *remote, Program *program)
{
    Job job = {.language = program->language,
               .source = buffer_bytes(&program->source),
               .input = bytes_of("")};
    if (!source_may_read_files(job.source, job.language))
        return true;
    Result result = {0};
    bool good = remote_run(remote, program, &job, &(LimitChoice){0}, &result);
    result_free(&result);
    return good;
}

/* It does not wait for the grade, so that whatever happens then, we know that the work is in. */
static json_t *hand_in(Remote *remote, const Program *program, const char *problem, Buffer *answer)
{
    Buffer route = {0}, body = {0};
    buffer_add_text(&route, "/problems/");
    add_url_part(&route, bytes_of(problem));
    buffer_format(&route, "/attempts?wait=false%c", '\0');
    buffer_format(&body, "{\"language\":\"%s\",", program->language->key);
    json_add_bytes_member(&body, bytes_of("source"), buffer_bytes(&program->source));
    buffer_add_text(&body, ",\"files\":{");
    buffer_add(&body, buffer_bytes(&remote->files));
    buffer_add_text(&body, "}}");
    json_t *receipt = NULL;
    if (route.failed || body.failed)
        complain("out of memory");
    else
        receipt = class_ask(&remote->http, route.data, buffer_bytes(&body), answer);
    buffer_free(&route);
    buffer_free(&body);
    return receipt;
}

static json_t *await_grade(Http *http, json_int_t id, Buffer *answer)
{
    char route[sizeof "/attempts/-9223372036854775808"];
    snprintf(route, sizeof route, "/attempts/%" JSON_INTEGER_FORMAT, id);
    for (unsigned pause = FIRST_PAUSE_US;; pause += pause < LONGEST_PAUSE_US / 2 ? pause : 0) {
        usleep(pause);
        json_t *attempt = class_ask(http, route, (Bytes){0}, answer);
        if (!attempt)
            complain("attempt %" JSON_INTEGER_FORMAT " is handed in all the same", id);
        if (!attempt || text_member(attempt, "verdict")[0])
            return attempt;
        json_decref(attempt);
    }
}

static void show_receipt(const json_t *receipt, json_int_t id)
{
    Message message = message_to(STDOUT_FILENO);
    message_add(&message, "handed in as attempt %" JSON_INTEGER_FORMAT " of %s", id,
                text_member(receipt, "user"));
    if (json_is_true(json_object_get(receipt, "late")))
        message_add_styled(&message, STYLE_BAD, ", but late: it does not count");
    message_end_line(&message);
    message_send(&message);
}

static void add_detail(Message *message, const char *lead, const char *text)
{
    if (text[0]) {
        message_add(message, "  %s%s", lead, text);
        message_end_line(message);
    }
}

static void add_first_failure(Message *message, const json_t *cases)
{
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *test = json_array_get(cases, i), *diff = json_object_get(test, "diff");
        const char *verdict = text_member(test, "verdict");
        if (strcmp(verdict, "accepted") == 0 || strcmp(verdict, "skipped") == 0)
            continue;
        message_add(message, "%s: %s", text_member(test, "name"), verdict);
        message_end_line(message);
        const json_t *error = json_object_get(test, "error");
        char place[sizeof "line -9223372036854775808: "] = "";
        if (json_is_integer(json_object_get(error, "line")))
            snprintf(place, sizeof place, "line %" JSON_INTEGER_FORMAT ": ",
                     json_integer_value(json_object_get(error, "line")));
        add_detail(message, place, text_member(error, "message"));
        add_detail(message, "", text_member(test, "message"));
        add_detail(message, "", text_member(diff, "message"));
        add_detail(message, "expected: ", text_member(diff, "expected"));
        add_detail(message, "actual:   ", text_member(diff, "actual"));
        add_detail(message, "hint: ", text_member(test, "hint"));
        return;
    }
}

static double number_in(const json_t *attempt, const char *name)
{
    return json_number_value(json_object_get(attempt, name));
}

static void show_grade(const json_t *attempt, bool is_accepted)
{
    Message message = message_to(STDOUT_FILENO);
    add_first_failure(&message, json_object_get(attempt, "cases"));
    message_add_styled(&message, is_accepted ? STYLE_GOOD : STYLE_BAD, "%s",
                       text_member(attempt, "verdict"));
    if (json_object_get(attempt, "passed"))
        message_add(&message, ": %.0f of %.0f passed, score %.6g of %.6g",
                    number_in(attempt, "passed"), number_in(attempt, "total"),
                    number_in(attempt, "score"), number_in(attempt, "max_score"));
    if (!json_object_get(attempt, "feedback"))
        message_add(&message, ", %.0f steps", number_in(attempt, "steps"));
    message_end_line(&message);
    add_detail(&message, "", text_member(attempt, "message"));
    message_send(&message);
}

static int submit(Remote *remote, const Program *program, const Options *options)
{
    Buffer answer = {0};
    json_t *receipt = hand_in(remote, program, options->operands[1], &answer);
    json_int_t id = json_integer_value(json_object_get(receipt, "id"));
    if (receipt && !options->prints_json)
        show_receipt(receipt, id);
    json_t *attempt = receipt ? await_grade(&remote->http, id, &answer) : NULL;
    bool is_accepted = strcmp(text_member(attempt, "verdict"), "accepted") == 0;
    bool is_shown = attempt && (!options->prints_json || print_buffer(&answer));
    if (attempt && !options->prints_json)
        show_grade(attempt, is_accepted);
    json_decref(receipt);
    json_decref(attempt);
    buffer_free(&answer);
    if (!is_shown)
        return EXIT_TROUBLE;
    return is_accepted ? 0 : EXIT_PROGRAM_FAILED;
}

int submit_command(const Options *options)
{
    Program program;
    Remote remote = {0};
    bool is_loaded = program_load(&program, options);
    program.is_graded = true;
    int code =
        is_loaded && remote_open(&remote, class_server(options)) && gather_files(&remote, &program)
            ? submit(&remote, &program, options)
            : EXIT_TROUBLE;
    remote_close(&remote);
    program_free(&program);
    return code;
}
