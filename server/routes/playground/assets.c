#include "server/routes/playground/assets.h"

#include "playground.inc"

/* When Linux maps a page of a file, it maps the rest of that 64 KiB too. The archive shares no
 * such stretch with other data, so none of it is resident until it is asked for. */
__asm__(".pushsection .playground, \"a\"\n"
        ".balign 65536\n"
        ".globl playground_archive\n"
        "playground_archive:\n"
        ".incbin \"" ARCHIVE_PATH "\"\n"
        ".balign 65536\n"
        ".popsection");
extern const char playground_archive[];

const char assets_version[] = ARCHIVE_VERSION;

/* The plain file lies from start to middle, and the gzipped one from there to end. */
#define ENTRY(name, start, middle, end) {name, start, middle, end},
static const struct {
    const char *name;
    uint32_t start, middle, end;
} entries[] = {EACH_ASSET(ENTRY)};

static const char *type_of(const char *name)
{
    static const struct {
        const char *ending, *type;
    } types[] = {
        {".html", "text/html; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".svg", "image/svg+xml"},
        {".json", "application/json"},
        {".yaml", "application/yaml"},
        {".woff2", "font/woff2"},
    };
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (strcmp(strrchr(name, '.'), types[i].ending) == 0)
            return types[i].type;
    return "application/octet-stream";
}

bool assets_find(Bytes name, Asset *asset)
{
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++) {
        if (!bytes_are(name, entries[i].name))
            continue;
        Bytes archive = {playground_archive, entries[i].end};
        *asset = (Asset){.type = type_of(entries[i].name),
                         .plain = bytes_slice(archive, entries[i].start, entries[i].middle),
                         .gzipped = bytes_from(archive, entries[i].middle)};
        return true;
    }
    return false;
}
