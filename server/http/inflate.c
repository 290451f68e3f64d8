#include "server/http/internal.h"

#include <inttypes.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_OR_ZLIB = MAX_WBITS + 32,
    PIECE_SIZE = 64 * 1024,
    MOST_INFLATION = 1032 /* the most bytes that one compressed byte can stand for */
};

/* Stops with Z_OK once there is more than the limit. */
static int inflate_members(z_stream *stream, uint64_t most_bytes, Buffer *into)
{
    int code = Z_OK;
    while (code == Z_OK && into->size <= most_bytes) {
        stream->next_out = (Bytef *)buffer_reserve(into, PIECE_SIZE);
        if (!stream->next_out)
            return Z_MEM_ERROR;
        stream->avail_out = PIECE_SIZE;
        code = inflate(stream, Z_NO_FLUSH);
        into->size += PIECE_SIZE - stream->avail_out;
        /* Files that were joined with cat are one gzip file. */
        if (code == Z_STREAM_END && stream->avail_in)
            code = inflateReset(stream);
    }
    return code;
}

size_t inflate_estimate(Bytes body)
{
    Bytef room[INLINE_WORK_SIZE];
    z_stream stream = {.next_in = (const Bytef *)body.data,
                       .avail_in = (uInt)body.size,
                       .next_out = room,
                       .avail_out = sizeof room};
    bool is_small = body.size <= sizeof room && inflateInit2(&stream, GZIP_OR_ZLIB) == Z_OK &&
                    inflate(&stream, Z_FINISH) == Z_STREAM_END && !stream.avail_in;
    inflateEnd(&stream);
    return is_small ? sizeof room - stream.avail_out : body.size * MOST_INFLATION;
}

bool inflate_body(Buffer *body, uint64_t most_bytes, Refusal *refusal)
{
    Buffer plain = {0};
    z_stream stream = {.next_in = (const Bytef *)body->data, .avail_in = (uInt)body->size};
    if (inflateInit2(&stream, GZIP_OR_ZLIB) != Z_OK)
        return refuse_for_memory(refusal);
    int code = inflate_members(&stream, most_bytes, &plain);
    bool good = code == Z_STREAM_END;
    if (plain.size > most_bytes)
        good = refuse(refusal, 413,
                      "the body inflates to more than this server's limit of %" PRIu64
                      " bytes (--max-body-bytes)",
                      most_bytes);
    else if (code == Z_MEM_ERROR)
        refuse_for_memory(refusal);
    else if (!good)
        refuse(refusal, 400, "the body is not compressed as its Content-Encoding says: %s",
               stream.msg ? stream.msg : "it is cut short");
    inflateEnd(&stream);
    buffer_free(body);
    *body = plain;
    return good;
}
