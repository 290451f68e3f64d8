#include "sandbox/zygote/lockdown.h"
#include "sandbox/wire.h"

#include <errno.h>
#include <grp.h>
#include <linux/capability.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    NOBODY = 65534
};

static const struct sock_filter filter[] = {
#include "filter.inc"
};

/* Keeps a limit that is already lower. */
static bool lower_limit(int resource, rlim_t most)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit))
        return false;
    limit.rlim_cur = limit.rlim_max = limit.rlim_max < most ? limit.rlim_max : most;
    return setrlimit(resource, &limit) == 0;
}

static bool leave_root(void)
{
    if (getuid() != 0 && geteuid() != 0)
        return true;
    /* Tidiness only, and it takes CAP_SETPCAP: no_new_privs keeps these out of reach anyway. */
    for (int capability = 0; prctl(PR_CAPBSET_DROP, capability, 0, 0, 0) == 0;)
        capability++;
    return setgroups(0, NULL) == 0 && setresgid(NOBODY, NOBODY, NOBODY) == 0 &&
           setresuid(NOBODY, NOBODY, NOBODY) == 0;
}

static bool drop_capabilities(void)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {0};
    return syscall(SYS_capset, &header, none) == 0;
}

const char *lock_down_zygote(uint64_t address_space_bytes)
{
    /* Ctrl-C is for the parent, which may want its runs to finish. */
    if (setpgid(0, 0))
        return "leave the process group";
    if (!lower_limit(RLIMIT_AS, address_space_bytes) || !lower_limit(RLIMIT_CORE, 0) ||
        !lower_limit(RLIMIT_FSIZE, 0))
        return "set resource limits";
    if (!leave_root())
        return "change from root to user 65534";
    if (!drop_capabilities())
        return "drop capabilities";
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
        return "set no_new_privs";
    /* A change of user resets these two, so they come after it. */
    if (prctl(PR_SET_DUMPABLE, 0, 0, 0, 0))
        return "forbid core dumps and tracing";
    if (prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0))
        return "tie the zygote to its parent";
    return NULL;
}

const char *lock_down_worker(void)
{
    struct sock_fprog program = {sizeof filter / sizeof *filter, (struct sock_filter *)filter};
    if (close(CONTROL_FD) || close(PARENT_END_FD))
        return "close the zygote's descriptors";
    if (prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0))
        return "tie a worker to its parent";
    /* Without SPEC_ALLOW, kernels before 5.16 nearly halve an interpreter's speed. gVisor and
     * kernels before 4.17 do not know it. */
    if (syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_SPEC_ALLOW, &program) &&
        (errno != EINVAL || syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, 0, &program)))
        return "attach the seccomp filter";
    return NULL;
}
