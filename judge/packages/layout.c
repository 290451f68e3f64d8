#include "judge/packages/layout.h"
#include "judge/packages/case_names.h"

const char *find_yaml(const Listing *listing, const char *stem)
{
    const char *found = NULL;
    for (size_t i = 0; i < listing->count; i++) {
        Bytes name = bytes_of(listing->entries[i].name);
        if (bytes_are(name, path_join(stem, "", ".yaml").text))
            return name.data;
        Bytes rest = ONE_OF(extension_of(name), ".txt") ? without_extension(name) : name;
        if (!found && ONE_OF(extension_of(rest), ".yaml", ".yml") &&
            ONE_OF(without_extension(rest), stem))
            found = name.data;
    }
    return found;
}

bool is_caseless_folder(Bytes name)
{
    return ONE_OF(name, "submissions", "statement", "problem_statement", "output_validator",
                  "output_validators", "input_validators", "input_format_validators", "include",
                  "attachments", "generators", "solution");
}

bool is_package(const View *view, const char *folder, const Listing *listing)
{
    bool has_parts = false;
    for (size_t i = 0; i < listing->count; i++) {
        Bytes name = bytes_of(listing->entries[i].name);
        if (bytes_are(name, DOMJUDGE_MANIFEST) || bytes_are(name, POLYGON_MANIFEST))
            return true;
        has_parts |= is_caseless_folder(name);
    }
    return find_yaml(listing, "problem") ||
           (has_parts && view_find(view, path_join(folder, "data/secret", "").text).kind);
}

bool has_own_cases(const Listing *listing)
{
    for (size_t i = 0; i < listing->count; i++) {
        Bytes name = bytes_of(listing->entries[i].name);
        CaseName parts = case_name_of(name);
        if (listing->entries[i].kind == NODE_FOLDER
                ? folder_role(name) == ROLE_INPUT ||
                      ONE_OF(name, "data", "tests", "secret", "sample", "samples")
                : parts.role == ROLE_ANSWER)
            return true;
    }
    return false;
}
