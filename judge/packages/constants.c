#include "judge/packages/constants.h"

enum {
    MAX_NAME_SIZE = 128,
    MAX_GROWTH_BYTES = 1 << 20
};

bool apply_constants(Loader *loader, Field field)
{
    if (!field.value)
        return true;
    if (!json_is_object(field.value))
        return refuse_field(&loader->scratch, field, "must be a mapping");
    loader->constants = json_incref(field.value);
    return true;
}

/* "name" or "name.variant" */
static const json_t *look_up(const json_t *constants, Bytes name)
{
    size_t dot = bytes_find(name, 0, '.');
    Bytes variant = dot < name.size ? bytes_from(name, dot + 1) : bytes_of("value");
    const json_t *constant = json_object_getn(constants, name.data, dot);
    if (json_is_object(constant))
        return json_object_getn(constant, variant.data, variant.size);
    return bytes_are(variant, "value") ? constant : NULL;
}

bool fill_in_constants(Loader *loader, const char *opening, const char *closing, Bytes *text)
{
    Buffer filled = {0};
    size_t copied = 0;
    for (size_t at = 0; loader->constants && at < text->size; at++) {
        if (!bytes_start_with(bytes_from(*text, at), opening))
            continue;
        Bytes name = bytes_from(*text, at + strlen(opening));
        const char *end = memmem(name.data, name.size < MAX_NAME_SIZE ? name.size : MAX_NAME_SIZE,
                                 closing, strlen(closing));
        name.size = end ? (size_t)(end - name.data) : 0;
        const json_t *value = look_up(loader->constants, name);
        if (!end || !json_is_string(value))
            continue;
        buffer_add(&filled, bytes_slice(*text, copied, at));
        buffer_add(&filled, (Bytes){json_string_value(value), json_string_length(value)});
        copied = (size_t)(end - text->data) + strlen(closing);
        at = copied - 1;
        if (filled.size > text->size + MAX_GROWTH_BYTES) {
            buffer_free(&filled);
            return loader_fail(loader, "", "its constants add more than 1 MiB to a file");
        }
    }
    if (!copied)
        return true;
    buffer_add(&filled, bytes_from(*text, copied));
    size_t size = filled.size;
    const char *kept = loader_keep_buffer(loader, &filled);
    if (kept)
        *text = (Bytes){kept, size};
    return kept;
}
