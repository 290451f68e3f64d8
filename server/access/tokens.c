#include "server/access/tokens.h"
#include "base/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SECRET_WORDS = MAX_TOKEN_SIZE / sizeof(uint64_t),
    MAX_FILE_SIZE = 4 << 20,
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

static Bytes next_word(Bytes *line)
{
    size_t start = 0, end;
    while (start < line->size && is_ascii_space(line->data[start]))
        start++;
    for (end = start; end < line->size && !is_ascii_space(line->data[end]);)
        end++;
    Bytes word = bytes_slice(*line, start, end);
    *line = bytes_from(*line, end);
    return word;
}

static bool is_printable(Bytes word)
{
    for (size_t i = 0; i < word.size; i++)
        if (word.data[i] <= ' ' || word.data[i] > '~')
            return false;
    return true;
}

/* NULL, or what is wrong with the line. */
static const char *add_line(Tokens *tokens, Bytes line)
{
    Bytes name = next_word(&line), secret = next_word(&line), rest = next_word(&line);
    if (!name.size || name.data[0] == '#')
        return NULL;
    if (!is_printable(name) || !is_printable(secret))
        return "has a character that is not printable ASCII";
    if (!secret.size || (rest.size && rest.data[0] != '#'))
        return "is not NAME TOKEN";
    if (name.size > MAX_TOKEN_NAME || secret.size > MAX_TOKEN_SIZE)
        return "has a name over 64 characters or a token over 256";
    if (tokens_find(tokens, secret))
        return "repeats an earlier token";
    Token *items = reallocarray(tokens->items, tokens->count + 1, sizeof *items);
    if (!items)
        return "does not fit in memory";
    tokens->items = items;
    Token *token = &items[tokens->count++];
    *token = (Token){0};
    snprintf(token->client.name, CLIENT_NAME_SIZE, "token:%.*s", (int)name.size, name.data);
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
    Bytes lines = buffer_bytes(&text);
    for (size_t start = 0, end, number = 1; !problem && start < lines.size; start = end + 1) {
        end = bytes_find(lines, start, '\n');
        problem = add_line(&fresh, bytes_slice(lines, start, end));
        if (problem)
            buffer_format(why, "%s: line %zu of %s %s", flag, number, path, problem);
        number++;
    }
    buffer_free(&text);
    tokens_free(problem ? &fresh : tokens);
    if (!problem)
        *tokens = fresh;
    return !problem;
}

void tokens_free(Tokens *tokens)
{
    free(tokens->items);
    *tokens = (Tokens){0};
}
