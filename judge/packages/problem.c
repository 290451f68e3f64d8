/* Loads a problem by calling on each part of the loader in turn. */
#include "interp/catalog.h"
#include "judge/packages/files.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Where no output limit is stated, a right answer must fit with room to spare. */
static void settle_limits(Loader *loader)
{
    uint64_t room = loader->policy->defaults.output_bytes;
    for (size_t i = 0; i < loader_case_count(loader); i++)
        if (room < 2 * loader_case(loader, i)->expected_output.size)
            room = 2 * loader_case(loader, i)->expected_output.size;
    if (!loader->limits.is_given[LIMIT_OUTPUT_BYTES])
        limit_choose(&loader->limits, LIMIT_OUTPUT_BYTES, room);
    loader->problem->limits = limits_settle(loader->policy, &loader->limits);
    for (size_t i = 0; i < loader_case_count(loader); i++)
        loader_case(loader, i)->limits = loader->problem->limits;
}

static bool complete_suite(Loader *loader)
{
    Suite *suite = &loader->problem->suite;
    settle_limits(loader);
    suite->case_count = loader_case_count(loader);
    suite->group_count = loader_group_count(loader);
    suite->cases = loader_case(loader, 0);
    suite->groups = loader_group(loader, 0);
    loader->cases = loader->groups = (Buffer){0};
    return true;
}

/* A link to a package names the problem, but "." cannot. */
static bool name_problem(Loader *loader)
{
    Bytes path = bytes_of(loader->folder);
    while (bytes_end_with(path, "/"))
        path.size--;
    if (bytes_end_with(path, "."))
        path = bytes_of(loader->real_folder);
    const char *slash = memrchr(path.data, '/', path.size);
    Bytes name = slash ? bytes_from(path, (size_t)(slash - path.data) + 1) : path;
    Problem *problem = loader->problem;
    return loader_keep(loader, name, &problem->suite.name) &&
           loader_keep(loader, name, &problem->title);
}

static bool load_parts(Loader *loader)
{
    if (!loader->is_package)
        return load_plain_cases(loader);
    /* A name in the manifest replaces one from the statement. */
    return check_links(loader) && load_statement(loader) && load_manifest(loader) &&
           load_data(loader);
}

static bool load(Loader *loader)
{
    *loader->problem = (Problem){.languages = (1U << LANGUAGE_COUNT) - 1};
    loader->real_folder = realpath(loader->folder, NULL);
    bool good = loader->real_folder
                    ? name_problem(loader) && load_parts(loader) && complete_suite(loader)
                    : loader_fail(loader, "", "%s", strerror(errno));
    free(loader->real_folder);
    decoder_free(&loader->scratch);
    buffer_free(&loader->cases);
    buffer_free(&loader->groups);
    if (!good)
        problem_free(loader->problem);
    return good;
}

bool problem_load_package(Problem *problem, const char *folder, const LimitPolicy *policy,
                          Buffer *why)
{
    return load(&(Loader){problem, policy, folder, .why = why, .is_package = true});
}

bool problem_load_folder(Problem *problem, const char *folder, const LimitPolicy *policy,
                         Buffer *why)
{
    return load(&(Loader){problem, policy, folder, .why = why});
}

bool is_package(const char *folder)
{
    struct stat status;
    return lstat(path_join(folder, "problem.yaml", "").text, &status) == 0;
}

void problem_free(Problem *problem)
{
    free(problem->suite.cases);
    free(problem->suite.groups);
    buffer_free(&problem->warnings);
    decoder_free(&problem->memory);
    *problem = (Problem){0};
}

bool problem_admits(const Problem *problem, const Job *program, Decoder *decoder)
{
    if (!(problem->languages & 1U << language_index(program->language)))
        return refuse_field(decoder, (Field){.name = "language"},
                            "is %s, which this problem does not allow", program->language->key);
    size_t size = program->source.size;
    for (size_t i = 0; i < program->file_count; i++)
        size += program->files[i].content.size;
    if (problem->max_source_bytes && size > problem->max_source_bytes)
        return refuse_field(decoder, (Field){.name = "source"},
                            "is %zu bytes with its files, and this problem allows %" PRIu64, size,
                            problem->max_source_bytes);
    return true;
}
