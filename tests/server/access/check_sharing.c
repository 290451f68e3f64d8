/* Rules that would need a clock, a network or a cgroup to show through the daemon. */
#include "base/clock.h"
#include "server/access/access.h"
#include "server/runtime/cores.h"
#include "tests/support/checks.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

START_TEST(a_bucket_refills_at_its_rate)
{
    RateLimit limit;
    Client client = {"a"}, other = {"b"};
    rate_limit_init(&limit, 6, 2);
    ck_assert_uint_eq(rate_limit_take(&limit, &client, SECOND), 0);
    ck_assert_uint_eq(rate_limit_take(&limit, &client, SECOND), 0);
    ck_assert_uint_eq(rate_limit_take(&limit, &client, SECOND), 10);
    ck_assert_uint_eq(rate_limit_take(&limit, &other, SECOND), 0);
    ck_assert_uint_eq(rate_limit_take(&limit, &client, 11 * SECOND - 1), 1);
    ck_assert_uint_eq(rate_limit_take(&limit, &client, 11 * SECOND), 0);
    ck_assert_uint_eq(rate_limit_take(&limit, &client, 60 * SECOND), 0);
    ck_assert_uint_eq(limit.buckets.count, 1);
    rate_limit_free(&limit);
}

START_TEST(the_sender_is_the_last_hop_that_is_not_trusted)
{
    static const char *const cases[][3] = {
        {"192.0.2.1", "198.51.100.1", "192.0.2.1"},
        {"10.0.0.1", "", "10.0.0.1"},
        {"10.0.0.1", "203.0.113.9, 198.51.100.1, 10.127.0.2", "198.51.100.1"},
        {"10.0.0.1", "198.51.100.1,10.128.0.2", "10.128.0.2"},
        {"10.0.0.1", "198.51.100.1, unknown", "10.0.0.1"},
        {"::ffff:10.0.0.1", "198.51.100.1:5000", "198.51.100.1"},
        {"::1", "[2001:db8:1:2:3::4]:5000", "2001:db8:1:2::/64"},
    };
    Settings settings = {.trusted_proxies = {(char *[]){"10.0.0.0/9", "::1"}, 2}};
    Access access;
    ck_assert(access_open(&access, &settings, NULL));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Address peer;
        ck_assert(address_from_text(bytes_of(cases[i][0]), &peer));
        Address sender = access_trace_sender(&access, peer, bytes_of(cases[i][1]));
        Client client = address_client(&sender);
        ck_assert_str_eq(client.name, cases[i][2]);
    }
    access_close(&access);
}

static void write_file(const char *root, const char *name, const char *content)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, S_IRWXU);
    }
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(content, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

START_TEST(workers_follow_the_cpu_quota)
{
    char root[] = "/tmp/jeru-cgroup-XXXXXX";
    ck_assert(mkdtemp(root));
    unsigned all = usable_cores(root);
    write_file(root, "proc/self/cgroup", "0::/pod/box\n");
    write_file(root, "sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
    ck_assert_uint_eq(usable_cores(root), all);
    write_file(root, "sys/fs/cgroup/pod/box/cpu.max", "150000 100000\n");
    ck_assert_uint_eq(usable_cores(root), all < 2 ? all : 2);
    write_file(root, "sys/fs/cgroup/pod/cpu.max", "20000 100000\n");
    ck_assert_uint_eq(usable_cores(root), 1);

    write_file(root, "proc/self/cgroup", "3:cpuset:/\n2:cpuacct,cpu:/docker/elsewhere\n");
    write_file(root, "sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    write_file(root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    ck_assert_uint_eq(usable_cores(root), all);
    write_file(root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n");
    ck_assert_uint_eq(usable_cores(root), 1);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

int main(void)
{
    const TTest *tests[] = {a_bucket_refills_at_its_rate,
                            the_sender_is_the_last_hop_that_is_not_trusted,
                            workers_follow_the_cpu_quota, NULL};
    return run_checks("sharing", tests);
}
