#include "judge/packages/domjudge.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/limits.h"
#include "judge/packages/settings.h"
#include "judge/packages/validator.h"

#define TIME_LIMIT_FILE ".timelimit"

static Bytes unquote(Bytes value)
{
    while (value.size && is_ascii_space(value.data[0]))
        value = bytes_from(value, 1);
    if (value.size && (value.data[0] == '"' || value.data[0] == '\''))
        return bytes_slice(value, 1, bytes_find(value, 1, value.data[0]));
    value.size = bytes_find(value, 0, ';');
    while (value.size && is_ascii_space(value.data[value.size - 1]))
        value.size--;
    return value;
}

/* The value of the last line such as "timelimit = '2'", or nothing. */
static Bytes ini_value(Bytes text, const char *wanted)
{
    Bytes value = bytes_of("");
    for (size_t start = 0, end; start < text.size; start = end + 1) {
        end = bytes_find(text, start, '\n');
        Bytes line = bytes_slice(text, start, end);
        size_t equals = bytes_find(line, 0, '=');
        Bytes key = bytes_slice(line, 0, equals);
        if (equals < line.size && bytes_are(take_word(&key), wanted))
            value = unquote(bytes_from(line, equals + 1));
    }
    return value;
}

static bool read_if_there(Loader *loader, const char *path, Bytes *text)
{
    *text = bytes_of("");
    return !path_exists(loader, path) || read_text(loader, path, text);
}

bool load_domjudge_settings(Loader *loader)
{
    Bytes seconds, ini;
    if (!read_if_there(loader, TIME_LIMIT_FILE, &seconds) ||
        !read_if_there(loader, DOMJUDGE_MANIFEST, &ini))
        return false;
    Bytes name = ini_value(ini, "name");
    if (name.size && !json_object_size(loader->titles))
        json_object_set_new(loader->titles, "", json_stringn_nocheck(name.data, name.size));
    /* "run" and "compare" are DOMjudge's own defaults. */
    bool is_interactive = !ONE_OF(ini_value(ini, "special_run"), "", "run");
    bool is_special = is_interactive || !ONE_OF(ini_value(ini, "special_compare"), "", "compare");
    return load_time_limit(loader, TIME_LIMIT_FILE, take_word(&seconds), 1) &&
           load_time_limit(loader, DOMJUDGE_MANIFEST, unquote(ini_value(ini, "timelimit")), 1) &&
           (!is_special || ask_for_validator(loader, DOMJUDGE_MANIFEST, is_interactive));
}

bool load_domjudge_flags(Loader *loader)
{
    Bytes ini;
    if (!read_if_there(loader, DOMJUDGE_MANIFEST, &ini))
        return false;
    Field field = {.name = "special_compare_args"};
    Bytes flags = ini_value(ini, field.name);
    field.value = flags.size ? json_stringn_nocheck(flags.data, flags.size) : NULL;
    bool good = apply_validator_flags(loader, field, &loader->checking) ||
                loader_fail(loader, DOMJUDGE_MANIFEST, "%s", loader->scratch.refusal.detail);
    json_decref(field.value);
    return good;
}
