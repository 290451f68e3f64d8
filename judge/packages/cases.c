/* Adds cases and groups to the problem that is being loaded. */
#include "judge/packages/files.h"

#include <inttypes.h>

bool loader_add_case(Loader *loader, Case test, const char *input_path, const char *answer_path)
{
    if (loader_case_count(loader) == MAX_PROBLEM_CASES)
        return loader_fail(loader, answer_path, "a problem may have at most %d cases",
                           MAX_PROBLEM_CASES);
    test.input = bytes_of("");
    test.expects_output = true;
    if (!loader_keep(loader, test.name, &test.name) ||
        (input_path && !read_text(loader, input_path, &test.input)) ||
        !read_text(loader, answer_path, &test.expected_output))
        return false;
    uint64_t room = loader->limits.is_given[LIMIT_OUTPUT_BYTES]
                        ? loader->limits.values[LIMIT_OUTPUT_BYTES]
                        : loader->policy->ceilings.output_bytes;
    if (test.expected_output.size > room)
        return loader_fail(loader, answer_path,
                           "is larger than the %" PRIu64 " bytes that a program may write", room);
    buffer_add(&loader->cases, (Bytes){(const char *)&test, sizeof test});
    return !loader->cases.failed || loader_fail(loader, "", "out of memory");
}

bool loader_add_group(Loader *loader, Group group)
{
    group.first_case = loader_case_count(loader);
    if (!loader_keep(loader, group.name, &group.name))
        return false;
    buffer_add(&loader->groups, (Bytes){(const char *)&group, sizeof group});
    return !loader->groups.failed || loader_fail(loader, "", "out of memory");
}
