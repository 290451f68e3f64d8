/* Live, paired and background jobs, on one core of the real sandbox. */
#include "tests/server/jobs/rig.h"
#include "tests/support/checks.h"

#include <stdlib.h>

#define ENDLESS "[ 1 ] while"
#define COUNT_DOWN "3000000 [ 1 - copy ] while"
/* Holds 6 MiB, which is more than its part of the shared memory. */
#define HOARD "\"xxx\" " TEN_DOUBLINGS TEN_DOUBLINGS "copy + "
#define TEN_DOUBLINGS "copy + copy + copy + copy + copy + copy + copy + copy + copy + copy + "

static Rig rig;

static void assert_holds(const Buffer *buffer, const char *text)
{
    ck_assert_msg(bytes_are(buffer_bytes(buffer), text), "%.*s is not %s", (int)buffer->size,
                  buffer->data, text);
}

static void assert_ended(const Side *side, Status status, const char *stack)
{
    const Outcome *outcome = &side->result.outcome;
    ck_assert_msg(outcome->status == status, "%s: %s", status_name(outcome->status),
                  outcome->error.message);
    assert_holds(&outcome->stack_json, stack);
}

static Side *start(Owner *owner, TaskKind kind, const char *source)
{
    Side *side = owner_init(owner, &rig, kind, job_in("jeru", source));
    owner_submit(owner, 'a');
    return side;
}

/* Lets time pass in which the core is free for whoever may have it. */
static void run_another_to_its_end(void)
{
    Owner owner;
    const Side *side = start(&owner, TASK_PLAIN, COUNT_DOWN);
    RUN_UNTIL(&rig, side->is_done);
    assert_ended(side, STATUS_OK, "[0]");
    owner_free(&owner);
}

static void finish(Owner *owners, size_t count)
{
    for (size_t i = 0; i < count; i++)
        owner_free(&owners[i]);
    rig_close(&rig);
}

START_TEST(a_prompt_comes_before_the_wait_which_takes_no_core_and_no_time)
{
    Owner owner;
    rig_open(&rig);
    Side *side = owner_init(&owner, &rig, TASK_LIVE, job_in("jeru", "\"n? \" print pop read"));
    owner_submit(&owner, 'a');
    RUN_UNTIL(&rig, side->waits);
    assert_holds(&side->output, "n? ");
    ck_assert(live_is_waiting(&side->live));
    ck_assert_uint_eq(queue_load(rig.queue).busy_workers, 0);
    for (int64_t until = clock_now() + 200 * MILLISECOND; clock_now() < until;)
        run_another_to_its_end();
    live_feed(&side->live, bytes_of("42\n"));
    ck_assert(!live_is_waiting(&side->live));
    RUN_UNTIL(&rig, side->is_done);
    assert_ended(side, STATUS_OK, "[42]");
    ck_assert_uint_eq(side->waits, 1);
    ck_assert_uint_lt(side->result.microseconds, 100 * MILLISECOND);
    finish(&owner, 1);
}

static void compare_with_plain(Job job, size_t piece)
{
    Owner owners[2];
    const Side *plain = owner_init(&owners[0], &rig, TASK_PLAIN, job);
    Bytes rest = bytes_from(job.input, piece / 2);
    job.input.size = piece / 2;
    Side *live = owner_init(&owners[1], &rig, TASK_LIVE, job);
    owner_submit(&owners[0], 'a');
    owner_submit(&owners[1], 'a');
    while (rest.size) {
        RUN_UNTIL(&rig, live_is_waiting(&live->live) || live->is_done);
        size_t size = piece < rest.size ? piece : rest.size;
        live_feed(&live->live, bytes_slice(rest, 0, size));
        rest = bytes_from(rest, size);
    }
    live_end_input(&live->live);
    RUN_UNTIL(&rig, live->is_done && plain->is_done);
    const Outcome *wanted = &plain->result.outcome, *got = &live->result.outcome;
    ck_assert_msg(wanted->status == STATUS_OK, "%s", wanted->error.message);
    ck_assert(plain->result.output.size && live->waits);
    ck_assert_int_eq(got->status, wanted->status);
    ck_assert_uint_eq(got->steps, wanted->steps);
    ck_assert(bytes_equal(buffer_bytes(&got->stack_json), buffer_bytes(&wanted->stack_json)));
    ck_assert(bytes_equal(buffer_bytes(&live->output), buffer_bytes(&plain->result.output)));
    owner_free(&owners[0]);
    owner_free(&owners[1]);
}

START_TEST(however_the_input_is_cut_the_run_is_that_of_a_plain_one)
{
    static const char *const programs[][3] = {
        {"jeru", "read print read print read print read print",
         "\xef\xbb\xbf"
         "12\r\n-3.5\nZo\xc3\xab\n7"},
        {"starry", " , , , , . . . .", "\xc3\xa9\xe2\x82\xacx"},
        {"starry", ",,*.", "123456789012345678901234567890\n-42"},
    };
    rig_open(&rig);
    for (size_t i = 0; i < sizeof programs / sizeof *programs; i++) {
        Job job = job_in(programs[i][0], programs[i][1]);
        job.input = bytes_of(programs[i][2]);
        for (size_t piece = 1; piece < 8; piece++)
            compare_with_plain(job, piece);
    }
    Buffer lines = {0};
    for (int i = 60000; i >= 0; i--)
        buffer_format(&lines, "%d\n", i);
    Job job = job_in("jeru", "[ read print ] while");
    job.input = buffer_bytes(&lines);
    compare_with_plain(job, 100001);
    buffer_free(&lines);
    finish(NULL, 0);
}

START_TEST(output_comes_from_a_loop_which_can_be_stopped)
{
    Owner owner;
    rig_open(&rig);
    Side *side = start(&owner, TASK_LIVE, "7 print [ 1 ] while");
    RUN_UNTIL(&rig, side->output.size);
    live_stop(&side->live);
    RUN_UNTIL(&rig, side->is_done);
    const Outcome *outcome = &side->result.outcome;
    ck_assert_int_eq(outcome->status, STATUS_STOPPED);
    ck_assert_uint_gt(outcome->steps, 1000);
    ck_assert_mem_eq(outcome->stack_json.data, "[7", 2);
    ck_assert_str_eq(outcome->error.message, "the program was stopped");
    finish(&owner, 1);
}

START_TEST(a_stop_is_not_taken_for_the_end_of_input)
{
    Owner owners[2];
    rig_open(&rig);
    Side *waiting = start(&owners[0], TASK_LIVE, "1 2 read \"after\" print");
    Side *early = start(&owners[1], TASK_LIVE, "3 read");
    live_stop(&early->live);
    live_feed(&waiting->live, bytes_of("half"));
    RUN_UNTIL(&rig, waiting->waits);
    live_stop(&waiting->live);
    RUN_UNTIL(&rig, waiting->is_done && early->is_done);
    assert_ended(waiting, STATUS_STOPPED, "[1,2]");
    assert_ended(early, STATUS_STOPPED, "[3]");
    assert_holds(&waiting->output, "");
    finish(owners, 2);
}

START_TEST(a_held_run_says_nothing_until_it_is_released)
{
    Owner owner;
    rig_open(&rig);
    Side *side = start(&owner, TASK_LIVE, "500000 [ 1 - \"0123456789\" print pop copy ] while");
    side->holds_on_output = true;
    RUN_UNTIL(&rig, side->output.size);
    run_another_to_its_end();
    ck_assert_uint_le(side->output.size, 65536);
    ck_assert_uint_eq(queue_load(rig.queue).busy_workers, 0);
    side->holds_on_output = false;
    live_hold(&side->live, false);
    RUN_UNTIL(&rig, side->is_done);
    assert_ended(side, STATUS_OK, "[0]");
    ck_assert_uint_eq(side->output.size, 5000000);
    finish(&owner, 1);
}

START_TEST(output_can_be_cleared)
{
    Owner owner;
    rig_open(&rig);
    Side *side = owner_init(&owner, &rig, TASK_LIVE,
                            job_in("stackscript", "push 1 5\nprntnum 1\ninput 1\nclrscr"));
    owner_submit(&owner, 'a');
    RUN_UNTIL(&rig, side->waits);
    ck_assert(side->output.size && !side->clears);
    live_feed(&side->live, bytes_of("5\n"));
    RUN_UNTIL(&rig, side->is_done);
    ck_assert_uint_eq(side->clears, 1);
    assert_holds(&side->output, "");
    finish(&owner, 1);
}

START_TEST(an_owner_may_leave_inside_a_callback)
{
    Owner owner;
    rig_open(&rig);
    owner_init_pair(&owner, &rig, job_in("jeru", "1 print read"), job_in("jeru", "read"));
    owner.sides[0].leaves_on_output = true;
    owner_submit(&owner, 'a');
    RUN_UNTIL(&rig, !queue_load(rig.queue).tasks);
    run_another_to_its_end();
    ck_assert(!owner.sides[0].is_done && !owner.sides[0].waits && !owner.sides[1].is_done);
    finish(NULL, 0);
}

START_TEST(hundreds_may_wait_at_once)
{
    const size_t count = 300;
    Owner *owners = calloc(count, sizeof *owners);
    rig_open(&rig);
    for (size_t i = 0; i < count; i++) {
        owner_init(&owners[i], &rig, TASK_LIVE, job_in("jeru", "read"));
        owner_submit(&owners[i], (char)('b' + i % 3));
    }
    for (size_t i = 0; i < count; i++)
        RUN_UNTIL(&rig, owners[i].sides->waits);
    run_another_to_its_end();
    for (size_t i = 0; i < count; i++)
        live_feed(&owners[i].sides->live, bytes_of("9\n"));
    for (size_t i = 0; i < count; i++) {
        RUN_UNTIL(&rig, owners[i].sides->is_done);
        assert_ended(owners[i].sides, STATUS_OK, "[9]");
    }
    finish(owners, count);
    free(owners);
}

START_TEST(waiting_runs_cannot_take_all_the_memory)
{
    Owner owners[4];
    rig_open(&rig);
    for (size_t i = 0; i < 3; i++) {
        owner_init(&owners[i], &rig, TASK_LIVE, job_in("jeru", HOARD "pop read"));
        owner_submit(&owners[i], (char)('b' + i));
        RUN_UNTIL(&rig, owners[0].sides->waits && queue_load(rig.queue).runs > i &&
                            !queue_load(rig.queue).busy_workers);
    }
    const Side *plain = start(&owners[3], TASK_PLAIN, HOARD "pop");
    RUN_UNTIL(&rig, plain->is_done);
    assert_ended(plain, STATUS_OK, "[]");
    ck_assert(!owners[1].sides->waits && !owners[2].sides->waits);

    live_stop(&owners[2].sides->live);
    RUN_UNTIL(&rig, owners[2].sides->is_done);
    assert_ended(owners[2].sides, STATUS_STOPPED, "");
    live_stop(&owners[0].sides->live);
    RUN_UNTIL(&rig, owners[1].sides->waits);
    finish(owners, 4);
}

START_TEST(pairs_finish_though_seats_and_memory_are_short)
{
    enum {
        LOOPS = 2,
        ALL = 12
    };
    Owner owners[ALL];
    rig_open(&rig);
    for (size_t i = 0; i < LOOPS; i++)
        start(&owners[i], TASK_PLAIN, ENDLESS);
    for (size_t i = LOOPS; i < ALL; i++) {
        owner_init_pair(
            &owners[i], &rig,
            job_in("jeru", HOARD "20 [ print \"\\n\" print pop pop read copy ] while pop pop"),
            job_in("jeru", HOARD "[ read 1 - print \"\\n\" print pop ] while pop"));
        owner_submit(&owners[i], (char)('a' + i % 2));
    }
    for (size_t i = LOOPS; i < ALL; i++) {
        const Side *sides = owners[i].sides;
        RUN_UNTIL(&rig, sides[0].is_done && sides[1].is_done);
        ck_assert(!owners[i].was_stuck);
        assert_ended(&sides[0], STATUS_OK, "[]");
        assert_ended(&sides[1], STATUS_OK, "[]");
        ck_assert_mem_eq(sides[1].output.data + sides[1].output.size - 6, "2\n1\n0\n", 6);
    }
    finish(owners, ALL);
}

START_TEST(a_pair_in_which_both_wait_is_known_to_be_stuck)
{
    Owner owner;
    rig_open(&rig);
    owner_init_pair(&owner, &rig, job_in("jeru", COUNT_DOWN " \"5\\n\" print pop read"),
                    job_in("jeru", "read read"));
    owner_submit(&owner, 'a');
    RUN_UNTIL(&rig, owner.sides[0].is_done && owner.sides[1].is_done);
    ck_assert(owner.was_stuck);
    assert_ended(&owner.sides[0], STATUS_STOPPED, "[0]");
    assert_ended(&owner.sides[1], STATUS_STOPPED, "[5]");
    finish(&owner, 1);
}

START_TEST(background_work_has_only_a_core_that_nobody_wants)
{
    Owner background, loop;
    rig_open(&rig);
    const Side *side = owner_init(&background, &rig, TASK_PLAIN, job_in("jeru", COUNT_DOWN));
    background.task.is_background = true;
    owner_submit(&background, 'b');
    RUN_UNTIL(&rig, background.task.on_core_count);
    start(&loop, TASK_PLAIN, ENDLESS);
    RUN_UNTIL(&rig, loop.task.on_core_count);
    for (int64_t until = clock_now() + 200 * MILLISECOND; clock_now() < until;) {
        loop_turn(rig.runtime.loop);
        ck_assert(!background.task.on_core_count);
    }
    owner_free(&loop);
    RUN_UNTIL(&rig, side->is_done);
    assert_ended(side, STATUS_OK, "[0]");
    finish(&background, 1);
}

int main(void)
{
    const TTest *tests[] = {a_prompt_comes_before_the_wait_which_takes_no_core_and_no_time,
                            however_the_input_is_cut_the_run_is_that_of_a_plain_one,
                            output_comes_from_a_loop_which_can_be_stopped,
                            a_stop_is_not_taken_for_the_end_of_input,
                            a_held_run_says_nothing_until_it_is_released,
                            output_can_be_cleared,
                            an_owner_may_leave_inside_a_callback,
                            hundreds_may_wait_at_once,
                            waiting_runs_cannot_take_all_the_memory,
                            pairs_finish_though_seats_and_memory_are_short,
                            a_pair_in_which_both_wait_is_known_to_be_stuck,
                            background_work_has_only_a_core_that_nobody_wants,
                            NULL};
    return run_checks("live", tests);
}
