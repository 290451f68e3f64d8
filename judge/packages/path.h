/* Paths within a problem, and the entries of its folders. */
#pragma once

#include "base/bytes.h"

#include <limits.h>

typedef struct {
    char text[PATH_MAX];
} Path;

typedef enum {
    NODE_ABSENT,
    NODE_FILE,
    NODE_FOLDER,
    NODE_UNUSABLE /* such as a link that is dead or leads outside */
} NodeKind;

/* What a path leads to, once links are followed. */
typedef struct {
    NodeKind kind;
    const char *fault; /* why it is neither file nor folder */
    uint64_t size;
    uint64_t device, number; /* the same for every path to one file */
} Node;

#define LINK_IS_DEAD "is a link to nothing"
#define LINK_LEADS_OUTSIDE "is a link that points outside the package"

typedef struct {
    const char *name;
    NodeKind kind;
} Entry;

typedef struct {
    Entry *entries;
    size_t count;
} Listing;

Path path_join(const char *folder, const char *name, const char *extension);
Path path_of(Bytes text);

/* "b.c.d" of "a/b.c.d", then ".d" and "a/b.c". A name with no dot has an empty extension. */
Bytes last_part(Bytes path);
Bytes extension_of(Bytes path);
Bytes without_extension(Bytes path);

/* Whatever its letter case. The list ends with NULL. */
bool is_one_of(Bytes word, const char *const list[]);
#define ONE_OF(word, ...) is_one_of(word, (const char *const[]){__VA_ARGS__, NULL})

bool is_archive_name(Bytes name);
