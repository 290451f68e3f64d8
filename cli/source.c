#include "cli/source.h"
#include "base/encoding.h"
#include "base/utf8.h"
#include "interp/catalog.h"

static bool mentions(Bytes text, const TellingWords words)
{
    for (size_t i = 0; i < MAX_TELLING_WORDS && words[i]; i++) {
        Bytes word = bytes_of(words[i]);
        for (size_t start = 0; start + word.size <= text.size; start++)
            if (bytes_equal_folded(bytes_slice(text, start, start + word.size), word))
                return true;
    }
    return false;
}

bool source_may_read_input(Bytes text, const Language *language)
{
    return mentions(text, language->input_words);
}

bool source_may_read_files(Bytes text, const Language *language)
{
    return mentions(text, language->file_words);
}

bool source_may_clear_output(Bytes text, const Language *language)
{
    return mentions(text, language->clearing_words);
}

const char *source_decode(Buffer *text)
{
    Bytes saved = buffer_bytes(text);
    Encoding encoding = ENCODING_UTF8;
    encoding_of(saved, bytes_of(""), &encoding);
    if (encoding == ENCODING_UTF8 && encoding_resembles_utf16(saved))
        return "it looks like UTF-16 with no byte-order mark; save it as UTF-8";
    if (bytes_start_with(saved, GZIP_MARK))
        return "it is compressed; unpack it with gunzip";
    Buffer decoded = {0};
    bool is_whole = encoding_to_utf8(&decoded, saved, encoding, &(size_t){0});
    buffer_free(text);
    *text = decoded;
    if (decoded.failed)
        return "out of memory";
    return is_whole ? NULL : "it is not in the encoding of its byte-order mark; save it as UTF-8";
}

/* The first line from its path on, or nothing if it is not a #! line. */
static Bytes shebang_of(Bytes text)
{
    size_t start = 2;
    while (start < text.size && (text.data[start] == ' ' || text.data[start] == '\t'))
        start++;
    if (!bytes_start_with(text, "#!") || !bytes_start_with(bytes_from(text, start), "/"))
        return (Bytes){text.data, 0};
    Bytes line = bytes_slice(text, start, bytes_find(text, start, '\n'));
    return bytes_slice(line, 0, bytes_find(line, 0, '\r'));
}

const Language *language_in_shebang(Bytes text)
{
    Bytes line = shebang_of(text), previous = bytes_of("");
    for (size_t start = 0, end = 0; start < line.size; start = ++end) {
        while (end < line.size && !is_ascii_space(line.data[end]) && line.data[end] != '=')
            end++;
        Bytes word = bytes_slice(line, start, end);
        if (word.size == 0)
            continue;
        if (bytes_are(previous, "--language") || bytes_are(previous, "-l"))
            return language_named(word);
        if (word.size > 2 && bytes_start_with(word, "-l"))
            return language_named(bytes_from(word, 2));
        previous = word;
    }
    return NULL;
}

void source_hide_shebang(Buffer *text, const Language *language)
{
    Bytes line = shebang_of(buffer_bytes(text));
    if (line.size == 0)
        return;
    size_t start = (size_t)(line.data - text->data);
    if (language != &jeru_language) {
        buffer_drop_front(text, start + line.size);
        return;
    }
    /* Jeru skips "#!/" by itself, and with it a lone # that closes the line as a comment. */
    buffer_drop_front(text, start - 2);
    text->data[0] = '#';
    text->data[1] = '!';
}
