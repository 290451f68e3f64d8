/* For random programs: optimised runs cannot be told from runs of one step at a time. */
#include "tests/interp/harness.h"
#include "tests/interp/programs.h"
#include "tests/interp/suites.h"

enum {
    SHORT_PROGRAMS = 80,
    CANDIDATES = 2000,
    LARGEST_BUDGET = 450,
    LONG_PROGRAMS = 1500,
    MAX_INSTRUCTIONS = 256
};

/* Returns the run of one step at a time. */
static Run run_both_ways(const Job *job, bool *reached)
{
    Run plain = run_job(job, (Probes){.one_step_at_a_time = true});
    Run fast = run_job(job, (Probes){.optimise_at_once = true, .reached = reached});
    REQUIRE(runs_agree(&plain, &fast), "%.1500s\nplain: %.900s\nfast:  %.900s", job->source.data,
            plain.summary.data, fast.summary.data);
    REQUIRE(plain.leaked == 0 && fast.leaked == 0, "%.3000s\nleaks", job->source.data);
    run_free(&fast);
    return plain;
}

static void check_every_budget(Job job, bool *reached)
{
    Run whole = run_both_ways(&job, NULL);
    for (uint64_t budget = 0; budget <= whole.steps && budget <= LARGEST_BUDGET; budget++) {
        job.limits.steps = budget;
        Run part = run_both_ways(&job, reached);
        Status expected = budget < whole.steps ? STATUS_STEP_LIMIT : whole.status;
        REQUIRE(part.steps == budget && part.status == expected, "%.2000s\nbudget %d: %.900s",
                job.source.data, (int)budget, part.summary.data);
        run_free(&part);
    }
    run_free(&whole);
}

static void require_all_reached(const Language *language, const bool *reached)
{
    Job job = sample_job(language, bytes_of(""));
    Machine *machine = machine_open(&job, &(Host){0});
    const Engine *engine = machine->engine;
    machine_close(machine);
    ck_assert_uint_gt(engine->instruction_count, 0);
#ifdef INTERP_PROBES
    for (size_t i = 0; i < engine->instruction_count; i++)
        ck_assert_msg(reached[i], "no %s program reached %s", language->title,
                      engine->instruction_names[i]);
#else
    (void)reached;
#endif
}

static bool reaches_more(Job job, const bool *reached)
{
    bool now[MAX_INSTRUCTIONS];
    memcpy(now, reached, sizeof now);
    job.limits.steps = LARGEST_BUDGET;
    Run run = run_job(&job, (Probes){.optimise_at_once = true, .reached = now});
    run_free(&run);
    return memcmp(now, reached, sizeof now) != 0;
}

START_TEST(every_budget_gives_the_state_of_single_steps)
{
    bool reached[MAX_INSTRUCTIONS] = {false};
    for (uint64_t seed = 0; seed < CANDIDATES * program_weight(languages[_i]); seed++) {
        Buffer program = random_program(languages[_i], seed);
        Job job = sample_job(languages[_i], buffer_bytes(&program));
        if (seed < SHORT_PROGRAMS || reaches_more(job, reached))
            check_every_budget(job, reached);
        buffer_free(&program);
    }
    require_all_reached(languages[_i], reached);
}
END_TEST

START_TEST(long_runs_meet_each_limit_at_the_same_step)
{
    int statuses[STATUS_COUNT] = {0};
    for (uint64_t seed = 0, state = 1; seed < LONG_PROGRAMS * program_weight(languages[_i]);
         seed++) {
        Buffer program = random_program(languages[_i], CANDIDATES + seed);
        Job job = sample_job(languages[_i], buffer_bytes(&program));
        /* A few run past the end of a slice of fuel. */
        job.limits.steps = next_random(&state) % (seed % 100 ? 20000 : 1500000);
        job.limits.memory_bytes = 1500 + next_random(&state) % (seed % 2 ? 16000 : 200000);
        /* A program with the library is larger. */
        job.limits.memory_bytes += bytes_start_with(job.source, "use std") ? 24000 : 0;
        job.limits.output_bytes = next_random(&state) % 2000;
        Run run = run_both_ways(&job, NULL);
        statuses[run.status]++;
        run_free(&run);
        buffer_free(&program);
    }
    ck_assert_int_eq(statuses[STATUS_SYNTAX_ERROR], 0);
    ck_assert_int_gt(statuses[STATUS_RUNTIME_ERROR], 0);
    ck_assert_int_gt(statuses[STATUS_STEP_LIMIT], 0);
    ck_assert_int_gt(statuses[STATUS_MEMORY_LIMIT], 0);
    ck_assert_int_gt(statuses[STATUS_OUTPUT_LIMIT], 0);
}
END_TEST

START_TEST(a_program_larger_than_the_optimiser_can_hold_runs_the_same)
{
    Buffer program = {0};
    buffer_add_text(&program, "0 300 [ swaptop ");
    for (int i = 0; i < 3000; i++)
        buffer_format(&program, "[ %d + ] [ 2 / floor ] copy %d < ifelse ", i, i * 7 % 1000);
    buffer_format(&program, "swaptop 1 - copy ] while");
    Job job = sample_job(&jeru_language, buffer_bytes(&program));
    job.limits = (Limits){.steps = 100000000, .memory_bytes = 1 << 24, .stack_bytes = 100};
    Run run = run_both_ways(&job, NULL);
    ck_assert_int_eq(run.status, STATUS_OK);
    run_free(&run);
    buffer_free(&program);
}
END_TEST

TCase *budget_tests(void)
{
    TCase *tests = tcase_create("budgets");
    tcase_add_loop_test(tests, every_budget_gives_the_state_of_single_steps, 0, LANGUAGE_COUNT);
    tcase_add_loop_test(tests, long_runs_meet_each_limit_at_the_same_step, 0, LANGUAGE_COUNT);
    tcase_add_test(tests, a_program_larger_than_the_optimiser_can_hold_runs_the_same);
    return tests;
}
