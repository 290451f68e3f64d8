#include "codec/mistaken_source.h"
#include "codec/file_language.h"

#include <stdio.h>

static bool holds(Bytes text, const char *piece)
{
    return memmem(text.data, text.size, piece, strlen(piece));
}

static bool holds_json(Bytes text)
{
    return holds(text, "{") && (holds(text, "\"source\":") || holds(text, "\"source\" :"));
}

static bool is_form(Bytes text)
{
    return bytes_start_with(text, "source=") || bytes_start_with(text, "source_code=") ||
           holds(text, "&source=") || holds(text, "&source_code=");
}

static bool is_file_name(Bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        if (is_ascii_space(text.data[i]))
            return false;
    return language_of_path(text) || (bytes_start_with(text, "@") && holds(text, "."));
}

static const char *hint_for(Bytes source)
{
    if (bytes_start_with(source, "{") && holds_json(source))
        return "this looks like JSON, but a body runs as the program when the query names a "
               "language or its type is text/plain; send Content-Type: application/json";
    if (bytes_start_with(source, "'{"))
        return "this looks like JSON in single quotes, which Windows' cmd does not take away; put "
               "it in a file, and send that with --data-binary \"@FILE\"";
    if (holds_json(source))
        return "this looks like JSON with something before it, such as a comment; a body runs as "
               "the program unless it starts with {";
    if (is_form(source))
        return "this looks like a URL-encoded form, which runs as the program; send the program "
               "alone, or JSON, or a multipart form as with curl -F source=@FILE";
    if (is_file_name(source))
        return "this looks like a file's name, not its content; curl sends a file with "
               "--data-binary @FILE or -F source=@FILE";
    return NULL;
}

void explain_mistaken_source(Bytes source, Outcome *outcome)
{
    if (outcome->status != STATUS_SYNTAX_ERROR && outcome->status != STATUS_RUNTIME_ERROR)
        return;
    const char *hint = hint_for(bytes_trim(source));
    if (hint)
        snprintf(outcome->error.hint, sizeof outcome->error.hint, "%s", hint);
}
