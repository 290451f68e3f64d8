/* Prints the text files that are its arguments as one JSON object, from path to text. */
#include <err.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static json_t *read_text(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        err(1, "%s", path);
    char *text = NULL;
    size_t capacity = 0;
    ssize_t size = getdelim(&text, &capacity, '\0', file);
    json_t *string = size < 0 ? json_string("") : json_stringn(text, (size_t)size);
    if (!string || !feof(file))
        errx(1, "%s is not UTF-8 text", path);
    free(text);
    fclose(file);
    return string;
}

int main(int count, char **paths)
{
    json_t *files = json_object();
    for (int i = 1; i < count; i++)
        json_object_set_new(files, paths[i], read_text(paths[i]));
    bool is_written = json_dumpf(files, stdout, JSON_COMPACT) == 0 && fflush(stdout) == 0;
    json_decref(files);
    return is_written ? 0 : 1;
}
