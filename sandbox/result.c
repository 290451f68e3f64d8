#include "sandbox/result.h"

#include <stdarg.h>
#include <stdio.h>

static void clear_outcome(Outcome *outcome)
{
    buffer_free(&outcome->stack_json);
    buffer_free(&outcome->stacks_json);
    buffer_free(&outcome->files_json);
    buffer_free(&outcome->variables_json);
    buffer_free(&outcome->warning);
    *outcome = (Outcome){0};
}

void result_fail(Result *result, Status status, const char *format, ...)
{
    clear_outcome(&result->outcome);
    result->outcome.status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result->outcome.error.message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
}

void result_free(Result *result)
{
    clear_outcome(&result->outcome);
    buffer_free(&result->output);
    result->microseconds = 0;
}
