/* Turns YAML on standard input into JSON, so that the page needs no YAML parser. */
#include <err.h>
#include <jansson.h>
#include <stdbool.h>
#include <yaml.h>

/* A plain scalar that reads as JSON is a number, a bool or null; any other is a string. */
static json_t *convert_scalar(const yaml_node_t *node)
{
    const char *text = (const char *)node->data.scalar.value;
    bool is_plain = node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    json_t *value = is_plain ? json_loads(text, JSON_DECODE_ANY, NULL) : NULL;
    return value ? value : json_stringn(text, node->data.scalar.length);
}

/* NOLINTNEXTLINE(misc-no-recursion): only the project's own file is read, at build time. */
static json_t *convert(yaml_document_t *document, const yaml_node_t *node)
{
    if (node->type == YAML_SCALAR_NODE)
        return convert_scalar(node);
    if (node->type == YAML_SEQUENCE_NODE) {
        json_t *array = json_array();
        for (const yaml_node_item_t *item = node->data.sequence.items.start;
             item < node->data.sequence.items.top; item++)
            json_array_append_new(array,
                                  convert(document, yaml_document_get_node(document, *item)));
        return array;
    }
    json_t *object = json_object();
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        const yaml_node_t *key = yaml_document_get_node(document, pair->key);
        if (key->type != YAML_SCALAR_NODE)
            errx(1, "line %zu: a key must be a scalar", key->start_mark.line + 1);
        json_object_set_new(object, (const char *)key->data.scalar.value,
                            convert(document, yaml_document_get_node(document, pair->value)));
    }
    return object;
}

int main(void)
{
    yaml_parser_t parser;
    yaml_document_t document;
    if (!yaml_parser_initialize(&parser))
        errx(1, "out of memory");
    yaml_parser_set_input_file(&parser, stdin);
    if (!yaml_parser_load(&parser, &document))
        errx(1, "line %zu: %s", parser.problem_mark.line + 1, parser.problem);
    const yaml_node_t *root = yaml_document_get_root_node(&document);
    if (!root)
        errx(1, "the input is empty");
    json_t *json = convert(&document, root);
    bool is_written = json_dumpf(json, stdout, JSON_COMPACT) == 0 && fflush(stdout) == 0;
    json_decref(json);
    yaml_document_delete(&document);
    yaml_parser_delete(&parser);
    return is_written ? 0 : 1;
}
