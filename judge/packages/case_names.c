#include "judge/packages/case_names.h"

static bool is_letter(char byte)
{
    return (ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z') || (unsigned char)byte >= 0x80;
}

static Role word_role(Bytes word)
{
    if (ONE_OF(word, "in", "inp", "input", "stdin"))
        return ROLE_INPUT;
    return ONE_OF(word, "ans", "answer", "out", "output", "stdout", "expected") ? ROLE_ANSWER
                                                                                : ROLE_NONE;
}

Role folder_role(Bytes name)
{
    bool is_plural = name.size && ascii_lower(name.data[name.size - 1]) == 's';
    Role role = word_role(name);
    return role || !is_plural ? role : word_role(bytes_slice(name, 0, name.size - 1));
}

/* Takes a run of letters, or else one byte, off the front. */
static Bytes take_piece(Bytes *text)
{
    size_t size = 1;
    while (is_letter(text->data[0]) && size < text->size && is_letter(text->data[size]))
        size++;
    Bytes piece = bytes_slice(*text, 0, size);
    *text = bytes_from(*text, size);
    return piece;
}

static Role role_by_words(Bytes stem)
{
    Role role = ROLE_NONE;
    while (stem.size) {
        Role found = word_role(take_piece(&stem));
        role = found ? found : role;
    }
    return role;
}

static bool is_data_extension(Bytes extension)
{
    return ONE_OF(extension, ".txt", ".dat");
}

static bool is_numbered_or_bare(Bytes extension)
{
    return !extension.size || skip_digits(extension, 1) == extension.size;
}

CaseName case_name_of(Bytes name)
{
    bool is_data = is_data_extension(extension_of(name));
    Bytes rest = is_data ? without_extension(name) : name, extension = extension_of(rest);
    Role role = ONE_OF(extension, ".a", ".ok", ".sol") ? ROLE_ANSWER
                : extension.size                       ? word_role(bytes_from(extension, 1))
                                                       : ROLE_NONE;
    if (role) {
        unsigned rank = bytes_are(extension, ".ans") ? 0 : bytes_are(extension, ".out") ? 2 : 1;
        return (CaseName){role, true, without_extension(rest), rank + (is_data ? 3 : 0)};
    }
    if (is_data || is_numbered_or_bare(extension))
        role = role_by_words(rest);
    return (CaseName){.role = role, .stem = rest};
}

Path loose_stem(Bytes stem)
{
    Path loose;
    size_t size = 0;
    bool has_gap = false;
    while (stem.size) {
        Bytes piece = take_piece(&stem);
        if (word_role(piece) || !(is_letter(piece.data[0]) || is_digit(piece.data[0]))) {
            has_gap = size;
            continue;
        }
        if (size + piece.size + 2 > sizeof loose.text)
            break;
        if (has_gap)
            loose.text[size++] = '.';
        has_gap = false;
        for (size_t i = 0; i < piece.size; i++)
            loose.text[size++] = (char)ascii_lower(piece.data[i]);
    }
    loose.text[size] = '\0';
    return loose;
}

bool resembles_case(Bytes name)
{
    Bytes extension = extension_of(name), stem = without_extension(name);
    if (ONE_OF(extension, ".statement", ".download"))
        return false;
    bool has_digit = false;
    for (size_t i = 0; i < stem.size; i++)
        has_digit |= is_digit(stem.data[i]);
    if (has_digit && (!extension.size || is_data_extension(extension)))
        return true;
    /* A slip in the extension, or something after it. */
    Bytes tail = bytes_from(name, bytes_find(name, 0, '.'));
    return !ONE_OF(extension, ".yaml", ".png", ".jpg", ".svg", ".hint", ".desc") &&
           (role_by_words(tail) || ONE_OF(extension, ".inn", ".ni", ".i", ".an", ".asn", ".o"));
}

bool may_hold_answer(Bytes path)
{
    Bytes name = last_part(path), extension = extension_of(name);
    if (case_name_of(name).role == ROLE_ANSWER || is_archive_name(name))
        return true;
    while (path.size > name.size &&
           (is_data_extension(extension) || is_numbered_or_bare(extension))) {
        size_t slash = bytes_find(path, 0, '/');
        if (folder_role(bytes_slice(path, 0, slash)) == ROLE_ANSWER)
            return true;
        path = bytes_from(path, slash + 1);
    }
    return false;
}
