#include "interp/catalog.h"

#define LANGUAGE_ADDRESS(name) &name##_language,
const Language *const languages[LANGUAGE_COUNT] = {EACH_LANGUAGE(LANGUAGE_ADDRESS)};

const Language *language_named(Bytes key)
{
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        if (bytes_equal_folded(key, bytes_of(languages[i]->key)))
            return languages[i];
    return NULL;
}

size_t language_index(const Language *language)
{
    size_t index = 0;
    while (index + 1 < LANGUAGE_COUNT && languages[index] != language)
        index++;
    return index;
}

const char *status_name(Status status)
{
    static const char *const names[STATUS_COUNT] = {
        [STATUS_OK] = "ok",
        [STATUS_SYNTAX_ERROR] = "syntax_error",
        [STATUS_RUNTIME_ERROR] = "runtime_error",
        [STATUS_STEP_LIMIT] = "step_limit",
        [STATUS_MEMORY_LIMIT] = "memory_limit",
        [STATUS_TIME_LIMIT] = "time_limit",
        [STATUS_OUTPUT_LIMIT] = "output_limit",
        [STATUS_SANDBOX_VIOLATION] = "sandbox_violation",
        [STATUS_INTERNAL_ERROR] = "internal_error",
        [STATUS_STOPPED] = "stopped",
    };
    return names[status];
}
