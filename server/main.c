#include "server/feature.h"
#include "server/runtime/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#define FEATURE(name) extern const Feature name##_feature;
#include "features.inc"
#undef FEATURE

#define FEATURE(name) &name##_feature,
static const Feature *const features[] = {
#include "features.inc"
};

enum {
    FEATURE_COUNT = sizeof features / sizeof(const Feature *),
    OWN_TABLE_COUNT = SETTINGS_TABLE_COUNT + 1,
    TABLE_COUNT = OWN_TABLE_COUNT + FEATURE_COUNT,
    EXIT_USAGE = 2
};

static bool has_argument(char **arguments, const char *wanted)
{
    while (*arguments && strcmp(*arguments, wanted) != 0)
        arguments++;
    return *arguments;
}

static int print_help(const FlagTable *tables)
{
    Buffer help = {0};
    buffer_add_text(&help, "Usage: jerud [FLAG]...\n"
                           "Runs programs sent over HTTP, each in a fresh sandboxed process:\n"
                           "  curl localhost:8080/run -d '{\"source\": \"2 3 + print\"}'\n\n"
                           "A flag wins over the environment variable shown beside it.\n"
                           "A number may be written as 5000, 1e9 or 64MiB.\n");
    flags_add_help(tables, TABLE_COUNT, &help);
    buffer_add_text(&help, "\n  --help\n      Print this\n  --version\n      Print the version\n");
    fwrite(buffer_bytes(&help).data, 1, help.size, stdout);
    buffer_free(&help);
    return EXIT_SUCCESS;
}

static bool check_feature_flags(const Server *server, Buffer *why)
{
    for (size_t i = 0; i < server->feature_count; i++)
        if (server->features[i]->check_flags &&
            !server->features[i]->check_flags(server->mounts[i].state, &server->runtime.settings,
                                              why))
            return false;
    return true;
}

static int serve(Server *server, const struct addrinfo *addresses, Buffer *why)
{
    if (!access_open(&server->access, &server->runtime.settings, why) ||
        !storage_choose(&server->storage, why) || !check_feature_flags(server, why))
        return EXIT_USAGE;
    int listener = listener_open(addresses);
    if (listener < 0) {
        buffer_format(why, "cannot listen on %s: %s", server->runtime.settings.listen,
                      strerror(errno));
        return EXIT_FAILURE;
    }
    return server_run(server, listener, why) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int obey(Server *server, const FlagTable *tables, char **arguments, Buffer *why)
{
    if (has_argument(arguments, "--help") || has_argument(arguments, "-h"))
        return print_help(tables);
    if (has_argument(arguments, "--version"))
        return puts("jerud " JERU_VERSION) < 0;
    Settings *settings = &server->runtime.settings;
    if (!flags_read(tables, TABLE_COUNT, arguments, why) || !settings_complete(settings, why))
        return EXIT_USAGE;
    struct addrinfo *addresses = listener_resolve(settings->listen, why);
    if (!addresses)
        return EXIT_USAGE;
    int code = settings->health_check ? !listener_is_healthy(addresses, why)
                                      : serve(server, addresses, why);
    freeaddrinfo(addresses);
    access_close(&server->access);
    storage_free(&server->storage);
    return code;
}

static void prepare_process(void)
{
    /* Were standard error closed, the log would go to whichever socket took its number. */
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* Other processes of the same user must not read the tokens or anyone's program. */
    prctl(PR_SET_DUMPABLE, 0, 0, 0, 0);
    json_object_seed(0);
}

int main(int argc, char **argv)
{
    prepare_process();
    Mount mounts[FEATURE_COUNT];
    Server server = {.features = features, .mounts = mounts, .feature_count = FEATURE_COUNT};
    FlagTable tables[TABLE_COUNT];
    settings_describe(&server.runtime.settings, tables);
    tables[SETTINGS_TABLE_COUNT] = storage_describe(&server.storage);
    for (size_t i = 0; i < FEATURE_COUNT; i++) {
        size_t size = features[i]->state_size;
        mounts[i] =
            (Mount){features[i]->routes, &features[i]->dialect, size ? calloc(1, size) : &server};
        if (!mounts[i].state)
            abort();
        tables[OWN_TABLE_COUNT + i] =
            (FlagTable){features[i]->title, features[i]->flags, mounts[i].state};
    }

    Buffer why = {0};
    int code = obey(&server, tables, argv + (argc > 0), &why);
    if (code != EXIT_SUCCESS)
        fprintf(stderr, "jerud: %.*s\n", (int)why.size, buffer_bytes(&why).data);
    buffer_free(&why);
    flags_free(tables, TABLE_COUNT);
    for (size_t i = 0; i < FEATURE_COUNT; i++)
        if (features[i]->state_size)
            free(mounts[i].state);
    return code;
}
