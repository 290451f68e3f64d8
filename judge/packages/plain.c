/* Cases that are in no package's layout. */
#include "judge/packages/cases.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/parts.h"

#define NOT_A_PACKAGE "cannot be used, as these cases are not laid out as a package"

static bool is_sample(Bytes name)
{
    for (size_t start = 0; start < name.size; start = bytes_find(name, start, '/') + 1)
        if (strncasecmp(name.data + start, "sample", strlen("sample")) == 0 ||
            strncasecmp(name.data + start, "example", strlen("example")) == 0)
            return true;
    return false;
}

/* Cases with one of these beside them may not be meant for our comparison. */
static bool check_no_rules(Loader *loader, const char *folder)
{
    static const char *const names[] = {"testdata.yaml",    "test_group.yaml",  "check.cpp",
                                        "checker.cpp",      "checker.py",       "interactor.cpp",
                                        "output_validator", "output_validators"};
    bool is_settled = loader->problem->validator.asked_in || path_exists(loader, POLYGON_MANIFEST);
    for (size_t i = 0; !is_settled && i < sizeof names / sizeof *names; i++) {
        Path path = path_join(folder, names[i], "");
        if (!path_exists(loader, path.text))
            continue;
        if (!loader->options.is_lax_with_plain_cases)
            return loader_fail(loader, path.text, NOT_A_PACKAGE "; make them one, or remove it");
        loader_warn(loader, path.text, NOT_A_PACKAGE);
    }
    return true;
}

/* Where other cases have an input, one without has more likely lost it than never had one. */
static void warn_of_lone_answers(Loader *loader, const Members *members)
{
    bool has_input = false;
    for (size_t i = 0; i < members->count; i++)
        has_input |= members->items[i].input != NULL;
    for (size_t i = 0; has_input && i < members->count; i++)
        if (!members->items[i].is_folder && !members->items[i].input)
            loader_warn(loader, members->items[i].answer,
                        "has no input beside it, so its case is run with none; if that is meant, "
                        "add an empty one");
}

static bool add_folder(Loader *loader, const char *folder)
{
    Members members;
    bool good = list_members(loader, folder, &members) && check_no_rules(loader, folder);
    if (good)
        warn_of_lone_answers(loader, &members);
    for (size_t i = 0; good && i < members.count; i++) {
        const Member *member = &members.items[i];
        Path path = path_join(folder, member->name, "");
        Case test = {.name = bytes_of(path.text), .points = 1};
        test.is_secret = !is_sample(test.name);
        if (!member->is_folder) {
            read_optional_text(loader, path_join(path.text, "", ".hint").text, &test.hint);
            good = loader_add_case(loader, test, &loader->checking, member);
        } else if (!loader->is_package || !is_caseless_folder(test.name)) {
            good = add_folder(loader, path.text);
        }
    }
    return good;
}

bool load_plain_cases(Loader *loader)
{
    if (!loader_add_group(loader, (Group){0}) || !add_folder(loader, ""))
        return false;
    loader_group(loader, 0)->case_count = loader_case_count(loader);
    if (!loader_case_count(loader) && loader->is_package)
        return loader_fail(loader, "data/secret", "is missing");
    return loader_case_count(loader) ||
           loader_fail(loader, "", "has no cases: no NAME.in with a NAME.ans beside it");
}
