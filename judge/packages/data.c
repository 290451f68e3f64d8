/* The cases and groups under a package's data/. */
#include "codec/job_fields.h"
#include "judge/packages/files.h"
#include "judge/packages/rules.h"
#include "judge/report.h"

#define DATA "data"
#define SAMPLE "data/sample"
#define SECRET "data/secret"
#define LEGACY_RULES "testdata.yaml"
#define GROUP_RULES "test_group.yaml"
#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-"

enum {
    DEFAULT_MAX_SCORE = 100
};

/* A folder that is being read, and the group that its cases join. */
typedef struct {
    const char *path;
    size_t group;
    Rules rules;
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

static bool gather_files(Loader *loader, const char *root, const char *under, Buffer *files)
{
    Listing listing;
    bool good = list_folder(loader, path_join(root, under, "").text, &listing);
    for (size_t i = 0; good && i < listing.count; i++) {
        Path name = path_join(under, listing.entries[i].name, "");
        File file;
        if (listing.entries[i].is_folder) {
            good = gather_files(loader, root, name.text, files);
        } else if ((good =
                        loader_keep(loader, bytes_of(name.text), &file.name) &&
                        read_bytes(loader, path_join(root, name.text, "").text, &file.content))) {
            buffer_add(files, (Bytes){(const char *)&file, sizeof file});
        }
    }
    return good;
}

static bool read_case_files(Loader *loader, const char *path, Case *test)
{
    if (!path_exists(loader, path))
        return true;
    Buffer files = {0};
    bool good = gather_files(loader, path, "", &files);
    test->file_count = files.size / sizeof(File);
    if (good && (files.failed || test->file_count > MAX_FILES))
        good = loader_fail(loader, path, "may hold at most %d files", MAX_FILES);
    File *kept = good ? loader_allocate(loader, test->file_count, sizeof *kept) : NULL;
    if (kept)
        test->files = memcpy(kept, buffer_bytes(&files).data, files.size);
    buffer_free(&files);
    return kept;
}

static bool add_case(Loader *loader, const Folder *folder, const Entry *entry)
{
    Path stem = path_beside(folder->path, entry, "");
    Case test = {.name = name_under_data(stem.text),
                 .points = folder->rules.accept_score,
                 .points_if_failed = folder->rules.reject_score,
                 .group = folder->group,
                 .is_secret = is_secret(stem.text)};
    Rules rules = folder->rules;
    if (!loader->is_legacy &&
        !(read_case_rules(loader, path_join(stem.text, "", ".yaml").text, &rules) &&
          read_case_files(loader, path_join(stem.text, "", ".files").text, &test)))
        return false;
    test.comparison = rules.comparison;
    return loader_add_case(loader, test, path_join(stem.text, "", ".in").text,
                           path_join(stem.text, "", ".ans").text);
}

static bool add_entry(Loader *loader, const Folder *folder, const Entry *entry)
{
    Path path = path_join(folder->path, entry->name, "");
    bool is_input = has_extension(entry, ".in");
    if (!entry->is_folder && !is_input && !has_extension(entry, ".ans"))
        return true;
    if (entry->name[0] == '-' || entry->name[strspn(entry->name, NAME_CHARACTERS)]) {
        loader_warn(loader, path.text,
                    "is ignored, as the format allows only letters, digits and _.- in a name");
        return true;
    }
    if (entry->is_folder)
        return (!loader->is_legacy && bytes_end_with(entry->stem, ".files")) ||
               add_folder(loader, folder, path.text);
    const char *partner = is_input ? ".ans" : ".in";
    if (!path_exists(loader, path_beside(folder->path, entry, partner).text))
        return loader_fail(loader, path.text, "has no %s file beside it", partner);
    return !is_input || add_case(loader, folder, entry);
}

static bool add_entries(Loader *loader, const Folder *folder)
{
    Listing listing;
    bool good = list_folder(loader, folder->path, &listing);
    for (size_t i = 0; good && i < listing.count; i++)
        good = add_entry(loader, folder, &listing.entries[i]);
    return good;
}

/* Settings under the other version's name would be passed over, and the cases judged without. */
static bool read_rules(Loader *loader, Folder *folder)
{
    Path legacy = path_join(folder->path, LEGACY_RULES, "");
    Path newer = path_join(folder->path, GROUP_RULES, "");
    if (loader->is_legacy && path_exists(loader, newer.text))
        return loader_fail(loader, newer.text,
                           "needs \"problem_format_version: 2025-09\" in problem.yaml");
    if (!loader->is_legacy && path_exists(loader, legacy.text))
        return loader_fail(loader, legacy.text, "is legacy; 2025-09 has " GROUP_RULES " instead");
    return loader->is_legacy ? read_legacy_rules(loader, legacy.text, &folder->rules)
                             : read_group_rules(loader, newer.text, &folder->rules);
}

static bool open_group(Loader *loader, Folder *folder)
{
    if (!read_rules(loader, folder))
        return false;
    Group group = folder->rules.group;
    group.name = name_under_data(folder->path);
    group.parent = folder->group;
    group.worth = folder->rules.max_score;
    folder->group = loader_group_count(loader);
    return loader_add_group(loader, group);
}

/* In 2025-09 a group passes on its validator's flags alone. */
static Rules fresh_rules(const Loader *loader, const Rules *parent, const char *path)
{
    Rules rules = {.comparison = parent->comparison, .accept_score = !loader->problem->is_scored};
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

/* For the secret data of a 2025-09 package, when it is divided into groups. */
static bool check_subgroups(Loader *loader, const Folder *folder)
{
    const Group *group = loader_group(loader, folder->group);
    for (size_t i = group->first_case; i < loader_case_count(loader); i++)
        if (loader_case(loader, i)->group == folder->group)
            return loader_fail(loader, folder->path, "holds both groups and a case in none, %s",
                               loader_case(loader, i)->name.data);
    double reach = 0;
    for (size_t i = folder->group + 1; i < loader_group_count(loader); i++)
        reach += loader_group(loader, i)->worth;
    if (group->aggregation == AGGREGATE_SUM && reach > group->worth * (1 + 1e-9))
        return loader_fail(loader, folder->path,
                           "has a max_score of " SCORE_FORMAT
                           ", but its groups add up to " SCORE_FORMAT,
                           group->worth, reach);
    return true;
}

static bool share_out_points(Loader *loader, const Folder *folder)
{
    const Group *group = loader_group(loader, folder->group);
    if (folder->group + 1 < loader_group_count(loader))
        return check_subgroups(loader, folder);
    if (!loader->problem->is_scored)
        return true;
    if (!folder->rules.has_max_score)
        return loader_fail(loader, path_join(folder->path, GROUP_RULES, "").text,
                           "max_score is required in a scoring problem");
    for (size_t i = group->first_case; i < loader_case_count(loader); i++)
        loader_case(loader, i)->points =
            group->worth / (group->aggregation == AGGREGATE_SUM ? (double)group->case_count : 1);
    return true;
}

static bool close_group(Loader *loader, const Folder *folder)
{
    Group *group = loader_group(loader, folder->group);
    group->case_count = loader_case_count(loader) - group->first_case;
    bool is_vital = strcmp(folder->path, SECRET) == 0 || folder->rules.has_max_score;
    if (group->case_count)
        return loader->is_legacy || !is_secret(folder->path) || share_out_points(loader, folder);
    loader->groups.size -= sizeof *group;
    return !is_vital || loader_fail(loader, folder->path, "has no cases");
}

static bool add_folder(Loader *loader, const Folder *parent, const char *path)
{
    Folder folder = {path, parent->group, parent->rules};
    if (!loader->is_legacy) {
        Path settings = path_join(path, GROUP_RULES, "");
        bool has_settings = path_exists(loader, settings.text);
        if (strcmp(parent->path, DATA) != 0 && !has_settings)
            return read_rules(loader, &folder) && add_entries(loader, &folder);
        if (strcmp(parent->path, DATA) != 0 && strcmp(parent->path, SECRET) != 0)
            return loader_fail(loader, settings.text,
                               "is out of place: a group is a folder directly in " SECRET);
        folder.rules = fresh_rules(loader, &parent->rules, path);
    }
    return open_group(loader, &folder) && add_entries(loader, &folder) &&
           close_group(loader, &folder);
}

bool load_data(Loader *loader)
{
    /* Stopping early cannot change a pass-fail verdict, so there it is done only when asked for. */
    Folder data = {
        .path = DATA,
        .rules = {.comparison = loader->comparison,
                  .group.stops_on_failure = loader->is_legacy && loader->problem->is_scored,
                  .accept_score = 1}};
    if (!path_exists(loader, SECRET))
        return loader_fail(loader, SECRET, "is missing");
    if (!open_group(loader, &data) ||
        (path_exists(loader, SAMPLE) && !add_folder(loader, &data, SAMPLE)))
        return false;
    if (loader_case_count(loader))
        loader_group(loader, 1)->is_ignored = data.rules.ignores_sample;
    return add_folder(loader, &data, SECRET) && close_group(loader, &data);
}
