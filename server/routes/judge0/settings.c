#include "server/routes/judge0/settings.h"
#include "base/base64.h"

#define ARCHIVE_OPENING ",\"additional_files\":\""

void settings_close(Buffer *settings, Bytes archive)
{
    if (archive.size) {
        buffer_add_text(settings, ARCHIVE_OPENING);
        base64_encode(settings, archive);
        buffer_add_byte(settings, '"');
    }
    buffer_add_byte(settings, '}');
}

json_t *settings_load(const Submission *submission)
{
    const char *text = submission->settings, *archive = strstr(text, ARCHIVE_OPENING);
    if (!archive)
        return json_loads(text, 0, NULL);
    Buffer rest = {0};
    buffer_add(&rest, (Bytes){text, (size_t)(archive - text)});
    buffer_add_byte(&rest, '}');
    json_t *settings = rest.failed ? NULL : json_loadb(rest.data, rest.size, 0, NULL);
    buffer_free(&rest);
    return settings;
}

/* What was stored with no rate was accepted at the standard one. */
uint64_t settings_rate(const json_t *settings)
{
    json_int_t rate = json_integer_value(json_object_get(settings, RATE_SETTING));
    return rate > 0 ? (uint64_t)rate : STEPS_PER_CPU_SECOND;
}

Bytes settings_archive(const Submission *submission)
{
    const char *start = strstr(submission->settings, ARCHIVE_OPENING);
    if (!start)
        return (Bytes){0};
    start += strlen(ARCHIVE_OPENING);
    return (Bytes){start, strcspn(start, "\"")};
}
