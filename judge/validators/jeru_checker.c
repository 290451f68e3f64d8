#include "judge/validators/jeru_checker.h"
#include "interp/catalog.h"
#include "judge/stack_text.h"
#include "judge/trim.h"

#include <math.h>

enum {
    /* Only a number on top is wanted. */
    SHOWN_STACK_BYTES = 512
};

Limits checker_limits(const LimitPolicy *policy, LimitChoice choice, uint64_t solver_steps)
{
    Limits own = standard_limit_policy.ceilings;
    own.steps = standard_limit_policy.defaults.steps;
    own.steps = own.steps > solver_steps ? own.steps : solver_steps;
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (!choice.is_given[limit] && limit != LIMIT_TIME_MS)
            limit_choose(&choice, limit, limit_get(&own, limit));
    limit_choose(&choice, LIMIT_STACK_BYTES, SHOWN_STACK_BYTES);
    return limits_settle(policy, &choice);
}

Job checker_job(const Checker *checker, const Case *test, Bytes output, Datum stack[static 2])
{
    stack[0] = (Datum){DATUM_BYTES, .text = test->input};
    stack[1] = (Datum){DATUM_BYTES, .text = test->expected_output};
    return (Job){.language = &jeru_language,
                 .source = checker->source,
                 .input = output,
                 .stack = stack,
                 .stack_size = 2,
                 .limits = checker->limits};
}

static void read_award(Bytes stack, Ruling *ruling)
{
    Bytes top = bytes_of("");
    take_mark(&stack, "[");
    for (Bytes value; (value = take_value(&stack)).size;)
        top = unwrap_bigint(value);
    if (!top.size || !(is_digit(top.data[0]) || top.data[0] == '-' ||
                       bytes_start_with(top, "{\"type\":\"float\"")))
        return;
    ruling->award = AWARD_SCORE;
    if (!read_number(top, &ruling->amount))
        ruling->amount = NAN;
}

void checker_rule(const Checker *checker, const Case *test, const Result *result, Ruling *ruling)
{
    const Outcome *outcome = &result->outcome;
    const char *role = checker->is_interactive ? "interactor" : "checker";
    ruling->work = result_work(result, &checker->limits) + checker->source.size + test->input.size +
                   test->expected_output.size;
    ruling->has_mishap = result_is_mishap(result);
    if (outcome->status == STATUS_OK) {
        ruling->kind = RULING_ACCEPTED;
        read_award(buffer_bytes(&outcome->stack_json), ruling);
        return;
    }
    buffer_add_text(&ruling->message, outcome->error.message);
    if (outcome->status == STATUS_RUNTIME_ERROR && outcome->error.is_deliberate) {
        ruling->kind = RULING_REJECTED;
        return;
    }
    if (outcome->error.hint[0])
        buffer_format(&ruling->message, " (%s)", outcome->error.hint);
    if (outcome->error.line)
        ruling_fail(ruling, "the %s ended with %s at line %u, column %u", role,
                    status_name(outcome->status), outcome->error.line, outcome->error.column);
    else
        ruling_fail(ruling, "the %s ended with %s", role, status_name(outcome->status));
}
