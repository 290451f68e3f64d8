/* Reads a zip archive in place, by libzip, which is loaded at first use. Nothing is written to
 * disk. On false, `why` has gained a phrase such as "is not a zip archive", to follow its name. */
#pragma once

#include "base/buffer.h"

typedef struct {
    size_t max_entries; /* folders and litter count too */
    uint64_t max_bytes; /* of all the files, unpacked */
} ArchiveLimits;

typedef struct {
    char *name; /* UTF-8, such as "a/b.txt": no part of it is empty, "." or ".." */
    uint64_t size;
    bool is_link; /* its content is the path that it points to, which nothing has checked */
    uint64_t index;
} ArchiveEntry;

/* For one thread at a time. */
typedef struct {
    ArchiveEntry *entries; /* in byte order of name; no folders, and none of a Mac's litter */
    size_t count;
    struct zip *zip;
} Archive;

/* Both check every name and stated size, and unpack nothing. The bytes must outlive the archive.
 * On false there is nothing to close. */
bool archive_open_bytes(Archive *archive, Bytes bytes, ArchiveLimits limits, Buffer *why);
bool archive_open_file(Archive *archive, const char *path, ArchiveLimits limits, Buffer *why);

/* Adds the entry's content. One that is not of its stated size or checksum is refused. */
bool archive_read(const Archive *archive, const ArchiveEntry *entry, Buffer *into, Buffer *why);

/* Harmless for a zeroed archive. */
void archive_close(Archive *archive);

/* Whether one part of a path is __MACOSX, .DS_Store or ._NAME. */
bool is_mac_litter(Bytes name);
