#include "server/routes/timestamp.h"

#include <time.h>

void json_add_timestamp(Buffer *into, int64_t milliseconds)
{
    time_t seconds = milliseconds / 1000;
    struct tm parts;
    char text[sizeof "2000-01-01T00:00:00"] = "";
    if (gmtime_r(&seconds, &parts))
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &parts);
    buffer_format(into, "\"%s.%03dZ\"", text, (int)(milliseconds % 1000));
}
