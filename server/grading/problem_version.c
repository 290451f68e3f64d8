#include "server/grading/problem_version.h"
#include "interp/catalog.h"

#include <gnutls/crypto.h>
#include <stdio.h>

/* Each text is hashed by itself, so that no two lists of them run together alike. */
typedef struct {
    unsigned char so_far[32], next[32];
} Chain;

static void add_text(Chain *chain, Bytes text)
{
    gnutls_hash_fast(GNUTLS_DIG_SHA256, text.size ? text.data : "", text.size, chain->next);
    Chain both = *chain;
    gnutls_hash_fast(GNUTLS_DIG_SHA256, &both, sizeof both, chain->so_far);
}

static void add_number(Chain *chain, double number)
{
    char text[32];
    snprintf(text, sizeof text, "%.17g", number);
    add_text(chain, bytes_of(text));
}

static void add_numbers(Chain *chain, const double *numbers, size_t count)
{
    while (count--)
        add_number(chain, *numbers++);
}

#define ADD_NUMBERS(chain, ...) \
    add_numbers(chain, (double[]){__VA_ARGS__}, sizeof(double[]){__VA_ARGS__} / sizeof(double))

static void add_files(Chain *chain, const File *files, size_t count)
{
    add_number(chain, (double)count);
    for (size_t i = 0; i < count; i++) {
        add_text(chain, files[i].name);
        add_text(chain, files[i].content);
    }
}

static void add_case(Chain *chain, const Case *test)
{
    const Comparison *how = &test->comparison;
    add_text(chain, test->name);
    add_text(chain, test->input);
    add_text(chain, test->expected_output);
    add_files(chain, test->files, test->file_count);
    ADD_NUMBERS(chain, how->mode, how->is_case_sensitive, how->is_space_sensitive,
                how->has_absolute, how->absolute, how->has_relative, how->relative, test->points,
                test->points_if_failed, (double)test->group, (double)test->validator_arg_count);
    for (size_t i = 0; i < test->validator_arg_count; i++)
        add_text(chain, test->validator_args[i]);
}

static void add_group(Chain *chain, const Group *group)
{
    ADD_NUMBERS(chain, (double)group->parent, group->aggregation, group->worth, group->pass_rule,
                group->stops_on_failure, group->is_ignored, (double)group->required_count);
    for (size_t i = 0; i < group->required_count; i++)
        add_number(chain, (double)group->required[i]);
}

static void add_rules(Chain *chain, const Problem *problem)
{
    const Validator *validator = &problem->validator;
    /* The time limit is left out: it is a backstop, which each host sets for its own speed. */
    ADD_NUMBERS(chain, (double)problem->limits.steps, (double)problem->limits.memory_bytes,
                (double)problem->limits.output_bytes, (double)problem->max_source_bytes,
                problem->is_scored, validator->is_interactive, validator->gives_scores,
                validator->protocol);
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        if (!(problem->languages & 1U << i))
            add_text(chain, bytes_of(languages[i]->key));
    const Limits *own = &problem->suite.checker.limits;
    ADD_NUMBERS(chain, (double)own->steps, (double)own->memory_bytes, (double)own->output_bytes);
    add_text(chain, validator->checker);
    add_text(chain, validator->interactor);
    add_files(chain, validator->files, validator->file_count);
}

void problem_stamp_version(Problem *problem)
{
    const Suite *suite = &problem->suite;
    Chain chain = {0};
    add_rules(&chain, problem);
    ADD_NUMBERS(&chain, (double)suite->case_count, (double)suite->group_count);
    for (size_t i = 0; i < suite->case_count; i++)
        add_case(&chain, &suite->cases[i]);
    for (size_t i = 0; i < suite->group_count; i++)
        add_group(&chain, &suite->groups[i]);
    for (size_t i = 0; i < PROBLEM_VERSION_SIZE / 2; i++)
        snprintf(problem->version + 2 * i, 3, "%02x", chain.so_far[i]);
}
