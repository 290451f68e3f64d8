/* What passes between the interpreter and its host: streamed input, time, and sessions. */
#include "tests/interp/harness.h"
#include "tests/interp/programs.h"
#include "tests/interp/suites.h"

typedef struct {
    Buffer output; /* first, so that collecting_host's functions can use it */
    Bytes input;
    int reads;
} Stream;

static size_t read_one_byte(void *context, char *into, size_t room)
{
    Stream *stream = context;
    stream->reads++;
    if (stream->input.size == 0 || room == 0)
        return 0;
    *into = stream->input.data[0];
    stream->input = bytes_from(stream->input, 1);
    return 1;
}

static Machine *open_streaming(const Job *job, Stream *stream)
{
    Host host = collecting_host(&stream->output);
    host.read = read_one_byte;
    return machine_open(job, &host);
}

START_TEST(input_that_trickles_in_reads_like_input_given_whole)
{
    int reading_programs = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        Buffer program = random_program(languages[_i], seed);
        Job job = sample_job(languages[_i], buffer_bytes(&program));
        job.limits.steps = 2000;
        Run whole = run_job(&job, (Probes){0});

        Stream stream = {.input = job.input};
        job.input.size = 0;
        Machine *machine = open_streaming(&job, &stream);
        const Outcome *outcome = machine_run(machine);
        Bytes stack = buffer_bytes(&outcome->stack_json);
        REQUIRE(outcome->status == whole.status && outcome->steps == whole.steps &&
                    memmem(whole.summary.data, whole.summary.size, stack.data, stack.size) &&
                    bytes_equal(buffer_bytes(&stream.output), buffer_bytes(&whole.output)),
                "%.3000s", program.data);
        reading_programs += stream.reads > 0;
        machine_close(machine);
        buffer_free(&stream.output);
        run_free(&whole);
        buffer_free(&program);
    }
    ck_assert_int_gt(reading_programs, 0);
}
END_TEST

START_TEST(a_read_waits_for_no_more_than_its_line)
{
    Job job = sample_job(&jeru_language, bytes_of("read"));
    job.input.size = 0;
    Stream stream = {.input = bytes_of("12 \nlater\n")};
    Machine *machine = open_streaming(&job, &stream);
    ck_assert(bytes_are(buffer_bytes(&machine_run(machine)->stack_json), "[12]"));
    ck_assert(bytes_are(stream.input, "later\n"));
    machine_close(machine);
}
END_TEST

static bool is_late(void *context)
{
    (void)context;
    return true;
}

START_TEST(a_late_run_stops_with_its_output_and_stack)
{
    Job job = sample_job(&jeru_language, bytes_of("\"so far\" print [ 1 ] while"));
    job.limits.steps = UINT64_C(1) << 40;
    Buffer output = {0};
    Host host = collecting_host(&output);
    host.out_of_time = is_late;
    Machine *machine = machine_open(&job, &host);
    const Outcome *outcome = machine_run(machine);
    ck_assert_int_eq(outcome->status, STATUS_TIME_LIMIT);
    ck_assert(bytes_are(buffer_bytes(&outcome->stack_json), "[\"so far\"]"));
    ck_assert(bytes_are(buffer_bytes(&output), "so far"));
    machine_close(machine);
    buffer_free(&output);
}
END_TEST

START_TEST(slow_powers_bring_the_clock_sooner)
{
    Job job = sample_job(&stalch_language, bytes_of("{ 1.0000000000000002 1.5 ** ~ } 9999 * ()"));
    job.limits.steps = UINT64_C(1) << 40;
    Machine *machine = machine_open(&job, &(Host){.out_of_time = is_late});
    const Outcome *outcome = machine_run(machine);
    ck_assert_int_eq(outcome->status, STATUS_TIME_LIMIT);
    ck_assert_uint_lt(outcome->steps, 4000);
    machine_close(machine);
}
END_TEST

START_TEST(a_session_keeps_its_words_and_stack_through_errors)
{
    static const struct {
        const char *source, *stack;
        Status status;
        uint32_t line, incomplete;
    } lines[] = {
        {"[ 1", "[]", STATUS_SYNTAX_ERROR, 1, 1},
        {"[ 1 + ] word next 0", "[0]", STATUS_OK, 0, 0},
        {"[ next copy 500 < ] while", "[500]", STATUS_OK, 0, 0},
        {"] 5", "[500]", STATUS_SYNTAX_ERROR, 3, 0},
        {"\"a\" next", "[500,\"a\",1]", STATUS_RUNTIME_ERROR, 1, 0},
        {"pop pop [ 1 ] while", "[500]", STATUS_STEP_LIMIT, 4, 0},
        {"[ 2 + ] word next next", "[502]", STATUS_OK, 0, 0},
        {"missing", "[502]", STATUS_RUNTIME_ERROR, 6, 0},
    };
    Job job = sample_job(&jeru_language, bytes_of(""));
    Machine *machine = machine_open(&job, &(Host){0});
    ck_assert_int_eq(machine_run(machine)->status, STATUS_OK);
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        const Outcome *outcome = machine_continue(machine, bytes_of(lines[i].source));
        ck_assert_int_eq(outcome->status, lines[i].status);
        ck_assert_int_eq(outcome->error.line, lines[i].line);
        ck_assert_int_eq(outcome->error.incomplete, lines[i].incomplete);
        ck_assert_msg(bytes_are(buffer_bytes(&outcome->stack_json), lines[i].stack), "after %s",
                      lines[i].source);
    }
    ck_assert_uint_eq(machine_release_all(machine), 0);
}
END_TEST

static void continue_both_ways(Machine *machines[static 2], Bytes entry)
{
    const Outcome *plain = machine_continue(machines[0], entry);
    const Outcome *fast = machine_continue(machines[1], entry);
    REQUIRE(plain->status == fast->status && plain->steps == fast->steps &&
                plain->memory_bytes == fast->memory_bytes &&
                strcmp(plain->error.message, fast->error.message) == 0 &&
                bytes_equal(buffer_bytes(&plain->stack_json), buffer_bytes(&fast->stack_json)),
            "%.*s", (int)entry.size, entry.data);
}

/* Most entries end in an error or at a limit, and leave blocks and half-run loops behind. */
START_TEST(a_session_with_the_library_is_the_same_with_the_optimiser)
{
    static const char *const between[] = {"exec",     "word f",  "3 times",
                                          "( n xs )", "[ 1 } ]", "[ exec ] word for",
                                          "0 3 for",  "n m v",   "[ n ] 1 ( n ) pop pop if"};
    for (uint64_t seed = 0, state = 1; seed < 300; seed++) {
        Job job = sample_job(&jeru_language, bytes_of("use std"));
        Buffer output = {0};
        Host host = collecting_host(&output);
        job.limits.steps = 100 + next_random(&state) % 3000;
        Machine *machines[] = {machine_open(&job, &host), machine_open(&job, &host)};
        machines[0]->probes.one_step_at_a_time = machines[1]->probes.optimise_at_once = true;
        ck_assert(machine_run(machines[0])->status == STATUS_OK &&
                  machine_run(machines[1])->status == STATUS_OK);
        for (uint64_t entry = 0; entry < 4; entry++) {
            Buffer program = random_program(&jeru_language, 3 * (4 * seed + entry) + 1);
            continue_both_ways(machines, bytes_from(buffer_bytes(&program), strlen("use std")));
            continue_both_ways(
                machines,
                bytes_of(between[next_random(&state) % (sizeof between / sizeof *between)]));
            buffer_free(&program);
        }
        ck_assert_uint_eq(machine_release_all(machines[0]) + machine_release_all(machines[1]), 0);
        buffer_free(&output);
    }
}
END_TEST

TCase *host_tests(void)
{
    TCase *tests = tcase_create("host");
    tcase_add_loop_test(tests, input_that_trickles_in_reads_like_input_given_whole, 0,
                        LANGUAGE_COUNT);
    tcase_add_test(tests, a_read_waits_for_no_more_than_its_line);
    tcase_add_test(tests, a_late_run_stops_with_its_output_and_stack);
    tcase_add_test(tests, slow_powers_bring_the_clock_sooner);
    tcase_add_test(tests, a_session_keeps_its_words_and_stack_through_errors);
    tcase_add_test(tests, a_session_with_the_library_is_the_same_with_the_optimiser);
    return tests;
}
