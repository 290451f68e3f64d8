#include "codec/file_language.h"
#include "interp/catalog.h"

/* Takes ".ending" off the path, and returns the ending. */
static Bytes take_ending(Bytes *path)
{
    const char *dot = memrchr(path->data, '.', path->size);
    if (!dot)
        return bytes_of("");
    Bytes ending = bytes_from(*path, (size_t)(dot - path->data) + 1);
    path->size -= ending.size + 1;
    return ending;
}

const Language *language_of_path(Bytes path)
{
    Bytes ending = take_ending(&path);
    while (bytes_equal_folded(ending, bytes_of("txt")))
        ending = take_ending(&path);
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        if (bytes_equal_folded(ending, bytes_of(languages[i]->extension)))
            return languages[i];
    return language_named(ending);
}
