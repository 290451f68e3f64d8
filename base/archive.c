#include "base/archive.h"
#include "base/load_library.h"
#include "base/utf8.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <zip.h>

#define EACH_FUNCTION(X)                \
    X(zip_source_buffer_create)         \
    X(zip_source_file_create)           \
    X(zip_source_free)                  \
    X(zip_open_from_source)             \
    X(zip_discard)                      \
    X(zip_get_num_entries)              \
    X(zip_stat_index)                   \
    X(zip_file_get_external_attributes) \
    X(zip_fopen_index)                  \
    X(zip_fread)                        \
    X(zip_fclose)                       \
    X(zip_strerror)                     \
    X(zip_file_strerror)                \
    X(zip_error_strerror)               \
    X(zip_error_fini)

enum {
    /* The record that ends an archive lies within this many bytes of its end. */
    TAIL_BYTES = 0x10000 + 64,
    MAX_END_RECORDS = 16
};

static struct {
    EACH_FUNCTION(LIBRARY_MEMBER)
} libzip;

static bool load_libzip(Buffer *why)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static bool is_loaded;
    Buffer cause = {0};
    pthread_mutex_lock(&lock);
    bool good = is_loaded =
        is_loaded ||
        load_library((const char *[]){"libzip.so.4", "libzip.so.5", NULL},
                     (const char *[]){EACH_FUNCTION(LIBRARY_NAME) NULL}, &libzip, &cause);
    pthread_mutex_unlock(&lock);
    if (!good)
        buffer_format(why, "needs libzip to be read: %.*s", (int)cause.size,
                      buffer_bytes(&cause).data);
    buffer_free(&cause);
    return good;
}

static bool fail(Buffer *why, const char *phrase)
{
    buffer_add_text(why, phrase);
    return false;
}

static bool fail_at(Buffer *why, const char *name, const char *phrase)
{
    buffer_format(why, "has an entry, \"%.*s\", that %s", QUOTED(bytes_of(name)), phrase);
    return false;
}

static bool fail_by_count(Buffer *why, ArchiveLimits limits)
{
    buffer_format(why, "has more than %zu entries", limits.max_entries);
    return false;
}

bool is_mac_litter(Bytes name)
{
    return bytes_are(name, "__MACOSX") || bytes_are(name, ".DS_Store") ||
           bytes_start_with(name, "._");
}

/* Leaves `clean` empty for a folder or litter. Some tools on Windows write \ for /. */
static bool clean_name(const char *name, char *clean)
{
    bool is_litter = false, is_folder = true;
    size_t size = 0;
    if (name[0] == '/' || name[0] == '\\' ||
        (name[0] && name[1] == ':' && (name[2] == '/' || name[2] == '\\')))
        return false;
    while (*name) {
        Bytes part = {name, strcspn(name, "/\\")};
        if (bytes_are(part, ".."))
            return false;
        is_litter |= is_mac_litter(part);
        is_folder = name[part.size];
        name += part.size + is_folder;
        if (!part.size || bytes_are(part, "."))
            continue;
        if (size)
            clean[size++] = '/';
        memcpy(clean + size, part.data, part.size);
        size += part.size;
    }
    clean[is_litter || is_folder ? 0 : size] = '\0';
    return true;
}

static mode_t mode_of(const Archive *archive, uint64_t index)
{
    uint8_t system = 0;
    uint32_t attributes = 0;
    libzip.zip_file_get_external_attributes(archive->zip, index, 0, &system, &attributes);
    return system == ZIP_OPSYS_UNIX ? attributes >> 16 : 0;
}

static bool add_entry(Archive *archive, uint64_t index, Buffer *why)
{
    zip_stat_t status;
    if (libzip.zip_stat_index(archive->zip, index, 0, &status) != 0)
        return fail(why, "is damaged");
    mode_t mode = mode_of(archive, index);
    char *name = malloc(strlen(status.name) + 1);
    if (!name)
        return fail(why, "is too large for the memory that is left");
    bool good = clean_name(status.name, name) || fail_at(why, status.name, "leads outside it");
    if (!good || !name[0] || S_ISDIR(mode)) {
        free(name);
        return good;
    }
    archive->entries[archive->count++] = (ArchiveEntry){name, status.size, S_ISLNK(mode), index};
    return status.encryption_method == ZIP_EM_NONE || fail_at(why, name, "needs a password");
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const ArchiveEntry *)a)->name, ((const ArchiveEntry *)b)->name);
}

static bool list_entries(Archive *archive, ArchiveLimits limits, Buffer *why)
{
    uint64_t count = (uint64_t)libzip.zip_get_num_entries(archive->zip, 0), room = limits.max_bytes;
    if (count > limits.max_entries)
        return fail_by_count(why, limits);
    archive->entries = calloc(count + 1, sizeof *archive->entries);
    if (!archive->entries)
        return fail(why, "is too large for the memory that is left");
    for (uint64_t i = 0; i < count; i++)
        if (!add_entry(archive, i, why))
            return false;
    qsort(archive->entries, archive->count, sizeof *archive->entries, by_name);
    for (size_t i = 0; i < archive->count; i++) {
        const ArchiveEntry *entry = &archive->entries[i];
        if (i && by_name(entry - 1, entry) == 0)
            return fail_at(why, entry->name, "is there twice");
        if (entry->size > room) {
            buffer_format(why, "unpacks to more than %" PRIu64 " bytes", limits.max_bytes);
            return false;
        }
        room -= entry->size;
    }
    return true;
}

/* Takes the source, which is NULL if `error` says why. */
static bool open_source(Archive *archive, zip_source_t *source, zip_error_t *error,
                        ArchiveLimits limits, Buffer *why)
{
    archive->zip = source ? libzip.zip_open_from_source(source, ZIP_RDONLY, error) : NULL;
    if (!archive->zip && error->zip_err == ZIP_ER_NOZIP)
        fail(why, "is not a zip archive, or is cut short");
    else if (!archive->zip)
        buffer_format(why, "cannot be read as a zip archive: %s", libzip.zip_error_strerror(error));
    libzip.zip_error_fini(error);
    if (!archive->zip)
        libzip.zip_source_free(source);
    if (archive->zip && list_entries(archive, limits, why))
        return true;
    archive_close(archive);
    return false;
}

static size_t count_records(Bytes bytes, const char *signature)
{
    size_t count = 0;
    for (const char *at; (at = memmem(bytes.data, bytes.size, signature, 4)); count++)
        bytes = bytes_from(bytes, (size_t)(at - bytes.data) + 4);
    return count;
}

bool archive_open_bytes(Archive *archive, Bytes bytes, ArchiveLimits limits, Buffer *why)
{
    *archive = (Archive){0};
    /* libzip reads a whole directory for each end record that it sees, before it can be asked how
     * many entries there are. A stranger's bytes must not make that slow. */
    size_t tail = bytes.size > TAIL_BYTES ? bytes.size - TAIL_BYTES : 0;
    size_t end_count = bytes.size ? count_records(bytes_from(bytes, tail), "PK\5\6") : 0;
    if (!end_count)
        return fail(why, "is not a zip archive, or is cut short");
    if (end_count > MAX_END_RECORDS)
        return fail(why, "has too many other archives inside it");
    if (count_records(bytes, "PK\1\2") > limits.max_entries)
        return fail_by_count(why, limits);
    zip_error_t error = {0};
    return load_libzip(why) &&
           open_source(archive, libzip.zip_source_buffer_create(bytes.data, bytes.size, 0, &error),
                       &error, limits, why);
}

bool archive_open_file(Archive *archive, const char *path, ArchiveLimits limits, Buffer *why)
{
    *archive = (Archive){0};
    zip_error_t error = {0};
    return load_libzip(why) &&
           open_source(archive, libzip.zip_source_file_create(path, 0, -1, &error), &error, limits,
                       why);
}

static bool fail_to_unpack(Buffer *why, const ArchiveEntry *entry, const char *cause)
{
    fail_at(why, entry->name, "cannot be unpacked: ");
    return fail(why, cause);
}

bool archive_read(const Archive *archive, const ArchiveEntry *entry, Buffer *into, Buffer *why)
{
    /* Asking for a byte more shows a false size, and makes libzip compare the checksum. */
    char *room = buffer_reserve(into, entry->size + 1);
    if (!room)
        return fail_to_unpack(why, entry, "out of memory");
    zip_file_t *file = libzip.zip_fopen_index(archive->zip, entry->index, 0);
    if (!file)
        return fail_to_unpack(why, entry, libzip.zip_strerror(archive->zip));
    uint64_t size = 0;
    int64_t count;
    do {
        count = libzip.zip_fread(file, room + size, entry->size + 1 - size);
        size += count > 0 ? (uint64_t)count : 0;
    } while (count > 0 && size <= entry->size);
    bool good = count < 0 ? fail_to_unpack(why, entry, libzip.zip_file_strerror(file))
                          : size == entry->size ||
                                fail_to_unpack(why, entry, "it is not of the size that it states");
    libzip.zip_fclose(file);
    into->size += good ? size : 0;
    return good;
}

void archive_close(Archive *archive)
{
    for (size_t i = 0; i < archive->count; i++)
        free(archive->entries[i].name);
    free(archive->entries);
    if (archive->zip)
        libzip.zip_discard(archive->zip);
    *archive = (Archive){0};
}
