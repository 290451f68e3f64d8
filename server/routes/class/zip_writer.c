#include "server/routes/class/zip_writer.h"
#include "base/load_library.h"

#include <stdlib.h>
#include <zip.h>

#define EACH_FUNCTION(X)        \
    X(zip_source_buffer_create) \
    X(zip_source_keep)          \
    X(zip_source_free)          \
    X(zip_source_open)          \
    X(zip_source_read)          \
    X(zip_open_from_source)     \
    X(zip_file_add)             \
    X(zip_file_set_mtime)       \
    X(zip_set_file_compression) \
    X(zip_close)                \
    X(zip_discard)

/* libzip writes nothing for an archive with no entry. */
#define EMPTY_ARCHIVE "PK\5\6\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"

enum {
    READ_SIZE = 1 << 20
};

static struct {
    EACH_FUNCTION(LIBRARY_MEMBER)
} libzip;

static bool check(ZipWriter *writer, bool went_well)
{
    if (!went_well && !writer->why.size)
        buffer_add_text(&writer->why, "libzip has failed");
    return went_well;
}

static bool open_archive(ZipWriter *writer)
{
    if (!load_library((const char *[]){"libzip.so.4", "libzip.so.5", NULL},
                      (const char *[]){EACH_FUNCTION(LIBRARY_NAME) NULL}, &libzip, &writer->why))
        return false;
    writer->source = libzip.zip_source_buffer_create(NULL, 0, false, NULL);
    if (writer->source)
        writer->zip = libzip.zip_open_from_source(writer->source, ZIP_TRUNCATE, NULL);
    if (writer->zip)
        libzip.zip_source_keep(writer->source);
    return check(writer, writer->zip);
}

void zip_writer_add(ZipWriter *writer, const char *name, Bytes content, time_t changed_at)
{
    if (writer->why.size || (!writer->zip && !open_archive(writer)))
        return;
    char *copy = malloc(content.size + 1);
    zip_source_t *source =
        copy ? libzip.zip_source_buffer_create(memcpy(copy, content.data, content.size),
                                               content.size, true, NULL)
             : NULL;
    if (!check(writer, source)) {
        free(copy);
        return;
    }
    zip_int64_t index = libzip.zip_file_add(writer->zip, name, source, ZIP_FL_ENC_UTF_8);
    if (!check(writer, index >= 0)) {
        libzip.zip_source_free(source);
        return;
    }
    /* Programs are small, and starting to compress each would take most of the time. */
    libzip.zip_set_file_compression(writer->zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
    libzip.zip_file_set_mtime(writer->zip, (zip_uint64_t)index, changed_at, 0);
}

static void read_archive(ZipWriter *writer, Buffer *into)
{
    zip_int64_t size = libzip.zip_source_open(writer->source) == 0 ? 1 : -1;
    for (char *room; size > 0 && (room = buffer_reserve(into, READ_SIZE));) {
        size = libzip.zip_source_read(writer->source, room, READ_SIZE);
        into->size += size > 0 ? (size_t)size : 0;
    }
    check(writer, size >= 0);
}

void zip_writer_finish(ZipWriter *writer, Buffer *into)
{
    if (!writer->zip)
        buffer_add(into, (Bytes){EMPTY_ARCHIVE, sizeof EMPTY_ARCHIVE - 1});
    else if (!writer->why.size && check(writer, libzip.zip_close(writer->zip) == 0))
        read_archive(writer, into);
    else
        libzip.zip_discard(writer->zip);
    if (writer->source)
        libzip.zip_source_free(writer->source);
}
