#include "server/routes/judge0/job.h"
#include "codec/job_fields.h"
#include "server/routes/judge0/files.h"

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
    /* Texts are stored as they came. UTF-8's own mark is left for the language to skip. */
    why->failed |= !decode_wide_input(&submission->texts, &job->source) ||
                   !decode_wide_input(&submission->texts, &job->input);
    buffer_add_text(why, "additional_files ");
    return !why->failed && files_unpack(submission, job, why);
}
