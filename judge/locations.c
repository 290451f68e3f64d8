#include "judge/locations.h"
#include "judge/packages/layout.h"

#include <stdlib.h>

enum {
    MAX_SEARCH_DEPTH = 3
};

typedef struct {
    Locations *locations;
    PlainFolders plain;
    Buffer items;
} Search;

/* A folder in a view, and the path that the view was opened by. */
typedef struct {
    const View *view;
    const char *path, *folder;
    int depth;
} Spot;

static size_t found_count(const Search *search)
{
    return search->items.size / sizeof(Location);
}

static Location *found(const Search *search, size_t index)
{
    return (Location *)(void *)search->items.data + index;
}

static const char *keep(Search *search, Bytes text)
{
    Bytes kept = bytes_of("");
    search->items.failed |= !decoder_keep(&search->locations->memory, text, &kept);
    return kept.data;
}

/* A link to a package names the problem, but "." cannot. */
static Bytes name_after(Search *search, const char *path)
{
    Path real;
    Bytes name = bytes_of(path);
    while (bytes_end_with(name, "/"))
        name.size--;
    if (bytes_end_with(name, ".") && realpath(path, real.text))
        name = bytes_of(real.text);
    name = last_part(name);
    return bytes_of(keep(search, is_archive_name(name) ? without_extension(name) : name));
}

static void add(Search *search, const char *path, const char *inside, bool is_a_package)
{
    Location location = {keep(search, bytes_of(path)), keep(search, bytes_of(inside)),
                         name_after(search, inside[0] ? inside : path), is_a_package};
    buffer_add(&search->items, (Bytes){(const char *)&location, sizeof location});
}

static void add_spot(Search *search, const Spot *spot, bool is_a_package)
{
    if (spot->view->archive.zip)
        add(search, spot->path, spot->folder, is_a_package);
    else
        add(search, path_join(spot->path, spot->folder, "").text, "", is_a_package);
}

/* What cannot be listed will say so when it is loaded. */
static Listing list(Search *search, const Spot *spot)
{
    Listing listing;
    Buffer why = {0};
    view_list(spot->view, spot->folder, &search->locations->memory, &listing, &why);
    buffer_free(&why);
    return listing;
}

static void add_packages(Search *search, const Spot *spot)
{
    Listing listing = list(search, spot);
    if (is_package(spot->view, spot->folder, &listing)) {
        add_spot(search, spot, true);
        return;
    }
    for (size_t i = 0; i < listing.count && spot->depth < MAX_SEARCH_DEPTH; i++)
        if (listing.entries[i].kind == NODE_FOLDER)
            add_packages(search, &(Spot){spot->view, spot->path,
                                         path_join(spot->folder, listing.entries[i].name, "").text,
                                         spot->depth + 1});
}

static void add_plain_archive(Search *search, const Spot *spot)
{
    Listing listing = list(search, spot);
    if (listing.count == 1 && listing.entries[0].kind == NODE_FOLDER && !has_own_cases(&listing))
        add(search, spot->path, listing.entries[0].name, false);
    else
        add_spot(search, spot, false);
}

/* An archive of one problem gives it its name. */
static void add_archive(Search *search, const char *path)
{
    View view;
    Buffer why = {0};
    size_t before = found_count(search);
    if (view_open(&view, path, "", &why)) {
        Spot top = {&view, path, "", 0};
        add_packages(search, &top);
        if (found_count(search) == before)
            add_plain_archive(search, &top);
        view_close(&view);
    } else {
        add(search, path, "", false);
    }
    if (found_count(search) == before + 1)
        found(search, before)->name = name_after(search, path);
    buffer_free(&why);
}

static void add_children(Search *search, const Spot *top, const Listing *listing)
{
    for (const Entry *entry = listing->entries; entry < listing->entries + listing->count;
         entry++) {
        Spot child = {top->view, top->path, entry->name, 1};
        size_t before = found_count(search);
        if (entry->kind == NODE_FOLDER)
            add_packages(search, &child);
        if (entry->kind == NODE_FILE && is_archive_name(bytes_of(entry->name)))
            add_archive(search, path_join(top->path, entry->name, "").text);
        else if (entry->kind != NODE_FILE && found_count(search) == before)
            add_spot(search, &child, false);
    }
}

static bool has_found_package(const Search *search)
{
    for (size_t i = 0; i < found_count(search); i++)
        if (found(search, i)->is_package)
            return true;
    return false;
}

static void warn_of_hidden_packages(Search *search, const char *path)
{
    Buffer *warnings = &search->locations->warnings;
    if (!has_found_package(search))
        return;
    buffer_format(warnings, "%s: is itself a package, so these in it are not loaded:", path);
    for (size_t i = 0; i < found_count(search); i++)
        if (found(search, i)->is_package)
            buffer_format(warnings, " %s,", found(search, i)->name.data);
    buffer_add_text(warnings, " until its own files move to a folder of their own\n");
}

static void search_folder(Search *search, const Spot *top, const Listing *listing)
{
    bool is_a_package = is_package(top->view, "", listing), has_cases = has_own_cases(listing);
    add_children(search, top, listing);
    if (is_a_package)
        warn_of_hidden_packages(search, top->path);
    if (is_a_package ||
        (!has_found_package(search) && (has_cases || search->plain == PLAIN_FOLDERS_JOIN))) {
        search->items.size = 0;
        add_spot(search, top, is_a_package);
    } else if (has_cases && search->plain == PLAIN_FOLDERS_JOIN) {
        add_spot(search, top, false);
    } else if (has_cases) {
        buffer_format(&search->locations->warnings,
                      "%s: has cases beside its packages; give them a folder of their own\n",
                      top->path);
    }
}

/* Of two with one name, a folder comes before its archive. */
static int by_name(const void *first, const void *second)
{
    const Location *a = first, *b = second;
    int order = bytes_compare(a->name, b->name);
    if (!order)
        order = strcmp(a->path, b->path);
    return order ? order : strcmp(a->inside, b->inside);
}

bool locations_find(Locations *locations, const char *path, PlainFolders plain, Buffer *why)
{
    *locations = (Locations){0};
    Search search = {.locations = locations, .plain = plain};
    View view;
    Listing listing;
    Buffer cause = {0};
    bool good = view_open(&view, path, "", &cause);
    view.lets_links_out = true;
    if (good && view.archive.zip)
        add_archive(&search, path);
    else if ((good = good && view_list(&view, "", &locations->memory, &listing, &cause)))
        search_folder(&search, &(Spot){&view, path, "", 0}, &listing);
    view_close(&view);
    locations->items = (Location *)(void *)search.items.data;
    locations->count = found_count(&search);
    if (search.items.failed)
        buffer_add_text(&cause, "out of memory");
    if (cause.size)
        buffer_format(why, "%s: %.*s", path, (int)cause.size, cause.data);
    else if (locations->count)
        qsort(locations->items, locations->count, sizeof(Location), by_name);
    buffer_free(&cause);
    return good && !search.items.failed;
}

void locations_free(Locations *locations)
{
    free(locations->items);
    buffer_free(&locations->warnings);
    decoder_free(&locations->memory);
    *locations = (Locations){0};
}
