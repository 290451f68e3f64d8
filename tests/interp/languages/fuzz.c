/* A libFuzzer target for the language that the program's name ends in. It runs the input as a
 * program, optimised and one step at a time, and wants the same result and no leak. */
#include "tests/interp/harness.h"

#include <errno.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Language *language = language_named(bytes_of(strrchr(program_invocation_name, '_') + 1));
    Job job = sample_job(language, (Bytes){(const char *)data, size});
    job.limits.steps = 3000;
    Run plain = run_job(&job, (Probes){.one_step_at_a_time = true});
    Run fast = run_job(&job, (Probes){.optimise_at_once = true});
    if (!runs_agree(&plain, &fast) || plain.leaked || fast.leaked || plain.steps > job.limits.steps)
        abort();
    run_free(&plain);
    run_free(&fast);
    return 0;
}
