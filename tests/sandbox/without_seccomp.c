/* `without_seccomp refuse|pretend|no-flags PROGRAM…` runs a program as if on a host where
 * seccomp(2) fails, succeeds and does nothing, or knows no flags, as under gVisor. */
#include <errno.h>
#include <seccomp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
    if (argc < 3 || !filter)
        return 2;
    unsigned only_with_flags = strcmp(argv[1], "no-flags") == 0;
    unsigned error = only_with_flags ? EINVAL : strcmp(argv[1], "refuse") == 0 ? ENOSYS : 0;
    if (!seccomp_rule_add(filter, SCMP_ACT_ERRNO(error), SCMP_SYS(seccomp), only_with_flags,
                          SCMP_A1(SCMP_CMP_NE, 0)) &&
        !seccomp_load(filter))
        execv(argv[2], argv + 2);
    perror("without_seccomp");
    return 2;
}
