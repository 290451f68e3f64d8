#include "judge/packages/cases.h"
#include "base/utf8.h"
#include "judge/packages/files.h"

#include <inttypes.h>

static const char *name_lookalike(int32_t character)
{
    switch (character) {
    case 0x00A0:
    case 0x2007:
    case 0x202F:
        return "a no-break space";
    case 0x200B:
    case 0x2060:
    case 0xFEFF:
        return "a zero-width space";
    case 0x2010:
    case 0x2011:
    case 0x2012:
        return "a typographic hyphen";
    case 0x2013:
        return "an en dash";
    case 0x2014:
        return "an em dash";
    case 0x2212:
        return "a typographic minus";
    default:
        return (character >= 0x2000 && character <= 0x200A) || character == 0x3000
                   ? "a typographic space"
                   : NULL;
    }
}

/* Text pasted from a document has these where programs expect a space or a minus. */
static void warn_of_lookalike(Loader *loader, const char *path, Bytes text)
{
    for (size_t offset = 0; offset < text.size;) {
        size_t start = offset;
        int32_t character = utf8_next(text, &offset);
        const char *name = character < 0x80 ? NULL : name_lookalike(character);
        if (name && ((start && is_digit(text.data[start - 1])) || is_digit(text.data[offset]) ||
                     (text.data[offset] == ' ' && is_digit(text.data[offset + 1])))) {
            Place place = text_place(text, start, LF_ENDS_LINE);
            loader_warn(loader, path,
                        "has %s (U+%04X) beside a number at line %u, column %u, which programs "
                        "will not read as a space or a minus",
                        name, (unsigned)character, place.line, place.column);
            return;
        }
    }
}

static bool read_part(Loader *loader, const char *path, Bytes *text)
{
    size_t held = loader->held_texts.size;
    *text = bytes_of("");
    if (path && !read_text(loader, path, text))
        return false;
    if (loader->held_texts.size > held)
        warn_of_lookalike(loader, path, *text);
    return true;
}

bool loader_add_case(Loader *loader, Case test, const Checking *checking, const Member *files)
{
    if (loader_case_count(loader) == MAX_PROBLEM_CASES)
        return loader_fail(loader, "", "a problem may have at most %d cases", MAX_PROBLEM_CASES);
    test.expects_output = true;
    test.comparison = checking->comparison;
    test.validator_args = checking->words;
    test.validator_arg_count = checking->word_count;
    if (!loader_keep(loader, test.name, &test.name) ||
        !read_part(loader, files->input, &test.input) ||
        !read_part(loader, files->answer, &test.expected_output))
        return false;
    uint64_t room = loader->limits.is_given[LIMIT_OUTPUT_BYTES]
                        ? loader->limits.values[LIMIT_OUTPUT_BYTES]
                        : loader->options.policy->ceilings.output_bytes;
    if (test.expected_output.size > room && !loader->problem->validator.asked_in)
        return loader_fail(loader, files->answer,
                           "is larger than the %" PRIu64 " bytes that a program may write", room);
    return loader_append(loader, &loader->cases, &test, sizeof test);
}

bool loader_add_group(Loader *loader, Group group)
{
    group.first_case = loader_case_count(loader);
    return loader_keep(loader, group.name, &group.name) &&
           loader_append(loader, &loader->groups, &group, sizeof group);
}

bool loader_find_group(const Loader *loader, Bytes name, size_t *index)
{
    for (*index = 0; *index < loader_group_count(loader); ++*index)
        if (loader_group(loader, *index)->case_count &&
            bytes_equal(loader_group(loader, *index)->name, name))
            return true;
    return false;
}
