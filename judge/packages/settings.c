#include "judge/packages/settings.h"
#include "base/spelling.h"
#include "judge/packages/files.h"
#include "judge/packages/yaml_file.h"

bool read_settings(Loader *loader, const char *path,
                   bool (*apply)(Loader *loader, Field root, void *target), void *target)
{
    json_t *root;
    if (!path || !path_exists(loader, path))
        return true;
    if (!read_yaml(loader, path, &root))
        return false;
    loader->settings_path = path;
    bool good = json_is_null(root) || apply(loader, (Field){.value = root}, target) ||
                loader_fail(loader, path, "%s", loader->scratch.refusal.detail);
    loader->settings_path = NULL;
    json_decref(root);
    Bytes text;
    if (!good && read_text(loader, path, &text))
        add_yaml_hints(loader->why, text);
    return good;
}

static bool sounds_decisive(const char *key)
{
    static const char *const words[] = {
        "limit", "time",   "memory", "step", "valid",  "check",    "toleran", "score", "scoring",
        "grad",  "reject", "flags",  "args", "compar", "interact", "precis",  "\u00A0"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (strcasestr(key, words[i]))
            return true;
    return false;
}

static bool is_listed(const char *key, const char *const list[], Spelling *spelling)
{
    for (; *list && strcmp(*list, key) != 0; list++)
        spelling_consider(spelling, bytes_of(*list));
    return *list;
}

bool setting_known_keys(Loader *loader, Field field, const char *const decisive[],
                        const char *const harmless[])
{
    const char *key;
    json_t *value;
    if (field.value && !json_is_object(field.value))
        return refuse_field(&loader->scratch, field, "must be a mapping");
    json_object_foreach(field.value, key, value)
    {
        Spelling near = {.written = bytes_of(key)}, near_harmless = near;
        if (is_listed(key, decisive, &near) || is_listed(key, harmless, &near_harmless))
            continue;
        if (!json_is_null(value) &&
            (near.best.size || (!near_harmless.best.size && sounds_decisive(key))))
            return refuse_unknown(&loader->scratch, field_member(&field, key), "setting", decisive);
        loader_warn(loader, loader->settings_path, "%.*s is not a setting here, and is ignored",
                    QUOTED(bytes_of(key)));
    }
    return true;
}

bool setting_switch(Decoder *decoder, Field field, bool *value)
{
    Bytes text = {0};
    if (!field.value)
        return true;
    if (!decode_text(decoder, field, &text))
        return false;
    *value = ONE_OF(text, "true", "yes", "on");
    return *value || ONE_OF(text, "false", "no", "off") ||
           refuse_field(decoder, field, "must be true or false, not \"%.*s\"", QUOTED(text));
}

bool setting_keys(Decoder *decoder, Field field, const char *const known[])
{
    if (field.value && !json_is_object(field.value))
        return refuse_field(decoder, field, "must be a mapping");
    return decode_object(decoder, field, known);
}

bool setting_number(Decoder *decoder, Field field, double *value)
{
    Bytes text = {json_string_value(field.value), json_string_length(field.value)};
    return !field.value || read_number(text, value) ||
           refuse_field(decoder, field, "must be a number, not \"%.*s\"",
                        QUOTED(text.size ? text : bytes_of("")));
}

bool setting_words(Decoder *decoder, Field field, Bytes *words)
{
    if (!json_is_array(field.value))
        return decode_text(decoder, field, words);
    Buffer joined = {0};
    bool good = true;
    for (size_t i = 0; good && i < json_array_size(field.value); i++) {
        Bytes word = {0};
        good = decode_text(decoder, field_item(&field, i), &word);
        buffer_add_text(&joined, i ? " " : "");
        buffer_add(&joined, word);
    }
    good = good && (joined.failed ? refuse_for_memory(&decoder->refusal)
                                  : decoder_keep(decoder, buffer_bytes(&joined), words));
    buffer_free(&joined);
    return good;
}

bool setting_choice(Decoder *decoder, Field field, const char *const names[], size_t *index)
{
    Bytes text = {0};
    if (!field.value)
        return true;
    if (!decode_text(decoder, field, &text))
        return false;
    Buffer all = {0};
    size_t found = 0;
    for (; names[found] && !bytes_are(text, names[found]); found++)
        buffer_format(&all, "%s%s", !found ? "" : names[found + 1] ? ", " : " or ", names[found]);
    if (names[found])
        *index = found;
    else
        refuse_field(decoder, field, "must be %.*s, not \"%.*s\"", (int)all.size,
                     buffer_bytes(&all).data, QUOTED(text));
    buffer_free(&all);
    return names[found];
}

Bytes take_word(Bytes *words)
{
    size_t start = 0;
    while (start < words->size && is_ascii_space(words->data[start]))
        start++;
    size_t end = start;
    while (end < words->size && !is_ascii_space(words->data[end]))
        end++;
    Bytes word = bytes_slice(*words, start, end);
    *words = bytes_from(*words, end);
    return word;
}
