#include "server/routes/piston/versions.h"
#include "base/integer_text.h"

/* A version as a range may write it: "1.2.3-beta", "1.x" or "*". */
typedef struct {
    Version version;
    size_t known_parts; /* those before the first that is missing or wild */
    bool is_prerelease;
} Pattern;

static bool take(Bytes *text, const char *prefix)
{
    bool is_there = bytes_start_with(*text, prefix);
    if (is_there)
        *text = bytes_from(*text, strlen(prefix));
    return is_there;
}

static void skip_space(Bytes *text)
{
    while (text->size && is_ascii_space(text->data[0]))
        *text = bytes_from(*text, 1);
}

static bool take_number(Bytes *text, int64_t *number)
{
    Bytes digits = bytes_slice(*text, 0, skip_digits(*text, 0));
    *text = bytes_from(*text, digits.size);
    return integer_from_text(digits, number) && (digits.size == 1 || digits.data[0] != '0');
}

static bool is_tag_byte(char byte)
{
    return is_digit(byte) || (ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z') || byte == '-';
}

/* Words joined by dots, as after the '-' or '+' of a version. */
static bool take_tag(Bytes *text)
{
    do {
        size_t size = 0;
        while (size < text->size && is_tag_byte(text->data[size]))
            size++;
        if (!size)
            return false;
        *text = bytes_from(*text, size);
    } while (take(text, "."));
    return true;
}

static bool take_pattern(Bytes *text, Pattern *pattern)
{
    *pattern = (Pattern){0};
    skip_space(text);
    take(text, "v");
    size_t written = 0;
    do {
        int64_t number;
        if (take(text, "*") || take(text, "x") || take(text, "X"))
            continue;
        if (!take_number(text, &number))
            return false;
        if (pattern->known_parts == written)
            pattern->version.parts[pattern->known_parts++] = number;
    } while (++written < VERSION_PARTS && take(text, "."));
    bool has_tag = written == VERSION_PARTS && take(text, "-");
    pattern->is_prerelease = has_tag && pattern->known_parts == VERSION_PARTS;
    if ((has_tag && !take_tag(text)) || (take(text, "+") && !take_tag(text)))
        return false;
    return !text->size || is_ascii_space(text->data[0]);
}

static int compare_parts(Version version, const Pattern *pattern, size_t count)
{
    for (size_t i = 0; i < count && i < pattern->known_parts; i++)
        if (version.parts[i] != pattern->version.parts[i])
            return version.parts[i] < pattern->version.parts[i] ? -1 : 1;
    return 0;
}

/* Whether the version is below, among or above those that the pattern stands for. */
static int compare(Version version, const Pattern *pattern)
{
    int order = compare_parts(version, pattern, VERSION_PARTS);
    return order ? order : pattern->is_prerelease;
}

/* What a caret holds fixed: everything up to the first part that is not zero. */
static size_t caret_parts(const Pattern *pattern)
{
    return pattern->version.parts[0] ? 1 : pattern->version.parts[1] ? 2 : VERSION_PARTS;
}

static bool holds(const char *sign, Version version, const Pattern *pattern)
{
    int order = compare(version, pattern);
    if (sign[0] == '^' || sign[0] == '~')
        return order >= 0 &&
               compare_parts(version, pattern, sign[0] == '^' ? caret_parts(pattern) : 2) == 0;
    if (order == 0)
        return !sign[0] || strchr(sign, '=');
    return sign[0] == (order < 0 ? '<' : '>');
}

static const char *take_sign(Bytes *text)
{
    static const char *const signs[] = {"<=", ">=", "<", ">", "=", "~>", "~", "^"};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (take(text, signs[i]))
            return signs[i];
    return "";
}

static bool read_hyphen_range(Bytes text, Pattern *low, Pattern *high)
{
    if (!take_pattern(&text, low))
        return false;
    skip_space(&text);
    if (!take(&text, "- ") || !take_pattern(&text, high))
        return false;
    skip_space(&text);
    return !text.size;
}

/* One alternative of a range. False if it is malformed. */
static bool try_alternative(Version version, Bytes text, bool *is_met)
{
    Pattern pattern, high;
    if (read_hyphen_range(text, &pattern, &high)) {
        *is_met = holds(">=", version, &pattern) && holds("<=", version, &high);
        return true;
    }
    *is_met = true;
    for (skip_space(&text); text.size; skip_space(&text)) {
        const char *sign = take_sign(&text);
        if (!take_pattern(&text, &pattern))
            return false;
        *is_met &= holds(sign, version, &pattern);
    }
    return true;
}

bool version_satisfies(Version version, Bytes range)
{
    bool is_any_met = false;
    do {
        size_t end = bytes_find(range, 0, '|');
        bool is_met;
        if (!try_alternative(version, bytes_slice(range, 0, end), &is_met))
            return false;
        is_any_met |= is_met;
        range = bytes_from(range, end);
    } while (take(&range, "||"));
    return is_any_met && !range.size;
}

Version version_from_text(const char *text)
{
    Bytes rest = bytes_of(text);
    Pattern pattern;
    take_pattern(&rest, &pattern);
    return pattern.version;
}
