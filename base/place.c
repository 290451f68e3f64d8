#include "base/place.h"
#include "base/utf8.h"

Place text_place(Bytes text, size_t offset, LineEnds ends)
{
    uint32_t line = 1;
    size_t line_start = 0;
    for (size_t i = 0; i < offset; i++) {
        bool lone_cr = text.data[i] == '\r' && (i + 1 == text.size || text.data[i + 1] != '\n');
        if (text.data[i] == '\n' || (lone_cr && ends == LONE_CR_ENDS_LINE_TOO)) {
            line++;
            line_start = i + 1;
        }
    }
    return (Place){line, (uint32_t)utf8_length(bytes_slice(text, line_start, offset)) + 1};
}
