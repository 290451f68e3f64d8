#include "server/routes/judge0/vocabulary.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const Language *language_with_id(int64_t id)
{
    bool is_ours = id >= FIRST_LANGUAGE_ID && id < FIRST_LANGUAGE_ID + LANGUAGE_COUNT;
    return is_ours ? languages[id - FIRST_LANGUAGE_ID] : NULL;
}

int64_t language_id(const Language *language)
{
    return FIRST_LANGUAGE_ID + (int64_t)language_index(language);
}

void add_language_members(Buffer *into, const Language *language)
{
    buffer_format(into, "\"id\":%d,\"name\":\"%s (%s)\"", (int)language_id(language),
                  language->title, language->version);
}

const char *status_description(SubmissionStatus status)
{
    static const char *const descriptions[LAST_SUBMISSION_STATUS] = {
        "In Queue",
        "Processing",
        "Accepted",
        "Wrong Answer",
        "Time Limit Exceeded",
        "Compilation Error",
        "Runtime Error (SIGSEGV)",
        "Runtime Error (SIGXFSZ)",
        "Runtime Error (SIGFPE)",
        "Runtime Error (SIGABRT)",
        "Runtime Error (NZEC)",
        "Runtime Error (Other)",
        "Internal Error",
        "Exec Format Error",
    };
    bool is_known = status >= SUBMISSION_IN_QUEUE && status <= LAST_SUBMISSION_STATUS;
    return descriptions[(is_known ? status : SUBMISSION_INTERNAL_ERROR) - 1];
}

/* Seven places show a single step at the standard rate. */
const char *decimal_text(double value, char room[static DECIMAL_SIZE])
{
    snprintf(room, DECIMAL_SIZE, "%.7f", value);
    for (size_t size = strlen(room); room[size - 1] == '0' && room[size - 2] != '.';)
        room[--size] = '\0';
    return room;
}

const char *dial_text(const Dial *dial, double value, char room[static DECIMAL_SIZE])
{
    if (dial->is_decimal)
        return decimal_text(value, room);
    snprintf(room, DECIMAL_SIZE, "%.0f", value);
    return room;
}

static Dial dial_for_limit(Dial dial, const LimitPolicy *policy)
{
    dial.initial = (double)limit_get(&policy->defaults, dial.limit) / dial.scale;
    dial.most = (double)limit_get(&policy->ceilings, dial.limit) / dial.scale;
    /* A client may send back the ceiling as it was shown. */
    char room[DECIMAL_SIZE];
    dial.most = dial.is_decimal ? strtod(decimal_text(dial.most, room), NULL) : floor(dial.most);
    dial.initial = fmin(dial.is_decimal ? dial.initial : floor(dial.initial), dial.most);
    dial.least = fmin(dial.least, dial.initial);
    return dial;
}

Dial dial_named(DialName name, const LimitPolicy *policy)
{
    static const Dial dials[DIAL_COUNT] = {
        [DIAL_CPU_TIME] = {"cpu_time_limit", true, .limit = LIMIT_STEPS},
        [DIAL_WALL_TIME] = {"wall_time_limit", true, .least = 1, .limit = LIMIT_TIME_MS,
                            .scale = 1000},
        [DIAL_MEMORY] = {"memory_limit", .least = 2048, .tolerated = 512000,
                         .limit = LIMIT_MEMORY_BYTES, .scale = KILOBYTE},
        [DIAL_FILE_SIZE] = {"max_file_size", .limit = LIMIT_OUTPUT_BYTES, .scale = KILOBYTE},
        [DIAL_EXTRA_TIME] = {"cpu_extra_time", true, .most = 5},
        [DIAL_STACK] = {"stack_limit", .tolerated = 512000, .limit = LIMIT_MEMORY_BYTES,
                        .scale = KILOBYTE},
        [DIAL_PROCESSES] = {"max_processes_and_or_threads", .initial = 1, .least = 1, .most = 120},
        [DIAL_RUNS] = {"number_of_runs", .initial = 1, .least = 1, .most = 20},
    };
    Dial dial = dials[name];
    if (name == DIAL_CPU_TIME)
        dial.scale = (double)policy->steps_per_second;
    if (dial.scale)
        dial = dial_for_limit(dial, policy);
    /* Stacks live in the run's memory, so this one has that range and sets nothing. */
    if (name == DIAL_STACK)
        dial.scale = 0;
    return dial;
}
