/* The operator's file of `NAME TOKEN` lines. */
#pragma once

#include "server/access/client.h"

typedef struct Token Token;

/* Starts zeroed. */
typedef struct {
    Token *items;
    size_t count;
    Buffer warnings; /* about the file, each ending in a line feed */
} Tokens;

/* Replaces the tokens, or keeps them and says what is wrong without quoting the file. */
bool tokens_load(Tokens *tokens, const char *flag, const char *path, Buffer *why);
void tokens_free(Tokens *tokens);

/* Whose the token at this index is, or NULL if it is among the others too. */
const Client *tokens_owner(const Tokens *tokens, size_t index, const Tokens *others);

/* Whose token this is, or NULL. The time taken depends on no token's content or length. */
const Client *tokens_find(const Tokens *tokens, Bytes secret);
