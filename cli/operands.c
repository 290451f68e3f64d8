#include "cli/operands.h"
#include "cli/show/message.h"

#include <sys/stat.h>
#include <unistd.h>

const char *const command_words[COMMAND_VERSION + 1] = {
    [COMMAND_RUN] = "run",       [COMMAND_TEST] = "test",      [COMMAND_CHECK] = "check",
    [COMMAND_TOKENS] = "tokens", [COMMAND_SUBMIT] = "submit",  [COMMAND_RESULTS] = "results",
    [COMMAND_HELP] = "help",     [COMMAND_VERSION] = "version"};

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* A program that is named like a command still runs, if it is all that was asked for. */
static bool names_lone_file(const Options *options)
{
    return options->operand_count == 1 && access(options->operands[0], F_OK) == 0 &&
           !is_folder(options->operands[0]);
}

static void take_command_word(Options *options)
{
    for (Command command = 0; command <= COMMAND_VERSION; command++) {
        const char *word = command_words[command];
        if (!word || strcmp(options->operands[0], word) != 0 ||
            (command != COMMAND_TEST && !options->prints_csv && names_lone_file(options)))
            continue;
        options->command = command;
        options->operands++;
        options->operand_count--;
        return;
    }
}

static bool choose_program(Options *options)
{
    size_t most = options->program_text ? 0 : 1;
    if (options->operand_count > most)
        return complain("\"%s\" is one argument too many; a program takes its input from "
                        "standard input",
                        options->operands[most]);
    if (!options->program_path && !options->program_text) {
        options->command = isatty(STDIN_FILENO) ? COMMAND_PROMPT : COMMAND_RUN;
        options->program_path = "-";
    }
    return true;
}

bool choose_command(Options *options, bool may_start_with_word)
{
    if (options->operand_count && may_start_with_word)
        take_command_word(options);
    if (options->operand_count) {
        options->program_path = options->operands[0];
        options->cases_path = options->operands[options->operand_count - 1];
    }
    switch (options->command) {
    case COMMAND_RUN:
        return choose_program(options);
    case COMMAND_TEST:
        return options->operand_count > 1 ||
               (options->operand_count && is_folder(options->operands[0])) ||
               complain("test needs a program and a folder of cases: jeru test PROGRAM DIR");
    case COMMAND_CHECK:
        return options->operand_count || complain("check needs a package: jeru check PACKAGE");
    case COMMAND_TOKENS:
        return options->operand_count == 1 || options->operand_count == 2 ||
               complain(
                   "tokens needs a class list, and maybe a token file: jeru tokens LIST [FILE]");
    case COMMAND_SUBMIT:
        return options->operand_count == 2 ||
               complain("submit needs a program and a problem's id: jeru submit PROGRAM PROBLEM");
    case COMMAND_RESULTS:
        return !options->operand_count || complain("results takes no argument");
    default:
        return true;
    }
}
