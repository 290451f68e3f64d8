/* People's names. Inline, so that only the programs that use it need link libunistring. */
#pragma once

#include "base/buffer.h"

#include <stdlib.h>
#include <unicase.h>
#include <uninorm.h>

/* Adds UTF-8 in its composed form (NFC), so that an ë is one name however it was typed. */
static inline void name_add_composed(Buffer *into, Bytes name)
{
    size_t size = 0;
    uint8_t *composed =
        u8_normalize(UNINORM_NFC, (const uint8_t *)name.data, name.size, NULL, &size);
    into->failed |= !composed;
    if (composed)
        buffer_add(into, (Bytes){(const char *)composed, size});
    free(composed);
}

/* An order with no regard to letter case, in which a letter with an accent follows the plain one.
 */
static inline int name_compare_folded(Bytes a, Bytes b)
{
    int order;
    bool is_known = u8_casecmp((const uint8_t *)a.data, a.size, (const uint8_t *)b.data, b.size,
                               NULL, UNINORM_NFD, &order) == 0;
    return is_known ? order : bytes_compare(a, b);
}
