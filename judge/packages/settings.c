#include "judge/packages/settings.h"
#include "base/utf8.h"
#include "judge/packages/files.h"

#include <yaml.h>

/* Aliases can make a small file endlessly deep or wide. */
enum {
    MAX_YAML_DEPTH = 16,
    MAX_YAML_VALUES = 10000
};

typedef struct {
    Loader *loader;
    const char *path;
    yaml_document_t document;
    size_t value_count;
} Conversion;

static json_t *convert(Conversion *conversion, const yaml_node_t *node, int depth);

static json_t *reject(Conversion *conversion, const yaml_node_t *node, const char *cause)
{
    loader_fail(conversion->loader, conversion->path, "line %zu: %s", node->start_mark.line + 1,
                cause);
    return NULL;
}

static Bytes scalar_text(const yaml_node_t *node)
{
    return (Bytes){(const char *)node->data.scalar.value, node->data.scalar.length};
}

static json_t *convert_scalar(const yaml_node_t *node)
{
    Bytes text = scalar_text(node);
    bool is_null = !text.size || bytes_are(text, "~") || bytes_equal_folded(text, bytes_of("null"));
    return is_null && node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE
               ? json_null()
               : json_stringn_nocheck(text.data, text.size);
}

static bool fill_list(Conversion *conversion, const yaml_node_t *node, int depth, json_t *list)
{
    for (const yaml_node_item_t *item = node->data.sequence.items.start;
         item < node->data.sequence.items.top; item++) {
        const yaml_node_t *value = yaml_document_get_node(&conversion->document, *item);
        if (json_array_append_new(list, convert(conversion, value, depth + 1)) != 0)
            return false;
    }
    return true;
}

static bool fill_mapping(Conversion *conversion, const yaml_node_t *node, int depth, json_t *object)
{
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        const yaml_node_t *key = yaml_document_get_node(&conversion->document, pair->key);
        const yaml_node_t *value = yaml_document_get_node(&conversion->document, pair->value);
        if (key->type != YAML_SCALAR_NODE)
            return reject(conversion, key, "a key must be text");
        const char *name = scalar_text(key).data;
        if (json_object_get(object, name))
            return reject(conversion, key, "the key is repeated");
        if (json_object_set_new_nocheck(object, name, convert(conversion, value, depth + 1)) != 0)
            return false;
    }
    return true;
}

static json_t *convert(Conversion *conversion, const yaml_node_t *node, int depth)
{
    if (depth > MAX_YAML_DEPTH || ++conversion->value_count > MAX_YAML_VALUES)
        return reject(conversion, node, "the settings are too many or too deeply nested");
    bool is_scalar = node->type == YAML_SCALAR_NODE, is_list = node->type == YAML_SEQUENCE_NODE;
    json_t *value = is_scalar ? convert_scalar(node) : is_list ? json_array() : json_object();
    if (!value)
        return reject(conversion, node, "out of memory");
    if (is_scalar || (is_list ? fill_list : fill_mapping)(conversion, node, depth, value))
        return value;
    json_decref(value);
    return NULL;
}

/* The next document of the file, which is JSON's null if it is empty or there is none. */
static json_t *parse_document(Loader *loader, const char *path, yaml_parser_t *parser, Bytes text)
{
    Conversion conversion = {.loader = loader, .path = path};
    if (!yaml_parser_load(parser, &conversion.document)) {
        size_t line = parser->error == YAML_READER_ERROR
                          ? text_place(text, parser->problem_offset, LF_ENDS_LINE).line
                          : parser->problem_mark.line + 1;
        loader_fail(loader, path, "line %zu: not valid YAML: %s", line,
                    parser->problem ? parser->problem : "out of memory");
        return NULL;
    }
    const yaml_node_t *root = yaml_document_get_root_node(&conversion.document);
    json_t *value = root ? convert(&conversion, root, 0) : json_null();
    yaml_document_delete(&conversion.document);
    return value;
}

/* On true, *root is an object or JSON's null. The caller frees it either way. */
static bool parse(Loader *loader, const char *path, Bytes text, json_t **root)
{
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return loader_fail(loader, path, "out of memory");
    yaml_parser_set_input_string(&parser, (const unsigned char *)text.data, text.size);
    *root = parse_document(loader, path, &parser, text);
    json_t *second = *root ? parse_document(loader, path, &parser, text) : NULL;
    yaml_parser_delete(&parser);
    bool good = second &&
                (json_is_null(second) || loader_fail(loader, path, "has a second YAML document")) &&
                (json_is_null(*root) || json_is_object(*root) ||
                 loader_fail(loader, path, "must be a mapping, with lines like \"key: value\""));
    json_decref(second);
    return good;
}

/* Causes that cannot be seen in an editor, and that libyaml's messages do not name. */
static void add_hints(Buffer *why, Bytes text)
{
    static const struct {
        const char *culprit, *hint;
    } hints[] = {{"\n\t", "starts with a tab, where YAML needs spaces"},
                 {"\u00A0", "has a no-break space"}};
    for (size_t i = 0; i < sizeof hints / sizeof *hints; i++) {
        const char *found = strstr(text.data, hints[i].culprit);
        if (found)
            buffer_format(why, "; line %u %s",
                          text_place(text, (size_t)(found - text.data) + 1, LF_ENDS_LINE).line,
                          hints[i].hint);
    }
    if (!utf8_is_valid(text))
        buffer_add_text(why, "; save the file as UTF-8");
}

bool read_settings(Loader *loader, const char *path,
                   bool (*apply)(Loader *loader, Field root, void *target), void *target)
{
    if (!path_exists(loader, path))
        return true;
    Bytes text;
    json_t *root = NULL;
    if (!read_text(loader, path, &text))
        return false;
    bool good = parse(loader, path, text, &root) &&
                (json_is_null(root) || apply(loader, (Field){.value = root}, target) ||
                 loader_fail(loader, path, "%s", loader->scratch.refusal.detail));
    json_decref(root);
    if (!good)
        add_hints(loader->why, text);
    return good;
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

static bool apply_tolerance(Loader *loader, Field field, Bytes flag, Bytes value,
                            Comparison *comparison)
{
    bool is_both = bytes_are(flag, "float_tolerance");
    bool is_absolute = is_both || bytes_are(flag, "float_absolute_tolerance");
    bool is_relative = is_both || bytes_are(flag, "float_relative_tolerance");
    double tolerance;
    if (!is_absolute && !is_relative)
        return refuse_field(&loader->scratch, field,
                            "has \"%.*s\", which is not a flag of the default validator",
                            QUOTED(flag));
    if (!read_number(value, &tolerance) || tolerance < 0)
        return refuse_field(&loader->scratch, field, "needs a number, 0 or more, after %.*s",
                            QUOTED(flag));
    if (!loader->is_legacy &&
        ((is_absolute && comparison->has_absolute) || (is_relative && comparison->has_relative)))
        return refuse_field(&loader->scratch, field, "sets a tolerance again with %.*s",
                            QUOTED(flag));
    comparison->has_absolute |= is_absolute;
    comparison->has_relative |= is_relative;
    comparison->absolute = is_absolute ? tolerance : comparison->absolute;
    comparison->relative = is_relative ? tolerance : comparison->relative;
    return true;
}

bool apply_validator_flags(Loader *loader, Field field, Bytes flags, Comparison *comparison)
{
    for (Bytes flag; (flag = take_word(&flags)).size;) {
        if (bytes_are(flag, "case_sensitive"))
            comparison->is_case_sensitive = true;
        else if (bytes_are(flag, "space_change_sensitive"))
            comparison->is_space_sensitive = true;
        else if (!apply_tolerance(loader, field, flag, take_word(&flags), comparison))
            return false;
    }
    return true;
}
