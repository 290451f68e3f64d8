#include "server/routes/grade/statements.h"
#include "server/routes/grade/problem_json.h"

static bool choose_statement(const Problem *problem, const Bytes *language,
                             const Statement **statement, Refusal *refusal)
{
    *statement = NULL;
    for (size_t i = 0; !*statement && i < problem->statement_count; i++)
        if (!language || bytes_equal_folded(problem->statements[i].language, *language))
            *statement = &problem->statements[i];
    return *statement || !language ||
           refuse(refusal, 404, "the problem has no statement in \"%.*s\"", QUOTED(*language));
}

void respond_with_problem(Exchange *exchange, const ProblemSet *set)
{
    Refusal refusal;
    const Problem *problem = problem_set_find(set, exchange_segment(exchange, "id"), &refusal);
    const Bytes *language = request_parameter(exchange_request(exchange), "statement_language");
    const Statement *statement;
    if (!problem || !choose_statement(problem, language, &statement, &refusal)) {
        exchange_refuse(exchange, &refusal);
        return;
    }
    Buffer body = {0};
    problem_add_json(&body, problem, statement);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static const File *find_file(const Problem *problem, const Bytes *name, Refusal *refusal)
{
    for (size_t i = 0; name && i < problem->statement_file_count; i++)
        if (bytes_equal(problem->statement_files[i].name, *name))
            return &problem->statement_files[i];
    if (name)
        refuse(refusal, 404, "the statement has no file \"%.*s\"", QUOTED(*name));
    else
        refuse(refusal, 400, "?name= is required: one of the problem's statement_files");
    return NULL;
}

void respond_with_statement_file(Exchange *exchange, const ProblemSet *set)
{
    Refusal refusal;
    const Problem *problem = problem_set_find(set, exchange_segment(exchange, "id"), &refusal);
    const Bytes *name = request_parameter(exchange_request(exchange), "name");
    const File *file = problem ? find_file(problem, name, &refusal) : NULL;
    if (!file) {
        exchange_refuse(exchange, &refusal);
        return;
    }
    /* An SVG that is opened by itself must not run scripts in our origin. */
    exchange_add_header(exchange, "Content-Security-Policy",
                        "default-src 'none'; style-src 'unsafe-inline'; sandbox");
    Buffer body = {0};
    buffer_add(&body, file->content);
    exchange_respond(exchange, 200, statement_file_type(file->name), &body);
}
