#include "interp/core/files.h"
#include "interp/core/errors.h"
#include "interp/core/names.h"
#include "interp/core/strings.h"

/* The name as a disk would take it: "./a//b/../c" is "a/c". One that is too long for the room, or
 * leads out of the folder, stays as it is. */
static Bytes plain_name(Bytes name, char room[static FILE_NAME_SIZE])
{
    if (name.size >= FILE_NAME_SIZE)
        return name;
    size_t size = 0;
    for (size_t start = 0, end; start < name.size; start = end + 1) {
        end = bytes_find(name, start, '/');
        Bytes part = bytes_slice(name, start, end);
        if (bytes_are(part, "..")) {
            if (!size)
                return name;
            while (--size && room[size - 1] != '/')
                continue;
        } else if (part.size && !bytes_are(part, ".")) {
            memcpy(room + size, part.data, part.size);
            size += part.size;
            room[size++] = '/';
        }
    }
    return size ? (Bytes){room, size - 1} : name;
}

/* Each file by its plain name and then by its own, which wins. */
static bool index_files(Machine *machine)
{
    const Job *job = machine->job;
    char room[FILE_NAME_SIZE];
    for (size_t turn = 0; turn < 2 * job->file_count; turn++) {
        size_t i = turn % job->file_count;
        Bytes name = turn == i ? plain_name(job->files[i].name, room) : job->files[i].name;
        Name *entry = names_add(machine, &machine->file_index, name);
        if (!entry)
            return false;
        entry->value = integer_value((int64_t)i);
    }
    return true;
}

bool files_read(Machine *machine, Bytes name, Status if_missing, Value *content)
{
    const Job *job = machine->job;
    const Names *index = &machine->file_index;
    if (!index->count && !index_files(machine))
        return false;

    const Host *host = &machine->host;
    char room[FILE_NAME_SIZE];
    const Name *entry = names_find(index, name);
    if (!entry)
        entry = names_find(index, plain_name(name, room));
    Bytes bytes = entry ? job->files[entry->value.as.integer].content : (Bytes){0};
    if (name.size > 0 &&
        (entry || (host->find_file && host->find_file(host->context, name, &bytes))))
        return string_copy(machine, bytes, content);
    set_error(machine, if_missing, "there is no file named '%.*s'", QUOTED(name));
    set_missing_file(machine, name);
    return false;
}
