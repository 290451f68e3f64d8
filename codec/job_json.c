#include "codec/job_json.h"
#include "base/json_text.h"
#include "base/utf8.h"

void json_add_bytes_member(Buffer *into, Bytes name, Bytes bytes)
{
    json_add_string(into, name);
    buffer_add_byte(into, ':');
    /* JSON takes six bytes for a NUL, and data files are full of them. */
    if (utf8_is_valid(bytes) && bytes_find(bytes, 0, '\0') == bytes.size) {
        json_add_string(into, bytes);
        return;
    }
    buffer_add_text(into, "{\"base64\":");
    json_add_base64(into, bytes);
    buffer_add_byte(into, '}');
}

void json_add_files(Buffer *into, const File *files, size_t count)
{
    buffer_add_byte(into, '{');
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(into, i ? "," : "");
        json_add_bytes_member(into, files[i].name, files[i].content);
    }
    buffer_add_byte(into, '}');
}
