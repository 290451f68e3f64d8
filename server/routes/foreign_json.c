#include "server/routes/foreign_json.h"
#include "base/buffer.h"
#include "codec/body.h"

#include <ctype.h>

#define REPLACEMENT "\\uFFFD"
#define HIGH_HALF "89ab"
#define LOW_HALF "cdef"

enum {
    ESCAPE_SIZE = sizeof REPLACEMENT - 1
};

/* A half is told by the digit that follows its D. */
static bool has_half(Bytes text, size_t offset, const char *half)
{
    if (offset + ESCAPE_SIZE > text.size)
        return false;
    const unsigned char *escape = (const unsigned char *)text.data + offset;
    return escape[0] == '\\' && escape[1] == 'u' && ascii_lower(escape[2]) == 'd' &&
           isxdigit(escape[3]) && strchr(half, ascii_lower(escape[3])) && isxdigit(escape[4]) &&
           isxdigit(escape[5]);
}

/* Leaves the copy empty if there is nothing to mend. No place in the text moves. */
static void mend_halves(Bytes text, Buffer *copy)
{
    for (size_t at = 0; (at = bytes_find(text, at, '\\')) < text.size; at += strlen("\\u")) {
        bool is_high = has_half(text, at, HIGH_HALF);
        if (is_high && has_half(text, at + ESCAPE_SIZE, LOW_HALF)) {
            at += ESCAPE_SIZE;
        } else if (is_high || has_half(text, at, LOW_HALF)) {
            if (!copy->size)
                buffer_add(copy, text);
            if (copy->failed)
                return;
            memcpy(copy->data + at, REPLACEMENT, ESCAPE_SIZE);
        }
    }
}

bool decode_foreign_document(Decoder *decoder, Bytes body, const char *content_type, Field *root)
{
    *root = (Field){0};
    if (!decode_encoding(decoder, *root, content_type, &body))
        return false;
    Buffer mended = {0};
    mend_halves(body, &mended);
    bool good = mended.failed ? refuse_for_memory(&decoder->refusal)
                              : decode_document(decoder, mended.size ? buffer_bytes(&mended) : body,
                                                NULL, root);
    buffer_free(&mended);
    return good;
}
