#include "cli/remote/remote.h"
#include "cli/remote/answer.h"
#include "cli/show/message.h"
#include "cli/source.h"
#include "codec/job_json.h"
#include "interp/catalog.h"

#include <inttypes.h>

enum {
    MAX_UPLOADS = 100
};

bool remote_open(Remote *remote, const char *server)
{
    *remote = (Remote){0};
    return http_open(&remote->http, server);
}

void remote_close(Remote *remote)
{
    http_close(&remote->http);
    buffer_free(&remote->files);
}

static void add_request(Buffer *into, const Remote *remote, const Job *job,
                        const LimitChoice *limits)
{
    buffer_format(into, "{\"language\":\"%s\",\"seed\":%" PRIu64 ",", job->language->key,
                  job->seed);
    json_add_bytes_member(into, bytes_of("source"), job->source);
    buffer_add_byte(into, ',');
    json_add_bytes_member(into, bytes_of("stdin"),
                          remote->talk ? buffer_bytes(&remote->talk->input) : job->input);
    buffer_add_text(into, ",\"files\":{");
    buffer_add(into, buffer_bytes(&remote->files));
    buffer_add_text(into, "},\"limits\":{");
    const char *separator = "";
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++) {
        if (!limits->is_given[limit])
            continue;
        buffer_format(into, "%s\"%s\":%" PRIu64, separator, limit_names[limit],
                      limits->values[limit]);
        separator = ",";
    }
    buffer_add_text(into, "}}");
}

static bool post(Remote *remote, Bytes request, const LimitChoice *limits, Result *result)
{
    Buffer answer = {0};
    LimitPolicy policy = local_limit_policy();
    bool has_run =
        http_ask(&remote->http, "/run", request, limits_settle(&policy, limits).time_ms, &answer);
    if (has_run && !result_from_json(buffer_bytes(&answer), result))
        has_run = complain("the answer of %s is not that of a jerud", remote->http.server);
    buffer_free(&answer);
    return has_run;
}

static bool talk(Remote *remote, const Buffer *request, Result *result)
{
    TalkEnd end = talk_run(remote->talk, &remote->http, request, result);
    if (end == TALK_UNAVAILABLE && (remote->talk->shown.size || remote->talk->input.size))
        return complain("%s cannot go on with the live run", remote->http.server);
    remote->cannot_talk = end == TALK_UNAVAILABLE;
    return end == TALK_DONE;
}

static bool run_once(Remote *remote, const Job *job, const LimitChoice *limits, Result *result)
{
    Buffer request = {0};
    add_request(&request, remote, job, limits);
    bool has_run = request.failed || remote->files.failed ? complain("out of memory")
                   : remote->talk                         ? talk(remote, &request, result)
                                  : post(remote, buffer_bytes(&request), limits, result);
    buffer_free(&request);
    return has_run;
}

static void add_file(Remote *remote, File file)
{
    buffer_add_text(&remote->files, remote->files.size ? "," : "");
    json_add_bytes_member(&remote->files, file.name, file.content);
}

static void begin_files(Remote *remote, const Job *job)
{
    if (remote->has_job_files || job->file_count)
        remote->files.size = remote->upload_count = 0;
    remote->has_job_files = job->file_count > 0;
    for (size_t i = 0; i < job->file_count; i++)
        add_file(remote, job->files[i]);
}

bool remote_run(Remote *remote, Program *program, const Job *job, const LimitChoice *limits,
                Result *result)
{
    begin_files(remote, job);
    while (run_once(remote, job, limits, result)) {
        const char *name = result->outcome.error.missing_file;
        Bytes content;
        if (!name[0] || !source_may_read_files(job->source, job->language) ||
            !program_find_file(program, bytes_of(name), &content))
            return true;
        if (remote->upload_count++ == MAX_UPLOADS)
            return complain("the program needs more than %d files, the most that --server sends",
                            MAX_UPLOADS);
        add_file(remote, (File){bytes_of(name), content});
        result_free(result);
    }
    return false;
}
