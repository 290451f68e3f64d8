#include "judge/packages/latex.h"
#include "judge/packages/path.h"

enum {
    MAX_INPUTS = 64
};

typedef struct {
    Buffer *into;
    const LatexFiles *files;
    size_t input_count;
} Gathering;

static bool is_letter(char byte)
{
    return ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z';
}

/* The offset just past the first `mark` at or after `from`, or the size if there is none. */
static size_t past(Bytes text, size_t from, Bytes mark)
{
    const char *found = memmem(text.data + from, text.size - from, mark.data, mark.size);
    return found ? (size_t)(found - text.data) + mark.size : text.size;
}

/* Of text that starts with a backslash. */
static Bytes command_at(Bytes text)
{
    size_t size = 1;
    while (size < text.size && is_letter(text.data[size]))
        size++;
    return bytes_slice(text, 0, size == 1 && text.size > 1 ? 2 : size);
}

/* The size of the command, with what follows it if % is no comment there. */
static size_t literal_size(Bytes text)
{
    static const char *const blocks[][2] = {{"\\begin{verbatim", "\\end{verbatim"},
                                            {"\\begin{Verbatim", "\\end{Verbatim"},
                                            {"\\begin{lstlisting", "\\end{lstlisting"},
                                            {"\\begin{minted", "\\end{minted"},
                                            {"\\begin{alltt", "\\end{alltt"},
                                            {"\\url{", "}"},
                                            {"\\href{", "}"}};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        if (bytes_start_with(text, blocks[i][0]))
            return past(text, 0, bytes_of(blocks[i][1]));
    Bytes command = command_at(text);
    size_t start = command.size + bytes_start_with(text, "\\verb*");
    if (!bytes_are(command, "\\verb") || start >= text.size)
        return command.size;
    return past(text, start + 1, bytes_slice(text, start, start + 1));
}

/* The size of "\iffalse … \fi", or up to its \else. */
static size_t disabled_size(Bytes text)
{
    size_t depth = 0, at = 0;
    while ((at = bytes_find(text, at, '\\')) < text.size) {
        Bytes command = command_at(bytes_from(text, at));
        at += command.size;
        depth += bytes_start_with(command, "\\if") && !bytes_are(command, "\\iff");
        depth -= bytes_are(command, "\\fi");
        if (!depth || (depth == 1 && bytes_are(command, "\\else")))
            break;
    }
    return at;
}

static void gather(Gathering *gathering, Bytes text);

/* Each take_ function returns how much of the text it has dealt with. */
static size_t take_input(Gathering *gathering, Bytes text)
{
    size_t start = command_at(text).size + 1;
    size_t end =
        bytes_find(bytes_slice(text, 0, text.size < PATH_MAX ? text.size : PATH_MAX), start, '}');
    Bytes content;
    if (end >= text.size || text.data[end] != '}' || ++gathering->input_count > MAX_INPUTS ||
        !gathering->files->find(gathering->files->context, bytes_slice(text, start, end), &content))
        return 0;
    gather(gathering, content);
    return end + 1;
}

static size_t take_command(Gathering *gathering, Bytes text)
{
    if (bytes_start_with(text, "\\begin{comment}"))
        return past(text, 0, bytes_of("\\end{comment}"));
    if (bytes_are(command_at(text), "\\iffalse"))
        return disabled_size(text);
    size_t size = bytes_start_with(text, "\\input{") || bytes_start_with(text, "\\include{")
                      ? take_input(gathering, text)
                      : 0;
    if (!size)
        buffer_add(gathering->into, bytes_slice(text, 0, size = literal_size(text)));
    return size;
}

static void gather(Gathering *gathering, Bytes text)
{
    while (text.size && gathering->into->size <= MAX_STATEMENT_BYTES) {
        size_t size = 1;
        if (text.data[0] == '\\')
            size = take_command(gathering, text);
        else
            buffer_add_byte(gathering->into, text.data[0]);
        /* The sign stays, as it also joins its line to the next. */
        if (text.data[0] == '%')
            size = bytes_find(text, 0, '\n');
        text = bytes_from(text, size);
    }
}

bool latex_gather(Buffer *into, Bytes text, const LatexFiles *files)
{
    gather(&(Gathering){into, files, 0}, text);
    return into->size <= MAX_STATEMENT_BYTES;
}

/* Of the commands that stand for a character. Any other, such as \emph, is dropped. */
static const char *spelling_of(Bytes command)
{
    static const char *const spellings[][2] = {
        {"\\&", "&"},     {"\\%", "%"},    {"\\#", "#"},         {"\\$", "$"},    {"\\_", "_"},
        {"\\ ", " "},     {"\\\\", " "},   {"\\aa", "å"},        {"\\AA", "Å"},   {"\\o", "ø"},
        {"\\O", "Ø"},     {"\\ae", "æ"},   {"\\ss", "ß"},        {"\\pi", "π"},   {"\\times", "×"},
        {"\\ldots", "…"}, {"\\dots", "…"}, {"\\LaTeX", "LaTeX"}, {"\\TeX", "TeX"}};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (bytes_are(command, spellings[i][0]))
            return spellings[i][1];
    return "";
}

/* The combining mark for an accent such as \", or NULL. */
static const char *accent_of(Bytes command)
{
    static const char signs[] = "\"'`^~cv";
    static const char *const marks[] = {"\u0308", "\u0301", "\u0300", "\u0302",
                                        "\u0303", "\u0327", "\u030C"};
    const char *sign = command.size == 2 && command.data[1] ? strchr(signs, command.data[1]) : NULL;
    return sign ? marks[sign - signs] : NULL;
}

void latex_add_title(Buffer *into, Bytes text)
{
    size_t at = past(text, 0, bytes_of("plainproblemname:"));
    if (at < text.size) {
        at += text.data[at] == ' ';
        buffer_add(into, bytes_slice(text, at, bytes_find(text, at, '\n')));
        return;
    }
    const char *accent = NULL;
    at = past(text, 0, bytes_of("\\problemname{"));
    for (size_t depth = 1; depth && at < text.size && text.data[at] != '\n'; at++) {
        char byte = text.data[at];
        if (byte == '\\') {
            Bytes command = command_at(bytes_from(text, at));
            buffer_add_text(into, spelling_of(command));
            accent = accent_of(command);
            at += command.size - 1;
        } else if (byte == '{' || byte == '}') {
            depth = byte == '{' ? depth + 1 : depth - 1;
        } else if (byte != '$' && !(accent && byte == ' ')) {
            buffer_add_byte(into, (char)(byte == '~' ? ' ' : byte));
            buffer_add_text(into, accent && is_letter(byte) ? accent : "");
            accent = NULL;
        }
    }
}

static bool stands_between(Bytes text, Bytes name, const char *openings, const char *closings)
{
    for (size_t end = 0; name.size && (end = past(text, end, name)) < text.size;)
        if (end > name.size && strchr(openings, text.data[end - name.size - 1]) &&
            strchr(closings, text.data[end]))
            return true;
    return false;
}

bool statement_mentions(Bytes text, Bytes path)
{
    /* LaTeX lets the extension go unsaid. But "{solution}" is more likely a word than a file. */
    Bytes name = last_part(path), stem = without_extension(name);
    return stands_between(text, name, "{(<\"'/ ", "})>\"' \n") ||
           (!bytes_start_with(stem, "solution") && stands_between(text, stem, "{/", "}"));
}
