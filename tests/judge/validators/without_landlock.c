/* `without_landlock PROGRAM…` runs a program as if on a kernel that has no Landlock. */
#include <errno.h>
#include <seccomp.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    scmp_filter_ctx filter = argc > 1 ? seccomp_init(SCMP_ACT_ALLOW) : NULL;
    if (!filter ||
        seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(landlock_create_ruleset), 0) ||
        seccomp_load(filter))
        return EXIT_FAILURE;
    return execv(argv[1], argv + 1);
}
