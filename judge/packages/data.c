/* The cases and groups under a package's data/. */
#include "codec/job_fields.h"
#include "judge/packages/case_names.h"
#include "judge/packages/cases.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/parts.h"
#include "judge/packages/points.h"
#include "judge/packages/rules.h"
#include "judge/packages/yaml_file.h"

#define DATA "data"
#define SAMPLE "data/sample"
#define SECRET "data/secret"
#define GROUP_RULES "test_group.yaml"

enum {
    DEFAULT_MAX_SCORE = 100
};

/* A folder that is being read, and the group that its cases join. */
typedef struct {
    const char *path;
    size_t group;
    Rules rules;
    const char *rules_path; /* or NULL */
    Buffer *ranges;         /* of all the groups so far that state one */
} Folder;

static bool add_folder(Loader *loader, const Folder *parent, const char *path);

static Bytes name_under_data(const char *path)
{
    return bytes_of(strcmp(path, DATA) == 0 ? "" : path + strlen(DATA "/"));
}

static bool is_secret(const char *path)
{
    return bytes_start_with(bytes_of(path), SECRET);
}

static bool read_case_files(Loader *loader, const char *path, Case *test)
{
    File *files = NULL;
    if (path_exists(loader, path) && !read_tree(loader, path, &files, &test->file_count))
        return false;
    test->files = files;
    return test->file_count <= MAX_FILES ||
           loader_fail(loader, path, "may hold at most %d files", MAX_FILES);
}

static void read_what_is_shown(Loader *loader, const char *stem, const Member *member, Case *test)
{
    Path output = path_join(stem, "", ".out");
    if (!test->hint.data)
        read_optional_text(loader, path_join(stem, "", ".hint").text, &test->hint);
    if (test->is_secret)
        return;
    read_optional_text(loader, path_join(stem, "", ".in.statement").text, &test->shown_input);
    if (!read_optional_text(loader, path_join(stem, "", ".ans.statement").text,
                            &test->shown_output) &&
        member->answer && strcmp(member->answer, output.text) != 0)
        read_optional_text(loader, output.text, &test->shown_output);
}

static bool add_case(Loader *loader, const Folder *folder, const Member *member, const char *stem)
{
    Case test = {.name = name_under_data(stem),
                 .points = folder->rules.accept_score,
                 .points_if_failed = folder->rules.reject_score,
                 .group = folder->group,
                 .is_secret = is_secret(stem)};
    Rules rules = folder->rules;
    if (!loader->problem->is_legacy &&
        !(read_case_rules(loader, path_join(stem, "", ".yaml").text, &rules) &&
          read_case_files(loader, path_join(stem, "", ".files").text, &test)))
        return false;
    test.has_full_feedback = rules.has_full_feedback;
    test.hint = rules.hint;
    read_what_is_shown(loader, stem, member, &test);
    return loader_add_case(loader, test, &rules.checking, member);
}

static bool add_entries(Loader *loader, const Folder *folder)
{
    Members members;
    bool good = list_members(loader, folder->path, &members);
    for (size_t i = 0; good && i < members.count; i++) {
        const Member *member = &members.items[i];
        Path path = path_join(folder->path, member->name, "");
        if (!member->is_folder)
            good = add_case(loader, folder, member, path.text);
        else if (loader->problem->is_legacy || !bytes_end_with(bytes_of(member->name), ".files"))
            good = add_folder(loader, folder, path.text);
    }
    return good;
}

/* The newer format's drafts kept its settings under the older name. */
static bool adopt_older_file(Loader *loader, Folder *folder, const char *path)
{
    json_t *root;
    if (!read_yaml(loader, path, &root))
        return false;
    bool is_empty = !json_object_size(root);
    json_decref(root);
    if (!loader->is_draft)
        loader_warn(loader, path, "is called " GROUP_RULES " in 2025-09");
    if (!is_empty && folder->rules_path)
        return loader_fail(loader, path, "is beside " GROUP_RULES "; keep one of them");
    return is_empty || (folder->rules_path = keep_path(loader, path));
}

static bool find_rules(Loader *loader, Folder *folder)
{
    Listing listing;
    if (!list_folder(loader, folder->path, &listing))
        return false;
    const char *older = find_yaml(&listing, "testdata"), *newer = find_yaml(&listing, "test_group");
    const char *own = loader->has_legacy_groups ? older : newer;
    const char *other = loader->has_legacy_groups ? newer : older;
    if (own && !(folder->rules_path = keep_path(loader, path_join(folder->path, own, "").text)))
        return false;
    Path path = path_join(folder->path, other ? other : "", "");
    return !other || (loader->has_legacy_groups ? check_stray_rules(loader, path.text)
                                                : adopt_older_file(loader, folder, path.text));
}

static bool open_group(Loader *loader, Folder *folder)
{
    folder->rules.has_range = false;
    if (!(loader->has_legacy_groups ? read_legacy_rules
                                    : read_group_rules)(loader, folder->rules_path, &folder->rules))
        return false;
    Group group = folder->rules.group;
    group.name = name_under_data(folder->path);
    group.parent = folder->group;
    group.worth = folder->rules.max_score;
    folder->group = loader_group_count(loader);
    return loader_add_group(loader, group);
}

/* In 2025-09 a group passes on its validator's flags and its feedback alone. */
static Rules fresh_rules(const Loader *loader, const Rules *parent, const char *path)
{
    Rules rules = {.checking = parent->checking,
                   .has_full_feedback = parent->has_full_feedback,
                   .accept_score = !loader->problem->is_scored};
    if (!loader->problem->is_scored || !is_secret(path))
        return rules;
    if (strcmp(path, SECRET) == 0) {
        rules.has_max_score = true;
        rules.max_score = DEFAULT_MAX_SCORE;
    } else {
        rules.group.aggregation = AGGREGATE_ALL_OR_NOTHING;
    }
    return rules;
}

static bool close_group(Loader *loader, const Folder *folder)
{
    Group *group = loader_group(loader, folder->group);
    group->case_count = loader_case_count(loader) - group->first_case;
    bool is_vital = strcmp(folder->path, SECRET) == 0 || folder->rules.has_max_score;
    if (!group->case_count) {
        loader->groups.size -= sizeof *group;
        return !is_vital || loader_fail(loader, folder->path, "has no cases");
    }
    Range range = {folder->rules_path, folder->group, folder->rules.least_score,
                   folder->rules.most_score};
    if (folder->rules.has_range)
        return loader_append(loader, folder->ranges, &range, sizeof range);
    return loader->has_legacy_groups || !is_secret(folder->path) ||
           share_out_points(loader, folder->path, folder->group, folder->rules.has_max_score);
}

static bool add_folder(Loader *loader, const Folder *parent, const char *path)
{
    Folder folder = {path, parent->group, parent->rules, NULL, parent->ranges};
    if (!find_rules(loader, &folder))
        return false;
    if (!loader->has_legacy_groups) {
        if (strcmp(parent->path, DATA) != 0 && !folder.rules_path)
            return add_entries(loader, &folder);
        if (strcmp(parent->path, DATA) != 0 && strcmp(parent->path, SECRET) != 0)
            return loader_fail(loader, folder.rules_path,
                               "is out of place: a group is a folder directly in " SECRET);
        folder.rules = fresh_rules(loader, &parent->rules, path);
    }
    return open_group(loader, &folder) && add_entries(loader, &folder) &&
           close_group(loader, &folder);
}

static bool warn_of_strays(Loader *loader)
{
    Listing listing;
    bool good = list_folder(loader, DATA, &listing);
    for (size_t i = 0; good && i < listing.count; i++) {
        Bytes name = bytes_of(listing.entries[i].name);
        bool has_cases = case_name_of(name).role;
        if (listing.entries[i].kind == NODE_FOLDER) {
            if (bytes_are(name, "sample") || bytes_are(name, "secret") ||
                bytes_start_with(name, "invalid_") || bytes_start_with(name, "valid_"))
                continue;
            Listing files;
            good = list_tree(loader, path_join(DATA, name.data, "").text, &files);
            for (size_t j = 0; j < files.count; j++)
                has_cases |=
                    case_name_of(last_part(bytes_of(files.entries[j].name))).role != ROLE_NONE;
        }
        if (has_cases)
            loader_warn(loader, path_join(DATA, name.data, "").text,
                        "is ignored: cases belong in " SAMPLE " or " SECRET);
    }
    return good;
}

bool load_data(Loader *loader)
{
    if (!path_exists(loader, SECRET))
        return loader_fail(loader, SECRET, "is missing");
    if (!choose_group_dialect(loader) || !warn_of_strays(loader))
        return false;
    Buffer ranges = {0};
    /* Stopping early cannot change a pass-fail verdict, so there it is done only when asked for. */
    Folder data = {
        .path = DATA,
        .rules = {.checking = loader->checking,
                  .group.stops_on_failure = loader->has_legacy_groups && loader->problem->is_scored,
                  .accept_score = 1},
        .ranges = &ranges};
    bool good = find_rules(loader, &data) && open_group(loader, &data) &&
                (!path_exists(loader, SAMPLE) || add_folder(loader, &data, SAMPLE));
    if (good && loader_case_count(loader))
        loader_group(loader, 1)->is_ignored = data.rules.ignores_sample;
    good = good && add_folder(loader, &data, SECRET) && close_group(loader, &data);
    if (good)
        apply_ranges(loader, (const Range *)(void *)ranges.data, ranges.size / sizeof(Range));
    buffer_free(&ranges);
    return good;
}
