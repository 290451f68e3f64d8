#include "judge/packages/checker.h"
#include "judge/packages/files.h"
#include "judge/packages/validator.h"
#include "judge/validators/jeru_checker.h"
#include "judge/validators/native.h"
#include "judge/validators/remarks.h"

#define SAMPLE "data/sample"

static const ValidatorLimits usual_limits = {10000, 1 << 30, 8 << 20};

static uint64_t stated_or(uint64_t stated, uint64_t usual)
{
    return stated ? stated : usual;
}

static bool check_native_can_run(Loader *loader)
{
    const Validator *validator = &loader->problem->validator;
    const char *kind = validator->is_interactive ? "an interactive" : "a";
    const char *own = validator->is_interactive ? "an " INTERACTOR : "a " CHECKER;
    const char *obstacle = !validator->file_count ? ", whose source is not in the package;"
                           : validator->is_interactive && validator->protocol == PROTOCOL_TESTLIB
                               ? " in Polygon's form, " CANNOT_JUDGE ";"
                           : !loader->options.runs_validators ? "; pass --run-validators, or"
                                                              : NULL;
    return !obstacle ||
           loader_fail(loader, validator->asked_in,
                       "asks for %s custom validator%s put %s in the package", kind, obstacle, own);
}

static bool appoint_native(Loader *loader, Checker *checker)
{
    const Problem *problem = loader->problem;
    const Validator *validator = &problem->validator;
    const ValidatorLimits *stated = &validator->own_limits;
    if (!check_native_can_run(loader))
        return false;
    if (checker->scoring == SCORING_FREE)
        checker->scoring = validator->gives_scores ? SCORING_REQUIRED : SCORING_NONE;
    Terms terms = {validator->protocol,
                   validator->is_interactive,
                   checker->scoring != SCORING_NONE,
                   {stated_or(stated->time_ms, usual_limits.time_ms),
                    stated_or(stated->memory_bytes, usual_limits.memory_bytes),
                    stated_or(stated->output_bytes, usual_limits.output_bytes)}};
    Buffer why = {0};
    checker->native = native_build(validator->files, validator->file_count, &terms, &why);
    if (!checker->native)
        loader_fail(loader, validator->asked_in, "its custom validator cannot be built: %.*s",
                    (int)why.size, buffer_bytes(&why).data);
    buffer_free(&why);
    return checker->native;
}

bool appoint_checker(Loader *loader)
{
    Problem *problem = loader->problem;
    const Validator *validator = &problem->validator;
    Checker *checker = &problem->suite.checker;
    if (!validator->asked_in)
        return true;
    if (validator->checker.data && validator->is_interactive)
        return loader_fail(loader, CHECKER,
                           "cannot judge a problem that is interactive; that takes " INTERACTOR);
    checker->is_interactive = validator->is_interactive;
    checker->source = validator->is_interactive ? validator->interactor : validator->checker;
    if (problem->is_scored)
        checker->scoring = problem->is_legacy ? SCORING_FREE : SCORING_BOUNDED;
    if (!checker->source.data)
        return appoint_native(loader, checker);
    checker->limits =
        checker_limits(loader->options.policy, validator->limits, problem->limits.steps);
    return true;
}

void load_sample_dialogues(Loader *loader)
{
    Problem *problem = loader->problem;
    Listing listing;
    if (!problem->validator.is_interactive || !list_folder(loader, SAMPLE, &listing))
        return;
    Bytes *dialogues = loader_allocate(loader, listing.count + 1, sizeof *dialogues);
    problem->sample_dialogues = dialogues;
    for (size_t i = 0; dialogues && i < listing.count; i++) {
        Bytes text;
        Buffer dialogue = {0};
        if (!bytes_end_with(bytes_of(listing.entries[i].name), ".interaction") ||
            !read_text(loader, path_join(SAMPLE, listing.entries[i].name, "").text, &text))
            continue;
        remarks_read_text(&dialogue, text);
        problem->sample_dialogue_count += loader_keep(loader, buffer_bytes(&dialogue),
                                                      &dialogues[problem->sample_dialogue_count]);
        buffer_free(&dialogue);
    }
}
