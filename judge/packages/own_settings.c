/* jeru.yaml: the settings that no other judge knows. */
#include "judge/packages/layout.h"
#include "judge/packages/limits.h"
#include "judge/packages/parts.h"
#include "judge/packages/settings.h"

#include <time.h>

enum {
    DAY_SECONDS = 86400
};

/* What follows a date: "T17:00:00+01:00", " 17:00 Z" and the like. NULL if it is not that. */
static const char *read_time_of_day(const char *text, struct tm *parts)
{
    if (*text != 'T' && *text != ' ')
        return NULL;
    const char *rest = strptime(text + 1, "%H:%M", parts);
    if (rest && *rest == ':')
        rest = strptime(rest, ":%S", parts);
    if (!rest)
        return NULL;
    rest += strspn(rest, " ");
    return strcmp(rest, "UTC") == 0 ? "" : strptime(rest, "%z", parts);
}

/* A plain date is a day in UTC, of which `day_offset` seconds have gone. */
static bool read_moment(Decoder *decoder, Field field, int64_t day_offset, int64_t *moment)
{
    Bytes text = bytes_of("");
    if (!field.value)
        return true;
    if (!decode_text(decoder, field, &text))
        return false;
    struct tm parts = {0};
    const char *rest = skip_digits(text, 0) == 4 ? strptime(text.data, "%Y-%m-%d", &parts) : NULL;
    bool is_plain_date = rest && !*rest;
    if (rest && !is_plain_date)
        rest = read_time_of_day(rest, &parts);
    int day = parts.tm_mday;
    int64_t offset = is_plain_date ? day_offset : -parts.tm_gmtoff;
    *moment = timegm(&parts) + offset;
    return (rest && !*rest && parts.tm_mday == day) ||
           refuse_field(decoder, field,
                        "must be a date such as 2030-09-01, or a time with its zone such as "
                        "2030-09-01T17:00+02:00, not \"%.*s\"",
                        QUOTED(text));
}

static bool apply_schedule(Decoder *decoder, Field root, Schedule *schedule)
{
    Field opens = field_member(&root, "opens"), closes = field_member(&root, "closes");
    schedule->has_opening = opens.value;
    schedule->has_closing = closes.value;
    return read_moment(decoder, opens, 0, &schedule->opens) &&
           read_moment(decoder, closes, DAY_SECONDS, &schedule->closes) &&
           (!opens.value || !closes.value || schedule->opens < schedule->closes ||
            refuse_field(decoder, closes, "must come after opens"));
}

static bool apply_checker_steps(Loader *loader, Field field)
{
    LimitChoice solver = loader->limits;
    loader->limits = (LimitChoice){0};
    bool good = apply_limit(loader, loader->settings_path, field, LIMIT_STEPS, 1);
    loader->problem->validator.limits = loader->limits;
    loader->limits = solver;
    return good;
}

static bool apply_own_settings(Loader *loader, Field root, void *target)
{
    static const char *const keys[] = {"limits", "feedback",      "opens",
                                       "closes", "attempts_only", NULL};
    Problem *problem = target;
    Decoder *decoder = &loader->scratch;
    Field limits = field_member(&root, "limits");
    size_t feedback = FEEDBACK_COSTS;
    bool good =
        setting_keys(decoder, root, keys) &&
        setting_keys(decoder, limits, (const char *[]){"steps", "checker_steps", NULL}) &&
        apply_checker_steps(loader, field_member(&limits, "checker_steps")) &&
        apply_limit(loader, loader->settings_path, field_member(&limits, "steps"), LIMIT_STEPS,
                    1) &&
        setting_choice(decoder, field_member(&root, "feedback"), feedback_names, &feedback) &&
        setting_switch(decoder, field_member(&root, "attempts_only"),
                       &problem->keeps_secrets_to_attempts) &&
        apply_schedule(decoder, root, &problem->schedule);
    problem->feedback = (Feedback)feedback;
    return good;
}

bool load_own_settings(Loader *loader, const Listing *top)
{
    return read_settings(loader, find_yaml(top, "jeru"), apply_own_settings, loader->problem);
}
