#include "server/routes/piston/request.h"
#include "interp/catalog.h"
#include "server/routes/foreign_json.h"
#include "server/routes/piston/limits.h"
#include "server/routes/piston/versions.h"

#include <stdio.h>

const char *piston_alias(const Language *language)
{
    return strcmp(language->extension, language->key) != 0 ? language->extension : NULL;
}

static bool decode_name(Decoder *decoder, Field field, Bytes *name)
{
    if (!json_string_length(field.value))
        return refuse_field(decoder, field, "is required as a string");
    return decode_text(decoder, field, name);
}

static bool check_contents(Decoder *decoder, Field files)
{
    if (!json_is_array(files.value))
        return refuse_field(decoder, files, "is required as an array");
    for (size_t i = 0; i < json_array_size(files.value); i++) {
        Field file = field_item(&files, i), content = field_member(&file, "content");
        if (!json_is_string(content.value))
            return refuse_field(decoder, content, "is required as a string");
    }
    return true;
}

static bool find_runtime(Decoder *decoder, Bytes name, Bytes range, const Language **found)
{
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        *found = languages[i];
        if ((bytes_are(name, (*found)->key) || bytes_are(name, (*found)->extension)) &&
            version_satisfies(version_from_text((*found)->version), range))
            return true;
    }
    return refuse(&decoder->refusal, 400, "%.*s-%.*s runtime is unknown", QUOTED(name),
                  QUOTED(range));
}

static int hex_value(char digit)
{
    int letter = ascii_lower(digit);
    return is_digit(digit) ? digit - '0' : letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

static bool decode_hex(Decoder *decoder, Field field, Bytes *bytes)
{
    const char *text = json_string_value(field.value);
    size_t size = json_string_length(field.value);
    char *data = decoder_allocate(decoder, size / 2 + 1, 1);
    for (size_t i = 0; data && i < size; i += 2) {
        int high = hex_value(text[i]), low = hex_value(text[i + 1]);
        if (high < 0 || low < 0)
            return refuse_field(decoder, field, "is not hex: it breaks at character %zu",
                                i + 1 + (high >= 0));
        data[i / 2] = (char)(high << 4 | low);
    }
    *bytes = (Bytes){data, size / 2};
    return data;
}

static bool climbs_out(Bytes name)
{
    size_t depth = 0;
    for (size_t start = 0, end; start < name.size; start = end + 1) {
        end = bytes_find(name, start, '/');
        Bytes part = bytes_slice(name, start, end);
        if (!bytes_are(part, ".."))
            depth += part.size && !bytes_are(part, ".");
        else if (depth-- == 0)
            return true;
    }
    return false;
}

static bool decode_file_name(Decoder *decoder, Field file, Bytes *name)
{
    Field field = optional_member(&file, "name");
    if (!decode_text(decoder, field, name))
        return false;
    if (name->size >= FILE_NAME_SIZE)
        return refuse_field(decoder, field, "may be at most %d bytes", FILE_NAME_SIZE - 1);
    if (climbs_out(*name))
        return refuse_field(decoder, field, "leads out of the job's folder");
    char standard[sizeof "file18446744073709551615.code"];
    snprintf(standard, sizeof standard, "file%zu.code", file.index);
    return name->size || decoder_keep(decoder, bytes_of(standard), name);
}

static bool decode_file(Decoder *decoder, Field field, File *file, bool *can_be_program)
{
    Field content = field_member(&field, "content");
    Bytes encoding = {0};
    *file = (File){0};
    if (!decode_file_name(decoder, field, &file->name) ||
        !decode_text(decoder, optional_member(&field, "encoding"), &encoding))
        return false;
    bool is_hex = bytes_equal_folded(encoding, bytes_of("hex"));
    bool is_base64 = bytes_equal_folded(encoding, bytes_of("base64"));
    *can_be_program = !is_hex && !is_base64;
    return (is_hex      ? decode_hex
            : is_base64 ? decode_base64
                        : decode_text)(decoder, content, &file->content);
}

/* As on a disk, a later file replaces an earlier one of the same name. */
static void place_file(File *folder, size_t *count, File file)
{
    size_t place = 0;
    while (place < *count && !bytes_equal(folder[place].name, file.name))
        place++;
    folder[place] = file;
    *count += place == *count;
}

static bool decode_folder(Decoder *decoder, Field files, Job *job, const char **program_name)
{
    size_t count = json_array_size(files.value);
    if (count > MAX_FILES + 1)
        return refuse_field(decoder, files, "may hold the program and at most %d more", MAX_FILES);
    File *folder = decoder_allocate(decoder, count, sizeof *folder);
    if (!folder)
        return false;
    job->files = folder;
    *program_name = NULL;
    for (size_t i = 0; i < count; i++) {
        File file;
        bool can_be_program;
        if (!decode_file(decoder, field_item(&files, i), &file, &can_be_program))
            return false;
        if (can_be_program && !*program_name) {
            *program_name = file.name.data;
            job->source = file.content;
        } else {
            place_file(folder, &job->file_count, file);
        }
    }
    return *program_name ||
           refuse_field(decoder, files, "must include at least one utf8 encoded file");
}

static bool decode_input(Decoder *decoder, Field field, Bytes *input)
{
    if (!decode_text(decoder, field, input))
        return false;
    if (input->size && input->data[input->size - 1] != '\n')
        ((char *)input->data)[input->size++] = '\n'; /* over the NUL that follows kept text */
    return true;
}

bool piston_decode_job(Decoder *decoder, Field root, const LimitPolicy *policy, Job *job,
                       const char **program_name)
{
    Field files = field_member(&root, "files");
    Bytes name = {0}, range = {0};
    return decode_name(decoder, field_member(&root, "language"), &name) &&
           decode_name(decoder, field_member(&root, "version"), &range) &&
           check_contents(decoder, files) && find_runtime(decoder, name, range, &job->language) &&
           decode_folder(decoder, files, job, program_name) &&
           decode_piston_limits(decoder, root, policy, &job->limits) &&
           decode_input(decoder, optional_member(&root, "stdin"), &job->input);
}

bool piston_decode(Decoder *decoder, const Request *request, const LimitPolicy *policy, Job *job,
                   const char **program_name)
{
    Field root;
    bool good = decode_foreign_document(decoder, request->body, request->content_type, &root) &&
                piston_decode_job(decoder, root, policy, job, program_name);
    if (!job->input.size)
        job->input = bytes_of("\n");
    decoder_drop_document(decoder);
    return good;
}
