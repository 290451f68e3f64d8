#include "cli/commands.h"
#include "cli/show/message.h"
#include "cli/signals.h"

#include <fcntl.h>
#include <unistd.h>

/* Else the next file to be opened would take the place of a closed one. */
static void fill_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            _exit(EXIT_TROUBLE);
}

static int show_help(void)
{
    Buffer help = {0};
    options_add_help(&help);
    return print_buffer(&help) ? 0 : EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    fill_standard_descriptors();
    signals_install();
    Options options;
    if (argc < 1 || !options_read(&options, argv + 1))
        return EXIT_TROUBLE;
    switch (options.command) {
    case COMMAND_HELP:
        return show_help();
    case COMMAND_VERSION:
        return print_bytes(bytes_of("jeru " JERU_VERSION "\n")) ? 0 : EXIT_TROUBLE;
    case COMMAND_PROMPT:
        return prompt_command(&options);
    case COMMAND_TEST:
        return test_command(&options);
    case COMMAND_CHECK:
        return check_command(&options);
    case COMMAND_TOKENS:
        return tokens_command(&options);
    case COMMAND_SUBMIT:
        return submit_command(&options);
    case COMMAND_RESULTS:
        return results_command(&options);
    default:
        return run_command(&options);
    }
}
