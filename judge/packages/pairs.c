#include "judge/packages/pairs.h"
#include "judge/packages/case_names.h"
#include "judge/packages/files.h"

#include <stdlib.h>

typedef struct {
    const char *path;
    CaseName name;
    Bytes key; /* what its partner must share */
    bool is_used;
} Half;

typedef struct {
    Loader *loader;
    const char *folder;
    Buffer halves, members;
} Pairing;

static Half *halves_of(const Pairing *pairing, size_t *count)
{
    *count = pairing->halves.size / sizeof(Half);
    return (Half *)(void *)pairing->halves.data;
}

static bool add_half(Pairing *pairing, const char *path, CaseName name)
{
    Half half = {keep_path(pairing->loader, path), name, name.stem, false};
    return half.path && loader_append(pairing->loader, &pairing->halves, &half, sizeof half);
}

static bool add_member(Pairing *pairing, Bytes name, Member member)
{
    member.name = keep_path(pairing->loader, path_of(name).text);
    return member.name && loader_append(pairing->loader, &pairing->members, &member, sizeof member);
}

/* input/ and output/ go together, unless they are groups of whole cases that have those names. */
static bool check_split(Pairing *pairing, const Listing *listing, bool *is_split)
{
    bool has_role[ROLE_ANSWER + 1] = {false};
    for (const Entry *entry = listing->entries; entry < listing->entries + listing->count;
         entry++) {
        Role role = entry->kind == NODE_FOLDER ? folder_role(bytes_of(entry->name)) : ROLE_NONE;
        Listing files = {0};
        if (role &&
            !list_tree(pairing->loader, path_join(pairing->folder, entry->name, "").text, &files))
            return false;
        for (size_t i = 0; i < files.count; i++) {
            CaseName name = case_name_of(bytes_of(files.entries[i].name));
            if (role == ROLE_INPUT && name.is_by_extension && name.role == ROLE_ANSWER)
                return true;
            has_role[role] = true;
        }
    }
    *is_split = has_role[ROLE_INPUT] && has_role[ROLE_ANSWER];
    return true;
}

static bool add_split_folder(Pairing *pairing, const char *path, Role role)
{
    Listing files;
    bool good = list_tree(pairing->loader, path, &files);
    for (size_t i = 0; good && i < files.count; i++) {
        CaseName name = case_name_of(bytes_of(files.entries[i].name));
        name.role = role;
        good = add_half(pairing, path_join(path, files.entries[i].name, "").text, name);
    }
    return good;
}

static bool add_entry(Pairing *pairing, const Entry *entry, bool is_split)
{
    Loader *loader = pairing->loader;
    Bytes name = bytes_of(entry->name);
    Path path = path_join(pairing->folder, entry->name, "");
    if (entry->kind == NODE_FOLDER)
        return is_split && folder_role(name)
                   ? add_split_folder(pairing, path.text, folder_role(name))
                   : add_member(pairing, name, (Member){.is_folder = true});
    /* It may have been a group. */
    if (entry->kind == NODE_UNUSABLE && loader->is_package && pairing->folder[0] &&
        !extension_of(name).size)
        return loader_fail(loader, path.text, "%s", view_find(&loader->view, path.text).fault);
    CaseName parts = case_name_of(name);
    return (!parts.role && !resembles_case(name)) || add_half(pairing, path.text, parts);
}

static int by_key(const void *first, const void *second)
{
    const Half *a = first, *b = second;
    int order = bytes_compare(a->key, b->key);
    if (order || a->name.rank == b->name.rank)
        return order ? order : strcmp(a->path, b->path);
    return a->name.rank < b->name.rank ? -1 : 1;
}

static Half *first_unused(Half *from, const Half *to, Role role)
{
    while (from < to && (from->is_used || from->name.role != role))
        from++;
    return from < to ? from : NULL;
}

/* Among halves with one key. A file with no role, as Polygon's 01, serves if no input does. */
static bool pair_up(Pairing *pairing, Half *from, const Half *to, bool is_last_round)
{
    for (;;) {
        Half *answer = first_unused(from, to, ROLE_ANSWER);
        Half *input = first_unused(from, to, ROLE_INPUT);
        if (!input && is_last_round)
            input = first_unused(from, to, ROLE_NONE);
        if (!input || !answer)
            return true;
        input->is_used = answer->is_used = true;
        /* Beside its .ans, the format lets a case have a .out that is only shown. */
        for (Half *other = from; other < to && answer->name.rank == 0 && !is_last_round; other++)
            other->is_used |= bytes_end_with(bytes_of(other->path), ".out");
        if (!add_member(pairing, input->name.stem,
                        (Member){.input = input->path, .answer = answer->path}))
            return false;
    }
}

static bool match_keys(Pairing *pairing, bool is_loose)
{
    size_t count;
    Half *halves = halves_of(pairing, &count);
    for (size_t i = 0; is_loose && i < count; i++) {
        const char *key = keep_path(pairing->loader, loose_stem(halves[i].name.stem).text);
        if (!key)
            return false;
        halves[i].key = bytes_of(key);
    }
    if (count)
        qsort(halves, count, sizeof *halves, by_key);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && bytes_equal(halves[end].key, halves[start].key))
            end++;
        if (!pair_up(pairing, halves + start, halves + end, is_loose))
            return false;
    }
    return true;
}

static bool has_twin(const Pairing *pairing, const Half *half, const char *extension)
{
    return path_exists(pairing->loader,
                       path_join(pairing->folder, path_of(half->name.stem).text, extension).text);
}

/* A slip in a name of the format's own stops the load. Any other file may be there by chance. */
static bool settle_lone_half(Pairing *pairing, const Half *half)
{
    Loader *loader = pairing->loader;
    Bytes name = last_part(bytes_of(half->path)), extension = extension_of(name);
    bool is_input = half->name.role == ROLE_INPUT;
    if (is_input && half->name.is_by_extension && loader->problem->validator.is_interactive)
        return add_member(pairing, half->name.stem, (Member){.input = half->path});
    if (!loader->is_package && ONE_OF(extension, ".ans", ".out") && !is_input &&
        !(bytes_are(extension, ".out") && has_twin(pairing, half, ".ans")))
        return add_member(pairing, half->name.stem, (Member){.answer = half->path});
    bool is_tidy = name.data[0] != '-' &&
                   !name.data[strspn(name.data, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-"
                                                "abcdefghijklmnopqrstuvwxyz")];
    if ((is_tidy || !loader->is_package) &&
        (bytes_are(extension, ".in") || bytes_are(extension, ".ans")))
        return loader_fail(loader, half->path, "has no %s file beside it",
                           is_input ? ".ans" : ".in");
    loader_warn(loader, half->path, "is ignored: it looks like %s",
                is_input          ? "the input of a case, but no answer goes with it"
                : half->name.role ? "the answer of a case, but no input goes with it"
                                  : "part of a case; if it is, name it NAME.in or NAME.ans");
    return true;
}

static int by_name(const void *first, const void *second)
{
    const Member *a = first, *b = second;
    int order = strcmp(a->name, b->name);
    if (order || a->is_folder || b->is_folder)
        return order ? order : b->is_folder - a->is_folder;
    return strcmp(a->input ? a->input : "", b->input ? b->input : "");
}

static bool find_members(Pairing *pairing)
{
    Listing listing;
    bool is_split = false;
    bool good = list_folder(pairing->loader, pairing->folder, &listing) &&
                check_split(pairing, &listing, &is_split);
    for (size_t i = 0; good && i < listing.count; i++)
        good = add_entry(pairing, &listing.entries[i], is_split);
    good = good && match_keys(pairing, false) && match_keys(pairing, true);
    size_t count;
    const Half *halves = halves_of(pairing, &count);
    for (size_t i = 0; good && i < count; i++)
        good = halves[i].is_used || settle_lone_half(pairing, &halves[i]);
    return good;
}

bool list_members(Loader *loader, const char *folder, Members *members)
{
    Pairing pairing = {.loader = loader, .folder = folder};
    Bytes kept = {0};
    bool good = find_members(&pairing) &&
                (decoder_keep(&loader->scratch, buffer_bytes(&pairing.members), &kept) ||
                 loader_fail(loader, folder, "out of memory"));
    *members = (Members){(Member *)(void *)kept.data, kept.size / sizeof(Member)};
    if (good)
        qsort(members->items, members->count, sizeof(Member), by_name);
    buffer_free(&pairing.halves);
    buffer_free(&pairing.members);
    return good;
}
