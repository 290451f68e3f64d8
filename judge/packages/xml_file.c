#include "judge/packages/xml_file.h"
#include "base/load_library.h"
#include "judge/packages/files.h"

#include <expat.h>

#define EACH_FUNCTION(X)           \
    X(XML_ParserCreate)            \
    X(XML_ParserFree)              \
    X(XML_SetUserData)             \
    X(XML_SetElementHandler)       \
    X(XML_SetCharacterDataHandler) \
    X(XML_Parse)                   \
    X(XML_GetErrorCode)            \
    X(XML_ErrorString)             \
    X(XML_GetCurrentLineNumber)

enum {
    MAX_XML_DEPTH = 16,
    MAX_XML_BYTES = 4 << 20,
    MAX_TEXT_BYTES = 256
};

typedef struct {
    json_t *open[MAX_XML_DEPTH];
    size_t depth; /* what lies deeper than `open` can hold is passed over */
    Buffer text;
} Tree;

static Path children_key(const char *tag)
{
    return path_join("<", "", tag);
}

json_t *xml_children(const json_t *element, const char *tag)
{
    return json_object_get(element, children_key(tag).text);
}

json_t *xml_child(const json_t *element, const char *path)
{
    size_t size = strcspn(path, "/");
    json_t *child = json_array_get(xml_children(element, path_of((Bytes){path, size}).text), 0);
    return path[size] ? xml_child(child, path + size + 1) : child;
}

Bytes xml_attribute(const json_t *element, const char *name)
{
    const char *value = json_string_value(json_object_get(element, name));
    return bytes_of(value ? value : "");
}

Bytes xml_text(const json_t *element)
{
    return xml_attribute(element, "<");
}

static void on_start(void *context, const char *tag, const char **attributes)
{
    Tree *tree = context;
    tree->text.size = 0;
    if (++tree->depth >= MAX_XML_DEPTH)
        return;
    json_t *parent = tree->open[tree->depth - 1], *element = json_object();
    for (; *attributes; attributes += 2)
        json_object_set_new(element, attributes[0], json_string(attributes[1]));
    if (!xml_children(parent, tag))
        json_object_set_new(parent, children_key(tag).text, json_array());
    tree->open[tree->depth] =
        json_array_append_new(xml_children(parent, tag), element) ? NULL : element;
}

static void on_text(void *context, const char *text, int size)
{
    Tree *tree = context;
    for (int i = 0; i < size && tree->text.size < MAX_TEXT_BYTES; i++)
        if (!is_ascii_space(text[i]))
            buffer_add_byte(&tree->text, text[i]);
}

static void on_end(void *context, const char *tag)
{
    (void)tag;
    Tree *tree = context;
    if (tree->depth < MAX_XML_DEPTH && tree->text.size)
        json_object_set_new(tree->open[tree->depth], "<",
                            json_stringn(tree->text.data, tree->text.size));
    tree->text.size = 0;
    tree->depth--;
}

bool read_xml(Loader *loader, const char *path, json_t **document)
{
    struct {
        EACH_FUNCTION(LIBRARY_MEMBER)
    } expat;
    Tree tree = {.open = { *document = json_object()}};
    Bytes text;
    if (!read_bytes(loader, path, &text))
        return false;
    if (text.size > MAX_XML_BYTES)
        return loader_fail(loader, path, "is larger than %d MiB", MAX_XML_BYTES >> 20);
    Buffer cause = {0};
    bool is_loaded =
        load_library((const char *[]){"libexpat.so.1", NULL},
                     (const char *[]){EACH_FUNCTION(LIBRARY_NAME) NULL}, &expat, &cause);
    XML_Parser parser = is_loaded ? expat.XML_ParserCreate(NULL) : NULL;
    if (!parser)
        loader_fail(loader, path, "needs expat to be read: %.*s", (int)cause.size,
                    buffer_bytes(&cause).data);
    buffer_free(&cause);
    if (!parser)
        return false;
    expat.XML_SetUserData(parser, &tree);
    expat.XML_SetElementHandler(parser, on_start, on_end);
    expat.XML_SetCharacterDataHandler(parser, on_text);
    bool good = expat.XML_Parse(parser, text.data, (int)text.size, true) == XML_STATUS_OK ||
                loader_fail(loader, path, "line %lu: not valid XML: %s",
                            (unsigned long)expat.XML_GetCurrentLineNumber(parser),
                            expat.XML_ErrorString(expat.XML_GetErrorCode(parser)));
    expat.XML_ParserFree(parser);
    buffer_free(&tree.text);
    return good;
}
