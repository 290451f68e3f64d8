#include "judge/stack.h"
#include "judge/stack_text.h"
#include "judge/value.h"

/* What is between the brackets. */
static Bytes values_of(Bytes array)
{
    return array.size < 2 ? bytes_of("") : bytes_slice(array, 1, array.size - 1);
}

static size_t count_values(Bytes values)
{
    size_t count = 0;
    while (take_value(&values).size)
        count++;
    return count;
}

uint64_t stack_room_needed(const Comparison *comparison, Bytes expected)
{
    /* A worker may count a comma for the last value too. */
    return longest_match(comparison, expected) + strlen(",");
}

bool stack_matches(const Comparison *comparison, Bytes expected, const Outcome *outcome, Diff *diff)
{
    Bytes wanted = values_of(expected), given = values_of(buffer_bytes(&outcome->stack_json));
    size_t shown = count_values(given);
    size_t hidden = outcome->stack_size > shown ? outcome->stack_size - shown : 0;
    *diff = (Diff){.is_in_stack = true,
                   .stack_size = outcome->stack_size,
                   .expected_size = count_values(wanted)};

    Bytes last_hidden = bytes_of("");
    for (size_t i = 0; i < hidden && i <= diff->expected_size; i++)
        last_hidden = take_value(&wanted);
    for (diff->index = hidden; given.size || (wanted.size && !hidden); diff->index++) {
        Bytes wanted_value = take_value(&wanted), given_value = take_value(&given);
        if (!value_matches(comparison, wanted_value, given_value, diff))
            return false;
    }
    if (!hidden)
        return true;
    /* Had the topmost value that was cut been a match, there would have been room for it. */
    diff->index = hidden - 1;
    value_matches(comparison, last_hidden, bytes_of(""), diff);
    stpcpy(diff->actual, "(a value too large to show)");
    return false;
}

bool stack_keep_top(Outcome *outcome, uint64_t room)
{
    Buffer *json = &outcome->stack_json;
    Bytes values = values_of(buffer_bytes(json));
    if (json->size <= room || !values.size)
        return true;
    while (values.size && values.size + strlen("[]") > room)
        if (!take_value(&values).size)
            values.size = 0;
    buffer_drop_front(json, json->size - values.size - strlen("[]"));
    json->data[0] = '[';
    outcome->stack_truncated = true;
    return false;
}
