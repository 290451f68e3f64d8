/* A SQLite database is a file and the -wal beside it, and nothing in either names the other. Given
 * a backup in place of the file, SQLite writes the old -wal into it. These tell when the two may
 * have been parted. Paths are those of the file, with links resolved. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* All zero if there is no such file. Times are in nanoseconds. */
typedef struct {
    uint64_t inode, size;
    int64_t born_at, written_at, changed_at;
} FileStamp;

typedef struct {
    FileStamp file, wal;
    int64_t announced_until; /* writes to the file before then are some daemon's checkpoint */
} PairStamp;

PairStamp pair_stamp(const char *path);

typedef enum {
    PAIR_INTACT,
    PAIR_MOVED,      /* one of the two names now leads elsewhere, or nowhere */
    PAIR_OVERWRITTEN /* the file was written with no commit or checkpoint to explain it */
} PairChange;

PairChange pair_change_since(const char *path, const PairStamp *before);

/* After a write of our own. A move or a restore is not taken in, so that it is still noticed. */
void pair_note_writes(const char *path, PairStamp *pair);

/* Writes down, in a third file, that these two belong together. */
void pair_record(const char *path, const PairStamp *pair);

/* Removes that record, if the -wal has gone. */
void pair_forget(const char *path);

/* Tells the other daemons that the file may be written for that long. Kept as the record's time. */
void pair_announce_writes(const char *path, int seconds);

/* Whether the -wal is the recorded one, and the file is not. A copy of the whole folder is fine. */
bool pair_is_parted(const char *path, const PairStamp *pair);
