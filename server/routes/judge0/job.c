#include "server/routes/judge0/job.h"
#include "base/utf8.h"
#include "judge/compare.h"
#include "server/routes/judge0/files.h"

/* Texts are stored as they came. UTF-8's own mark is left for the language, which skips it. */
static bool read_by_mark(Submission *submission, Bytes *text)
{
    Buffer plain = {0};
    bool is_wide = !bytes_start_with(*text, UTF8_MARK) && add_marked_text(&plain, *text);
    bool good =
        !plain.failed && (!is_wide || decoder_keep(&submission->texts, buffer_bytes(&plain), text));
    buffer_free(&plain);
    return good;
}

bool job_of_submission(Submission *submission, const LimitPolicy *policy, Job *job, Buffer *why)
{
    /* Our ceilings may be lower than those it was accepted under. No stack is ever shown. */
    LimitChoice choice = {0};
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++)
        limit_choose(&choice, limit,
                     limit == LIMIT_STACK_BYTES ? 0 : limit_get(&submission->limits, limit));
    *job = (Job){.language = submission->language,
                 .source = submission->source,
                 .input = submission->input.data ? submission->input : bytes_of(""),
                 .limits = limits_settle(policy, &choice)};
    if (!job->language) {
        buffer_add_text(why, "this server does not have the language");
        return false;
    }
    why->failed |= !read_by_mark(submission, &job->source);
    buffer_add_text(why, "additional_files ");
    return !why->failed && files_unpack(submission, job, why);
}
