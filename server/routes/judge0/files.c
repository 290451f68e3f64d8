#include "server/routes/judge0/files.h"
#include "base/archive.h"
#include "base/base64.h"
#include "base/utf8.h"
#include "codec/job_fields.h"
#include "server/routes/judge0/settings.h"

static bool keep_file(const Archive *archive, const ArchiveEntry *entry, Decoder *keeper,
                      File *file, Buffer *why)
{
    Bytes name = bytes_of(entry->name);
    if (entry->is_link) {
        buffer_format(why, "holds the link \"%.*s\"; put the file itself there", QUOTED(name));
        return false;
    }
    Buffer content = {0};
    bool is_read = archive_read(archive, entry, &content, why);
    bool is_kept = is_read && decoder_keep(keeper, name, &file->name) &&
                   decoder_keep(keeper, buffer_bytes(&content), &file->content);
    why->failed |= content.failed || is_read != is_kept;
    buffer_free(&content);
    return is_kept;
}

static bool spend(const Archive *archive, uint64_t *allowance, Buffer *why)
{
    uint64_t size = 0;
    for (size_t i = 0; i < archive->count; i++)
        size += archive->entries[i].size;
    if (size > *allowance) {
        buffer_format(why, "takes the batch past %d bytes of unpacked files; send it in another",
                      MAX_UNPACKED_PER_REQUEST);
        return false;
    }
    *allowance -= size;
    return true;
}

static bool unpack(Bytes zip, uint64_t *allowance, Decoder *keeper, Job *job, Buffer *why)
{
    Archive archive;
    if (!archive_open_bytes(&archive, zip, (ArchiveLimits){MAX_FILES, MAX_UNPACKED_BYTES}, why))
        return false;
    File *files = decoder_allocate(keeper, archive.count, sizeof *files);
    why->failed |= !files;
    bool good = files && spend(&archive, allowance, why);
    for (size_t i = 0; good && i < archive.count; i++)
        good = keep_file(&archive, &archive.entries[i], keeper, &files[i], why);
    job->files = files;
    job->file_count = archive.count;
    archive_close(&archive);
    return good;
}

bool files_check(Bytes zip, uint64_t *allowance, Buffer *why)
{
    Decoder scratch = {0};
    bool good = unpack(zip, allowance, &scratch, &(Job){0}, why);
    decoder_free(&scratch);
    return good;
}

bool files_unpack(Submission *submission, Job *job, Buffer *why)
{
    Bytes text = settings_archive(submission);
    if (!text.size)
        return true;
    Buffer zip = {0};
    size_t bad_offset;
    uint64_t allowance = MAX_UNPACKED_BYTES;
    bool is_whole = base64_decode(&zip, text, &bad_offset);
    if (!is_whole)
        buffer_add_text(why, "is damaged in the store");
    why->failed |= zip.failed;
    bool good = is_whole && !zip.failed &&
                unpack(buffer_bytes(&zip), &allowance, &submission->texts, job, why);
    buffer_free(&zip);
    return good;
}
