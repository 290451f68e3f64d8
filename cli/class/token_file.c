#include "cli/class/token_file.h"
#include "base/encoding.h"
#include "cli/io.h"
#include "cli/show/message.h"
#include "codec/token_text.h"
#include "codec/user_name.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    TOKEN_DIGITS = 32
};

static bool keep_entry(TokenFile *file, Bytes name, Bytes token)
{
    TokenEntry entry;
    Buffer composed = {0};
    name_add_composed(&composed, name);
    bool good = !composed.failed &&
                decoder_keep(&file->memory, buffer_bytes(&composed), &entry.name) &&
                decoder_keep(&file->memory, token, &entry.token);
    buffer_free(&composed);
    if (good)
        buffer_add(&file->entries, (Bytes){(const char *)&entry, sizeof entry});
    file->count += good && !file->entries.failed;
    return (good && !file->entries.failed) || complain("out of memory");
}

static bool read_lines(TokenFile *file, Bytes text)
{
    Encoding encoding;
    encoding_of(text, bytes_of(""), &encoding);
    if (encoding != ENCODING_UTF8 || encoding_resembles_utf16(text))
        return complain("cannot add to %s, which is not UTF-8; save it as that", file->path);
    TokenText lines = token_text_open(utf8_skip_mark(text));
    file->has_columns = lines.has_columns;
    file->lacks_line_end = text.size && !bytes_end_with(text, "\n");
    bool good = true;
    for (TokenLine line; good && token_text_next(&lines, &line);)
        good = line.problem[0]
                   ? complain("line %zu of %s %s", lines.line_number, file->path, line.problem)
                   : keep_entry(file, line.name, line.token);
    token_text_close(&lines);
    return good;
}

bool token_file_read(TokenFile *file, const char *path)
{
    file->path = path;
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return errno == ENOENT || complain("cannot read %s: %s", path, strerror(errno));
    Buffer text = {0};
    bool good = read_all(descriptor, &text)
                    ? read_lines(file, buffer_bytes(&text))
                    : complain("cannot read %s: %s", path, describe_read_error(errno));
    close(descriptor);
    buffer_free(&text);
    return good;
}

void token_file_free(TokenFile *file)
{
    buffer_free(&file->entries);
    buffer_free(&file->additions);
    decoder_free(&file->memory);
}

Bytes token_file_find(const TokenFile *file, Bytes name)
{
    const TokenEntry *entries = (const TokenEntry *)file->entries.data;
    for (size_t i = file->count; i--;)
        if (bytes_equal(entries[i].name, name))
            return entries[i].token;
    return (Bytes){0};
}

/* A daemon would take a word that is longer than the token for a token out of place. */
static size_t digits_for(Bytes name)
{
    size_t digits = TOKEN_DIGITS;
    for (size_t start = 0, end; start < name.size; start = end + 1) {
        end = bytes_find(name, start, ' ');
        digits = end - start > digits ? end - start : digits;
    }
    return digits;
}

/* Whether a daemon would find just this name in the line. */
static bool reads_back(const TokenFile *file, Bytes line, Bytes name)
{
    TokenText text = token_text_open(line);
    bool has_other_form = text.has_columns && !file->has_columns;
    text.has_columns = file->has_columns;
    TokenLine read;
    bool is_same = !has_other_form && token_text_next(&text, &read) && !read.problem[0] &&
                   bytes_equal(read.name, name);
    token_text_close(&text);
    return is_same;
}

bool token_file_add(TokenFile *file, Bytes name)
{
    if (name.size > MAX_TOKEN_NAME)
        return complain("the name %.*s… is over %d bytes", QUOTED(name), MAX_TOKEN_NAME);
    char token[MAX_TOKEN_NAME];
    size_t digits = digits_for(name), start = file->additions.size;
    if (getrandom(token, digits, 0) != (ssize_t)digits)
        return complain("cannot make a token: %s", strerror(errno));
    for (size_t i = 0; i < digits; i++)
        token[i] = "0123456789abcdef"[token[i] & 15];
    buffer_format(&file->additions, file->has_columns ? "\"%.*s\", %.*s\n" : "%.*s %.*s\n",
                  (int)name.size, name.data, (int)digits, token);
    if (file->additions.failed)
        return complain("out of memory");
    if (!reads_back(file, bytes_from(buffer_bytes(&file->additions), start), name))
        return complain("a token file cannot hold the name %.*s; take out its # or other signs",
                        (int)name.size, name.data);
    file->added_count++;
    return keep_entry(file, name, (Bytes){token, digits});
}

/* In place, since a container goes on seeing a file that was replaced. */
bool token_file_save(const TokenFile *file)
{
    if (!file->added_count)
        return true;
    int descriptor = open(file->path, O_WRONLY | O_CREAT | O_APPEND, S_IRUSR | S_IWUSR);
    if (descriptor < 0)
        return complain("cannot write %s: %s", file->path, strerror(errno));
    off_t size = lseek(descriptor, 0, SEEK_END);
    bool good = (write_all(descriptor, bytes_of(file->lacks_line_end ? "\n" : "")) &&
                 write_all(descriptor, buffer_bytes(&file->additions)) && fsync(descriptor) == 0) ||
                complain("cannot write %s: %s", file->path, strerror(errno));
    if (!good && ftruncate(descriptor, size) != 0)
        complain("its last line may be cut short");
    close(descriptor);
    return good;
}
