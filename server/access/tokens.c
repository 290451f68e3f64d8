#include "server/access/tokens.h"
#include "base/encoding.h"
#include "codec/user_name.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SECRET_WORDS = MAX_TOKEN_SIZE / sizeof(uint64_t),
    MAX_FILE_SIZE = 4 << 20,
    MAX_WARNINGS = 10,
    READ_SIZE = 4096
};

struct Token {
    Client client;
    uint64_t size;
    uint64_t padded[SECRET_WORDS];
};

static void set_secret(Token *token, Bytes secret)
{
    token->size = secret.size;
    memcpy(token->padded, secret.data, secret.size);
}

const Client *tokens_find(const Tokens *tokens, Bytes secret)
{
    Token offered = {0};
    if (secret.size > MAX_TOKEN_SIZE)
        return NULL;
    set_secret(&offered, secret);
    size_t found = 0;
    for (size_t i = 0; i < tokens->count; i++) {
        uint64_t difference = tokens->items[i].size ^ offered.size;
        for (size_t word = 0; word < SECRET_WORDS; word++)
            difference |= tokens->items[i].padded[word] ^ offered.padded[word];
        found |= (i + 1) & -(size_t)(difference == 0);
    }
    return found ? &tokens->items[found - 1].client : NULL;
}

const Client *tokens_owner(const Tokens *tokens, size_t index, const Tokens *others)
{
    const Token *token = &tokens->items[index];
    return tokens_find(others, (Bytes){(const char *)token->padded, token->size}) ? NULL
                                                                                  : &token->client;
}

/* NULL, or what is wrong with the line. */
static const char *add_token(Tokens *tokens, Bytes name, Bytes secret)
{
    if (tokens_find(tokens, secret))
        return "repeats an earlier token";
    Token *items = reallocarray(tokens->items, tokens->count + 1, sizeof *items);
    if (!items)
        return "does not fit in memory";
    tokens->items = items;
    Token *token = &items[tokens->count++];
    *token = (Token){0};
    Buffer composed = {0};
    name_add_composed(&composed, name);
    if (!composed.failed && composed.size <= MAX_TOKEN_NAME)
        name = buffer_bytes(&composed);
    snprintf(token->client.name, CLIENT_NAME_SIZE, TOKEN_CLIENT_PREFIX "%.*s", (int)name.size,
             name.data);
    buffer_free(&composed);
    set_secret(token, secret);
    return NULL;
}

/* NULL, or why the file gave no text. */
static const char *read_text(const char *path, Buffer *text)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return strerror(errno);
    Buffer raw = {0};
    char piece[READ_SIZE];
    for (size_t size; raw.size <= MAX_FILE_SIZE && (size = fread(piece, 1, sizeof piece, file));)
        buffer_add(&raw, (Bytes){piece, size});
    const char *problem = ferror(file) ? strerror(errno) : NULL;
    fclose(file);

    Encoding encoding;
    size_t bad_offset;
    encoding_of(buffer_bytes(&raw), bytes_of(""), &encoding);
    if (raw.size > MAX_FILE_SIZE)
        problem = "it is larger than 4 MiB";
    else if (encoding == ENCODING_UTF8 && encoding_resembles_utf16(buffer_bytes(&raw)))
        problem = "it looks like UTF-16 with no byte-order mark; save it as UTF-8";
    else if (!encoding_to_utf8(text, buffer_bytes(&raw), encoding, &bad_offset))
        problem = "it is not the text that its byte-order mark promises";
    else if (raw.failed || text->failed)
        problem = strerror(ENOMEM);
    buffer_free(&raw);
    return problem;
}

bool tokens_load(Tokens *tokens, const char *flag, const char *path, Buffer *why)
{
    Buffer text = {0};
    Tokens fresh = {0};
    const char *problem = read_text(path, &text);
    if (problem)
        buffer_format(why, "%s: cannot read %s: %s", flag, path, problem);
    TokenText lines = token_text_open(buffer_bytes(&text));
    TokenLine line;
    size_t doubt_count = 0;
    while (!problem && token_text_next(&lines, &line)) {
        problem = line.problem[0] ? line.problem : add_token(&fresh, line.name, line.token);
        if (problem)
            buffer_format(why, "%s: line %zu of %s %s", flag, lines.line_number, path, problem);
        else if (line.doubt && doubt_count++ < MAX_WARNINGS)
            buffer_format(&fresh.warnings, "%s: line %zu of %s %s\n", flag, lines.line_number, path,
                          line.doubt);
    }
    if (doubt_count > MAX_WARNINGS)
        buffer_format(&fresh.warnings, "%s: and %zu more lines\n", flag,
                      doubt_count - MAX_WARNINGS);
    token_text_close(&lines);
    buffer_free(&text);
    tokens_free(problem ? &fresh : tokens);
    if (!problem)
        *tokens = fresh;
    return !problem;
}

void tokens_free(Tokens *tokens)
{
    free(tokens->items);
    buffer_free(&tokens->warnings);
    *tokens = (Tokens){0};
}
