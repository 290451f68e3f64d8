#include "server/store/sqlite_files.h"
#include "base/clock.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define RECORD_SUFFIX "-pair"

enum {
    RECORD_SIZE = 128
};

static int64_t nanoseconds(struct statx_timestamp time)
{
    return (int64_t)((uint64_t)time.tv_sec * 1000000000 + time.tv_nsec);
}

typedef struct {
    char text[PATH_MAX + sizeof RECORD_SUFFIX];
} Name;

static Name name_of(const char *path, const char *suffix)
{
    Name name;
    snprintf(name.text, sizeof name.text, "%s%s", path, suffix);
    return name;
}

static FileStamp stamp_of(const char *path, const char *suffix)
{
    struct statx status;
    if (statx(AT_FDCWD, name_of(path, suffix).text, 0, STATX_BASIC_STATS | STATX_BTIME, &status))
        return (FileStamp){0};
    return (FileStamp){.inode = status.stx_ino,
                       .size = status.stx_size,
                       .born_at = status.stx_mask & STATX_BTIME ? nanoseconds(status.stx_btime) : 0,
                       .written_at = nanoseconds(status.stx_mtime),
                       .changed_at = nanoseconds(status.stx_ctime)};
}

PairStamp pair_stamp(const char *path)
{
    return (PairStamp){stamp_of(path, ""), stamp_of(path, "-wal"),
                       stamp_of(path, RECORD_SUFFIX).written_at};
}

/* A file that is held open keeps its inode from being used again. */
static PairChange change_between(const PairStamp *before, PairStamp now)
{
    if (now.file.inode != before->file.inode)
        return PAIR_MOVED;
    bool has_same_wal = now.wal.inode == before->wal.inode;
    bool has_new_commit = has_same_wal && now.wal.written_at != before->wal.written_at;
    bool is_announced = now.file.changed_at <= now.announced_until;
    if (now.file.written_at != before->file.written_at && !has_new_commit && !is_announced)
        return PAIR_OVERWRITTEN;
    return has_same_wal ? PAIR_INTACT : PAIR_MOVED;
}

PairChange pair_change_since(const char *path, const PairStamp *before)
{
    return change_between(before, pair_stamp(path));
}

void pair_note_writes(const char *path, PairStamp *pair)
{
    PairStamp now = pair_stamp(path);
    if (change_between(pair, now) == PAIR_INTACT)
        *pair = now;
}

typedef struct {
    char text[RECORD_SIZE];
} Record;

/* A line for the -wal, and then one for the file. */
static Record record_of(const PairStamp *pair)
{
    Record record = {0};
    snprintf(record.text, sizeof record.text,
             "wal %" PRIu64 " %" PRId64 "\nfile %" PRIu64 " %" PRId64 "\n", pair->wal.inode,
             pair->wal.born_at, pair->file.inode, pair->file.born_at);
    return record;
}

static int open_record(const char *path, int flags)
{
    return open(name_of(path, RECORD_SUFFIX).text, flags | O_CLOEXEC | O_NOFOLLOW,
                S_IRUSR | S_IWUSR);
}

static Record read_record(const char *path)
{
    Record record = {0};
    int file = open_record(path, O_RDONLY);
    if (file < 0)
        return record;
    ssize_t size = read(file, record.text, sizeof record.text - 1);
    close(file);
    /* One that was cut short says nothing. */
    bool is_whole = size > 0 && strstr(record.text, "\nfile ") && record.text[size - 1] == '\n';
    return is_whole ? record : (Record){0};
}

/* Failing to is no reason to refuse the database, least of all on a full disk. */
void pair_record(const char *path, const PairStamp *pair)
{
    Record wanted = record_of(pair), stored = read_record(path);
    if (strcmp(wanted.text, stored.text) == 0)
        return;
    int file = open_record(path, O_WRONLY | O_CREAT | O_TRUNC);
    if (file < 0)
        return;
    if (write(file, wanted.text, strlen(wanted.text)) > 0)
        fdatasync(file);
    close(file);
}

void pair_forget(const char *path)
{
    if (!stamp_of(path, "-wal").inode)
        unlink(name_of(path, RECORD_SUFFIX).text);
}

void pair_announce_writes(const char *path, int seconds)
{
    int file = open_record(path, O_WRONLY);
    if (file < 0)
        return;
    struct timespec times[2] = {{.tv_nsec = UTIME_OMIT}};
    clock_gettime(CLOCK_REALTIME, &times[1]);
    times[1].tv_sec += seconds;
    futimens(file, seconds ? times : NULL);
    close(file);
}

/* SQLite itself discards a -wal that it finds beside an empty file. */
bool pair_is_parted(const char *path, const PairStamp *pair)
{
    Record found = record_of(pair), stored = read_record(path);
    size_t wal_line = strcspn(found.text, "\n") + 1;
    return pair->file.size && pair->wal.inode && strncmp(found.text, stored.text, wal_line) == 0 &&
           strcmp(found.text, stored.text) != 0;
}
