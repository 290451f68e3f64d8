#include "base/spelling.h"

enum {
    LONGEST_COMPARED = 40
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return ascii_lower(a) == ascii_lower(b);
}

/* Insertions, deletions, changes and swaps of neighbours; letter case is free. */
static size_t edit_distance(Bytes a, Bytes b)
{
    unsigned char table[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= a.size; i++) {
        for (size_t j = 0; j <= b.size; j++) {
            size_t cost = i + j;
            if (i > 0 && j > 0) {
                cost = smaller(table[i - 1][j], table[i][j - 1]) + 1;
                cost =
                    smaller(cost, table[i - 1][j - 1] + !same_letter(a.data[i - 1], b.data[j - 1]));
            }
            if (i > 1 && j > 1 && same_letter(a.data[i - 1], b.data[j - 2]) &&
                same_letter(a.data[i - 2], b.data[j - 1]))
                cost = smaller(cost, table[i - 2][j - 2] + 1);
            table[i][j] = (unsigned char)cost;
        }
    }
    return table[a.size][b.size];
}

void spelling_consider(Spelling *spelling, Bytes known)
{
    Bytes written = spelling->written;
    if (written.size > LONGEST_COMPARED || known.size > LONGEST_COMPARED)
        return;
    size_t distance = edit_distance(written, known);
    size_t shorter = smaller(written.size, known.size);
    /* "swap" for "swaptop" is many edits away, yet plainly meant. */
    bool shares_start = shorter >= 3 && bytes_equal_folded(bytes_slice(written, 0, shorter),
                                                           bytes_slice(known, 0, shorter));
    bool close = shares_start || distance <= (written.size + 1) / 3;
    /* Ties go by byte order, so that the order of considering does not matter. */
    bool better = spelling->best.size == 0 || distance < spelling->distance ||
                  (distance == spelling->distance && bytes_compare(known, spelling->best) < 0);
    if (close && better) {
        spelling->best = known;
        spelling->distance = distance;
    }
}
