/* Fuzzes the reader of LaTeX statements. Every file that one inputs is its own second half, so
 * inputs nest without end unless the reader stops them. */
#include "judge/packages/latex.h"

#include <assert.h>

static bool find(void *context, Bytes name, Bytes *text)
{
    *text = *(const Bytes *)context;
    return name.size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Bytes text = {(const char *)data, size}, half = bytes_from(text, size / 2);
    Buffer whole = {0}, title = {0};
    latex_gather(&whole, text, &(LatexFiles){find, &half});
    assert(whole.size <= MAX_STATEMENT_BYTES + size);
    bool has_commands = bytes_find(text, 0, '\\') < size;
    assert(has_commands || bytes_find(text, 0, '%') < size ||
           bytes_equal(buffer_bytes(&whole), text));
    for (size_t i = 0; !has_commands && i + 1 < whole.size; i++)
        assert(whole.data[i] != '%' || whole.data[i + 1] == '\n');
    latex_add_title(&title, text);
    assert(bytes_find(buffer_bytes(&title), 0, '\n') == title.size);
    assert(!statement_mentions(text, bytes_of("img/a.png")) || bytes_find(text, 0, 'a') < size);
    buffer_free(&whole);
    buffer_free(&title);
    return 0;
}
