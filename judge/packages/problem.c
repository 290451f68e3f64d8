/* Loads a problem by calling on each part of the loader in turn. */
#include "interp/catalog.h"
#include "judge/packages/checker.h"
#include "judge/packages/domjudge.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/limits.h"
#include "judge/packages/parts.h"
#include "judge/packages/statement.h"
#include "judge/packages/validator.h"
#include "judge/score.h"
#include "judge/validators/native.h"

#include <inttypes.h>
#include <stdlib.h>

static bool complete_suite(Loader *loader)
{
    Suite *suite = &loader->problem->suite;
    settle_limits(loader);
    suite->case_count = loader_case_count(loader);
    suite->group_count = loader_group_count(loader);
    suite->cases = loader_case(loader, 0);
    suite->groups = loader_group(loader, 0);
    loader->cases = loader->groups = (Buffer){0};
    Tally *tallies = loader_allocate(loader, suite->group_count, sizeof *tallies);
    if (!tallies)
        return false;
    tallies_add_perfect(tallies, suite);
    loader->problem->max_score = tally_score(tallies, suite->groups);
    return true;
}

static bool load_cases(Loader *loader, const Listing *top)
{
    if (!loader->is_package)
        return load_domjudge_settings(loader) && load_plain_cases(loader);
    bool has_data = path_exists(loader, "data/secret") || path_exists(loader, "data/sample");
    if (!has_data && path_exists(loader, POLYGON_MANIFEST)) {
        if (find_yaml(top, "problem"))
            loader_warn(loader, find_yaml(top, "problem"),
                        "is ignored, as " POLYGON_MANIFEST " holds");
        return load_polygon(loader);
    }
    return load_manifest(loader, top) && (has_data ? load_data(loader) : load_plain_cases(loader));
}

static bool load_parts(Loader *loader, Bytes name)
{
    Listing top;
    if (!loader_keep(loader, name, &loader->problem->suite.name) ||
        !list_folder(loader, "", &top) || !load_own_settings(loader, &top) ||
        !load_jeru_validator(loader) || !load_cases(loader, &top))
        return false;
    loader->is_lenient = true;
    load_statements(loader);
    load_sample_dialogues(loader);
    if (loader->options.reads_solutions)
        load_solutions(loader);
    loader->is_lenient = false;
    return complete_suite(loader) && appoint_checker(loader);
}

static void loader_free(Loader *loader)
{
    view_close(&loader->view);
    decoder_free(&loader->scratch);
    json_decref(loader->texts);
    json_decref(loader->constants);
    json_decref(loader->titles);
    buffer_free(&loader->held_texts);
    buffer_free(&loader->cases);
    buffer_free(&loader->groups);
    buffer_free(&loader->statements);
    buffer_free(&loader->statement_files);
}

bool problem_load(Problem *problem, const Location *location, LoadOptions options, Buffer *why)
{
    *problem = (Problem){.languages = (1U << LANGUAGE_COUNT) - 1, .is_legacy = true};
    Loader loader = {.problem = problem,
                     .options = options,
                     .folder = path_join(location->path, location->inside, ""),
                     .why = why,
                     .texts = json_object(),
                     .titles = json_object(),
                     .is_package = location->is_package};
    Buffer cause = {0};
    bool good = view_open(&loader.view, location->path, location->inside, &cause) ||
                loader_fail(&loader, "", "%.*s", (int)cause.size, buffer_bytes(&cause).data);
    loader.view.lets_links_out = options.is_lax_with_plain_cases && !location->is_package;
    good = good && load_parts(&loader, location->name);
    buffer_free(&cause);
    loader_free(&loader);
    if (!good)
        problem_free(problem);
    return good;
}

void problem_free(Problem *problem)
{
    native_release(problem->suite.checker.native);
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
