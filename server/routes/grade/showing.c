#include "server/routes/grade/showing.h"
#include "server/routes/grade/problem_json.h"

#include <stdlib.h>

enum {
    BYTES_PER_SUMMARY = 400
};

typedef struct Showing Showing;

/* Finds what is asked for, and sets `bytes` and `write`. */
typedef bool (*Chooser)(Showing *showing, Refusal *refusal);

struct Showing {
    Exchange *exchange;
    ProblemFolder *folder;
    Chooser choose;
    LoadListener listener;
    ProblemSet *set;
    bool sees_hidden;
    const Problem *problem;
    const Statement *statement;
    const File *file;
    size_t bytes;
    void (*write)(void *showing);
    Buffer body;
};

static void write_list(void *context)
{
    Showing *showing = context;
    problem_set_add_json(&showing->body, showing->set, showing->sees_hidden);
}

static void write_problem(void *context)
{
    Showing *showing = context;
    problem_add_json(&showing->body, showing->problem, showing->statement);
}

static void write_file(void *context)
{
    Showing *showing = context;
    buffer_add(&showing->body, showing->file->content);
}

static bool choose_list(Showing *showing, Refusal *refusal)
{
    (void)refusal;
    showing->bytes = showing->set ? showing->set->count * BYTES_PER_SUMMARY : 0;
    showing->write = write_list;
    return true;
}

static const Problem *find_problem(const Showing *showing, Refusal *refusal)
{
    return problem_set_find(showing->set, exchange_segment(showing->exchange, "id"),
                            showing->sees_hidden, refusal);
}

static bool choose_statement(Showing *showing, Refusal *refusal)
{
    const Problem *problem = showing->problem = find_problem(showing, refusal);
    const Bytes *language =
        request_parameter(exchange_request(showing->exchange), "statement_language");
    if (!problem)
        return false;
    for (size_t i = 0; !showing->statement && i < problem->statement_count; i++)
        if (!language || bytes_equal_folded(problem->statements[i].language, *language))
            showing->statement = &problem->statements[i];
    showing->bytes = problem_json_size(problem, showing->statement);
    showing->write = write_problem;
    return showing->statement || !language ||
           refuse(refusal, 404, "the problem has no statement in \"%.*s\"", QUOTED(*language));
}

static bool choose_file(Showing *showing, Refusal *refusal)
{
    const Problem *problem = find_problem(showing, refusal);
    const Bytes *name = request_parameter(exchange_request(showing->exchange), "name");
    if (!problem)
        return false;
    if (!name)
        return refuse(refusal, 400, "?name= is required: one of the problem's statement_files");
    for (size_t i = 0; !showing->file && i < problem->statement_file_count; i++)
        if (bytes_equal(problem->statement_files[i].name, *name))
            showing->file = &problem->statement_files[i];
    if (!showing->file)
        return refuse(refusal, 404, "the statement has no file \"%.*s\"", QUOTED(*name));
    showing->bytes = showing->file->content.size;
    showing->write = write_file;
    return true;
}

static void discard(void *context)
{
    Showing *showing = context;
    problem_folder_stop_listening(&showing->listener);
    problem_set_release(showing->set);
    buffer_free(&showing->body);
    free(showing);
}

static void send_body(void *context)
{
    Showing *showing = context;
    /* An SVG that is opened by itself must not run scripts in our origin. */
    if (showing->file)
        exchange_add_header(showing->exchange, "Content-Security-Policy",
                            "default-src 'none'; style-src 'unsafe-inline'; sandbox");
    exchange_respond(showing->exchange, 200,
                     showing->file ? statement_file_type(showing->file->name) : JSON_TYPE,
                     &showing->body);
    discard(showing);
}

static void answer(void *context)
{
    Showing *showing = context;
    problem_folder_stop_listening(&showing->listener);
    showing->set = problem_set_hold(showing->folder->set);
    Refusal refusal;
    if (showing->choose(showing, &refusal)) {
        exchange_work(showing->exchange,
                      (ExchangeWork){showing->bytes, showing, showing->write, send_body, discard});
    } else {
        exchange_refuse(showing->exchange, &refusal);
        discard(showing);
    }
}

static void show(Exchange *exchange, ProblemFolder *folder, Chooser choose)
{
    Refusal refusal;
    Showing *showing = malloc(sizeof *showing);
    if (!showing) {
        refuse_for_memory(&refusal);
        exchange_refuse(exchange, &refusal);
        return;
    }
    *showing =
        (Showing){exchange, folder, choose, .listener = {.on_load = answer, .context = showing},
                  .sees_hidden = exchange_is_admin(exchange)};
    if (!problem_folder_is_awaited(folder)) {
        answer(showing);
    } else if (problem_folder_await(folder, &showing->listener, &refusal)) {
        exchange_defer(exchange, discard, showing);
    } else {
        exchange_refuse(exchange, &refusal);
        discard(showing);
    }
}

void show_problem_list(Exchange *exchange, ProblemFolder *folder)
{
    show(exchange, folder, choose_list);
}

void show_problem(Exchange *exchange, ProblemFolder *folder)
{
    show(exchange, folder, choose_statement);
}

void show_statement_file(Exchange *exchange, ProblemFolder *folder)
{
    show(exchange, folder, choose_file);
}
