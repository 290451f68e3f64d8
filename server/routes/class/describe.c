/* GET /me and GET /problems/{id}/case, which need no store. */
#include "codec/job_json.h"
#include "codec/result_json.h"
#include "server/routes/class/attempt_json.h"
#include "server/routes/class/inquiry.h"

#include <inttypes.h>

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

void handle_me(Exchange *exchange, void *state)
{
    const Class *class = state;
    Inquiry *inquiry = inquiry_open(exchange, state, false, (const char *[]){NULL});
    if (!inquiry)
        return;
    buffer_format(&inquiry->body,
                  "{\"teacher\":%s,\"tokens\":%s,\"leaderboard\":%s,\"max_attempts\":%" PRIu64,
                  truth(inquiry->viewer.is_teacher),
                  truth(class->server->runtime.settings.token_file),
                  truth(class->shows_leaderboard), class->max_attempts);
    add_text_member(&inquiry->body, "user", inquiry->viewer.name);
    add_time_member(&inquiry->body, "now", time_now());
    buffer_add_text(&inquiry->body, "}\n");
    inquiry_respond(inquiry);
}

static void write_case(void *context)
{
    Inquiry *inquiry = context;
    const Case *test = &inquiry->problem->suite.cases[inquiry->id];
    Buffer *body = &inquiry->body;
    buffer_add_text(body, "{\"limits\":");
    limits_add_json(body, &test->limits);
    add_text_member(body, "name", test->name);
    buffer_add_byte(body, ',');
    json_add_output(body, "stdin", test->input);
    buffer_add_byte(body, ',');
    json_add_output(body, "expected_output", test->expected_output);
    if (test->file_count) {
        buffer_add_text(body, ",\"files\":");
        json_add_files(body, test->files, test->file_count);
    }
    buffer_add_text(body, "}\n");
}

static void send_case(void *context)
{
    inquiry_respond(context);
}

static const Case *find_case(Inquiry *inquiry)
{
    const Bytes *name = request_parameter(exchange_request(inquiry->exchange), "name");
    const Suite *suite = &inquiry->problem->suite;
    for (size_t i = 0; name && i < suite->case_count; i++) {
        if (bytes_equal(suite->cases[i].name, *name)) {
            inquiry->id = (int64_t)i;
            return &suite->cases[i];
        }
    }
    if (name)
        refuse(&inquiry->decoder.refusal, 404, "the problem has no case \"%.*s\"", QUOTED(*name));
    else
        refuse(&inquiry->decoder.refusal, 400, "?name= is required: that of a case in a grade");
    return NULL;
}

static void show_case(Inquiry *inquiry)
{
    const Case *test = inquiry_find_problem(inquiry) ? find_case(inquiry) : NULL;
    if (!test) {
        inquiry_refuse(inquiry);
        return;
    }
    size_t size = test->input.size + test->expected_output.size;
    for (size_t i = 0; i < test->file_count; i++)
        size += test->files[i].content.size;
    exchange_work(inquiry->exchange,
                  (ExchangeWork){size, inquiry, write_case, send_case, inquiry_leave});
}

void handle_case(Exchange *exchange, void *state)
{
    Inquiry *inquiry = inquiry_open(exchange, state, true, (const char *[]){"name", NULL});
    if (inquiry)
        inquiry_begin(inquiry, true, show_case);
}
