#include "judge/validators/warden/landlock.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/landlock.h>
#include <sys/syscall.h>
#include <unistd.h>

#define READ LANDLOCK_ACCESS_FS_READ_FILE
#define USE (READ | LANDLOCK_ACCESS_FS_READ_DIR | LANDLOCK_ACCESS_FS_EXECUTE)
/* Newer than some systems' headers. */
#define MOVE (UINT64_C(1) << 13)
#define TRUNCATE (UINT64_C(1) << 14)
#define WRITE (LANDLOCK_ACCESS_FS_WRITE_FILE | TRUNCATE)
#define KEEP_FILES                                                              \
    (READ | WRITE | LANDLOCK_ACCESS_FS_READ_DIR | LANDLOCK_ACCESS_FS_MAKE_REG | \
     LANDLOCK_ACCESS_FS_REMOVE_FILE)
#define BUILD                                                                          \
    (KEEP_FILES | MOVE | LANDLOCK_ACCESS_FS_MAKE_DIR | LANDLOCK_ACCESS_FS_REMOVE_DIR | \
     LANDLOCK_ACCESS_FS_MAKE_SYM)

static const struct {
    const char *pattern;
    uint64_t rights;
} system_places[] = {
    {"{,/usr,/usr/local}/{bin,lib,lib64,libexec,include}", USE},
    {"/etc/python3*/", USE},
    {"{/etc/ld.so.cache,/dev/urandom,/dev/random,/dev/zero}", READ},
    {"/dev/null", READ | WRITE},
};

typedef struct {
    int descriptor;
    uint64_t known_rights;
} Ruleset;

static bool allow(const Ruleset *ruleset, const char *path, uint64_t rights)
{
    struct landlock_path_beneath_attr rule = {rights & ruleset->known_rights,
                                              open(path, O_PATH | O_CLOEXEC)};
    if (rule.parent_fd < 0)
        return false;
    bool good =
        !syscall(SYS_landlock_add_rule, ruleset->descriptor, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
    close(rule.parent_fd);
    return good;
}

/* One that cannot be allowed stays out of reach. */
static void allow_system(const Ruleset *ruleset)
{
    for (size_t i = 0; i < sizeof system_places / sizeof *system_places; i++) {
        glob_t found = {0};
        glob(system_places[i].pattern, GLOB_BRACE | GLOB_NOSORT, NULL, &found);
        for (size_t j = 0; j < found.gl_pathc; j++)
            allow(ruleset, found.gl_pathv[j], system_places[i].rights);
        globfree(&found);
    }
}

bool landlock_restrict(const Cell *cell)
{
    long version = syscall(SYS_landlock_create_ruleset, NULL, 0, LANDLOCK_CREATE_RULESET_VERSION);
    if (version < 1)
        return false;
    struct landlock_ruleset_attr handled = {.handled_access_fs = (MOVE - 1) |
                                                                 (version >= 2 ? MOVE : 0) |
                                                                 (version >= 3 ? TRUNCATE : 0)};
    Ruleset ruleset = {(int)syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0),
                       handled.handled_access_fs};
    if (ruleset.descriptor < 0)
        return false;
    allow_system(&ruleset);
    bool good = allow(&ruleset, cell->program_folder, USE) &&
                allow(&ruleset, cell->writable_folder, cell->is_build ? BUILD : KEEP_FILES) &&
                (!cell->readable_folder || allow(&ruleset, cell->readable_folder, READ)) &&
                !syscall(SYS_landlock_restrict_self, ruleset.descriptor, 0);
    int error = errno;
    close(ruleset.descriptor);
    errno = error;
    return good;
}
