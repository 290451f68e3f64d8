#include "codec/refusal.h"

#include <stdarg.h>
#include <stdio.h>

bool refuse(Refusal *refusal, unsigned status, const char *format, ...)
{
    *refusal = (Refusal){.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(refusal->detail, sizeof refusal->detail, format, arguments);
    va_end(arguments);
    return false;
}

bool refuse_for_memory(Refusal *refusal)
{
    refuse(refusal, 503, "the server is out of memory");
    refusal->retry_after = 1;
    refusal->cause = "out_of_memory";
    return false;
}

bool refuse_for_drain(Refusal *refusal)
{
    refuse(refusal, 503, "the server is shutting down");
    refusal->retry_after = 1;
    refusal->cause = "draining";
    return false;
}
