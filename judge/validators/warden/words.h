/* A list of texts that ends with NULL, as a command is. It lasts as long as the process. */
#pragma once

#include <stdlib.h>
#include <string.h>

typedef struct {
    char **items;
    size_t count;
} Words;

/* With no memory, the warden ends, and whoever asked it is left to say so. */
static inline void words_add(Words *words, const char *word)
{
    char **items = reallocarray(words->items, words->count + 2, sizeof *items);
    if (!items || !(items[words->count] = strdup(word)))
        abort();
    items[++words->count] = NULL;
    words->items = items;
}

static inline void words_add_all(Words *words, char *const *list)
{
    for (; list && *list; list++)
        words_add(words, *list);
}

#define WORDS_ADD(words, ...) words_add_all(words, (char *const[]){__VA_ARGS__, NULL})
