/* Makes each allocation fail in turn. The linker sends malloc and realloc here. */
#include "tests/interp/harness.h"
#include "tests/interp/programs.h"
#include "tests/interp/suites.h"

enum {
    PROGRAMS = 60,
    DEEP = 100000
};

/* The allocation that brings this to 0 fails. */
static long countdown = -1;

/* NOLINTBEGIN(bugprone-reserved-identifier): these are the linker's names */
void *__real_malloc(size_t size);
void *__real_realloc(void *block, size_t size);

void *__wrap_malloc(size_t size)
{
    return countdown > 0 && --countdown == 0 ? NULL : __real_malloc(size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return countdown > 0 && --countdown == 0 ? NULL : __real_realloc(block, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void ignore_output(void *context, Bytes output)
{
    (void)context, (void)output;
}

static void ignore_clearing(void *context)
{
    (void)context;
}

/* False if the run made fewer allocations than that. */
static bool survives_failure(const Job *job, long allocation)
{
    countdown = allocation;
    Machine *machine = machine_open(job, &(Host){.write = ignore_output, .clear = ignore_clearing});
    Status status = STATUS_MEMORY_LIMIT;
    size_t leaked = 0;
    if (machine) {
        machine->probes.optimise_at_once = true;
        status = machine_run(machine)->status;
        leaked = machine_release_all(machine);
    }
    bool failed = countdown == 0;
    countdown = -1;
    REQUIRE(!failed || status == STATUS_MEMORY_LIMIT, "%.3000s\nallocation %ld gave %s",
            job->source.data, allocation, status_name(status));
    REQUIRE(leaked == 0, "%.3000s\nallocation %ld leaked", job->source.data, allocation);
    return failed;
}

START_TEST(each_failed_allocation_ends_in_memory_limit)
{
    const Datum initial[] = {
        {DATUM_INTEGER, .integer = 5},
        {DATUM_BIGINT, .text = bytes_of("-123456789012345678901234567890")},
        {DATUM_STRING, .text = bytes_of("text")},
        {DATUM_NAME, .text = bytes_of("name")},
        {DATUM_DICT, .integer = 1},
        {DATUM_STRING, .text = bytes_of("key")},
        {DATUM_LIST, .integer = 1},
        {DATUM_LIST, .integer = 0},
    };
    long failures = 0;
    for (uint64_t seed = 0; seed < PROGRAMS * program_weight(languages[_i]); seed++) {
        Buffer program = random_program(languages[_i], seed);
        Job job = sample_job(languages[_i], buffer_bytes(&program));
        job.limits.steps = 400;
        job.stack = &initial[seed % 5];
        if (languages[_i]->datum_kinds >> job.stack->kind & 1)
            job.stack_size = job.stack->kind == DATUM_DICT ? 4 : 1;
        for (long allocation = 1; survives_failure(&job, allocation); allocation++)
            failures++;
        buffer_free(&program);
    }
    ck_assert_int_gt(failures, 3L * PROGRAMS);
}
END_TEST

static const struct {
    const Language *language;
    const char *open, *middle, *close;
} nestings[] = {
    {&jeru_language, "[ ", "7", " ] exec"},
    {&stalch_language, "{", "7", "}()"},
};

START_TEST(deep_nesting_is_parsed_run_and_freed)
{
    Buffer program = {0};
    for (int i = 0; i < DEEP; i++)
        buffer_add_text(&program, nestings[_i].open);
    buffer_add_text(&program, nestings[_i].middle);
    for (int i = 0; i < DEEP; i++)
        buffer_add_text(&program, nestings[_i].close);
    Job job = sample_job(nestings[_i].language, buffer_bytes(&program));
    job.limits.steps = 2 * DEEP + 1;
    job.limits.memory_bytes = 64 << 20;
    Run run = run_job(&job, (Probes){0});
    ck_assert_msg(run.status == STATUS_OK && strstr(run.summary.data, " [7] "), "%s",
                  run.summary.data);
    ck_assert_uint_eq(run.leaked, 0);
    run_free(&run);
    buffer_free(&program);
}
END_TEST

TCase *allocation_tests(void)
{
    TCase *tests = tcase_create("allocation");
    tcase_add_loop_test(tests, each_failed_allocation_ends_in_memory_limit, 0, LANGUAGE_COUNT);
    tcase_add_loop_test(tests, deep_nesting_is_parsed_run_and_freed, 0, 2);
    return tests;
}
