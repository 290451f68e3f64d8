#include "judge/packages/yaml_file.h"
#include "base/utf8.h"
#include "judge/packages/constants.h"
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
        json_t *earlier = json_object_get(object, name);
        json_t *converted = convert(conversion, value, depth + 1);
        if (earlier && converted && !json_equal(earlier, converted) &&
            !bytes_start_with(bytes_of(name), "input_validator"))
            loader_warn(conversion->loader, conversion->path,
                        "line %zu: %.*s is repeated, and the last wins", key->start_mark.line + 1,
                        QUOTED(bytes_of(name)));
        if (json_object_set_new_nocheck(object, name, converted) != 0)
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

/* Titles such as "Week 1: sums" and "[Easy] Sums" mean something else to YAML. */
static void suggest_quotes(Buffer *why, Bytes text, size_t line_number)
{
    while (--line_number && bytes_find(text, 0, '\n') < text.size)
        text = bytes_from(text, bytes_find(text, 0, '\n') + 1);
    Bytes line = bytes_slice(text, 0, bytes_find(text, 0, '\n'));
    size_t colon = bytes_find(line, 0, ':');
    if (colon + 2 >= line.size || line.data[colon + 1] != ' ')
        return;
    Bytes key = bytes_slice(line, 0, colon), value = bytes_from(line, colon + 2);
    if (memmem(value.data, value.size, ": ", 2) || bytes_end_with(value, ":") ||
        strchr("@`%*&![{", value.data[0]))
        buffer_format(why, "; if the value is text, put it in quotes: %.*s: \"%.*s\"", QUOTED(key),
                      QUOTED(value));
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
        suggest_quotes(loader->why, text, line);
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

void add_yaml_hints(Buffer *why, Bytes text)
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

bool read_yaml(Loader *loader, const char *path, json_t **root)
{
    Bytes text;
    *root = NULL;
    if (!read_text(loader, path, &text) || !fill_in_constants(loader, "{{", "}}", &text))
        return false;
    if (parse(loader, path, text, root))
        return true;
    json_decref(*root);
    *root = NULL;
    add_yaml_hints(loader->why, text);
    return false;
}
