#include "cli/options.h"
#include "base/integer_text.h"
#include "base/spelling.h"
#include "cli/operands.h"
#include "cli/show/message.h"
#include "interp/catalog.h"

#include <inttypes.h>

#define GIBIBYTE (UINT64_C(1) << 30)
#define DAY_MS UINT64_C(86400000)

typedef enum {
    OPTION_SWITCH,
    OPTION_TEXT,
    OPTION_LANGUAGE,
    OPTION_SEED,
    OPTION_STEP_RATE,
    OPTION_LIMIT
} OptionKind;

enum {
    FOR_RUN = 1 << COMMAND_RUN,
    FOR_PROMPT = 1 << COMMAND_PROMPT,
    FOR_TEST = 1 << COMMAND_TEST,
    FOR_GRADING = FOR_TEST | 1 << COMMAND_CHECK,
    FOR_ALL = FOR_RUN | FOR_PROMPT | FOR_GRADING, /* that run programs */
    FOR_SUBMIT = 1 << COMMAND_SUBMIT,
    FOR_RESULTS = 1 << COMMAND_RESULTS,
    FOR_CLASS = 1 << COMMAND_TOKENS | FOR_SUBMIT | FOR_RESULTS
};

typedef struct {
    const char *name, *value_name;
    char letter;
    OptionKind kind;
    size_t place; /* an offset in Options, or a Limit */
    unsigned commands;
    const char *help;
} Option;

#define AT(member) offsetof(Options, member)

static const Option table[] = {
    {"eval", "PROGRAM", 'e', OPTION_TEXT, AT(program_text), FOR_RUN, "run this text"},
    {"language", "NAME", 'l', OPTION_LANGUAGE, 0, FOR_ALL | FOR_SUBMIT,
     "the language, whatever the extension"},
    {"stack", NULL, 's', OPTION_SWITCH, AT(shows_stack), FOR_RUN | FOR_PROMPT,
     "show the final stack on standard error"},
    {"json", NULL, 0, OPTION_SWITCH, AT(prints_json), FOR_RUN | FOR_TEST | FOR_SUBMIT | FOR_RESULTS,
     "print the result as JSON, as a jerud would answer"},
    {"save-dir", "DIR", 0, OPTION_TEXT, AT(save_folder), FOR_RUN,
     "write the files that the program saves into DIR"},
    {"seed", "N", 0, OPTION_SEED, 0, FOR_ALL, "the seed of random numbers (default: 0)"},
    {"server", "URL", 0, OPTION_TEXT, AT(server), FOR_RUN | FOR_GRADING | FOR_CLASS,
     "run on a jerud, with the token in JERU_TOKEN"},
    {"steps", "N", 0, OPTION_LIMIT, LIMIT_STEPS, FOR_ALL, "the step limit (default: 1e8)"},
    {"memory-bytes", "N", 0, OPTION_LIMIT, LIMIT_MEMORY_BYTES, FOR_ALL,
     "the memory limit (default: 64MiB)"},
    {"time-ms", "N", 0, OPTION_LIMIT, LIMIT_TIME_MS, FOR_ALL,
     "the time limit (default: 10000; grows with --steps)"},
    {"output-bytes", "N", 0, OPTION_LIMIT, LIMIT_OUTPUT_BYTES, FOR_ALL,
     "the output limit (default: 1MiB)"},
    {"stack-bytes", "N", 0, OPTION_LIMIT, LIMIT_STACK_BYTES, FOR_ALL,
     "how much of the final stack to keep (default: 1MiB)"},
    {"steps-per-second", "N", 0, OPTION_STEP_RATE, 0, FOR_GRADING,
     "steps in a package's second (default: 1e7)"},
    {"run-validators", NULL, 0, OPTION_SWITCH, AT(runs_validators), FOR_GRADING,
     "build and run a package's own validator"},
    {"junit", "FILE", 0, OPTION_TEXT, AT(junit_path), FOR_TEST,
     "test: write a JUnit XML report; - prints it"},
    {"stop-on-failure", NULL, 0, OPTION_SWITCH, AT(stops_on_failure), FOR_TEST,
     "test: skip the cases after the first that fails"},
    {"csv", NULL, 0, OPTION_SWITCH, AT(prints_csv), FOR_RESULTS, "results: print the marks as CSV"},
    {"help", NULL, 'h', OPTION_SWITCH, AT(wants_help), FOR_ALL, "show this help"},
    {"version", NULL, 0, OPTION_SWITCH, AT(wants_version), FOR_ALL, "show the version"},
};

enum {
    OPTION_COUNT = sizeof table / sizeof *table
};

typedef struct {
    Options *options;
    char **next;
    bool is_given[OPTION_COUNT];
    bool first_follows_dashes;
} Reader;

LimitPolicy local_limit_policy(void)
{
    return (LimitPolicy){standard_limit_policy.defaults,
                         {INT64_MAX, 64 * GIBIBYTE, DAY_MS, INT64_MAX, GIBIBYTE},
                         standard_limit_policy.steps_per_second};
}

const char *limit_flag_name(Limit limit)
{
    const Option *option = table;
    while (option->kind != OPTION_LIMIT || option->place != limit)
        option++;
    return option->name;
}

static bool read_count(const Option *option, Bytes text, uint64_t most, uint64_t *count)
{
    if (!count_from_text(text, count))
        return complain("--%s must be a whole number such as 5000, 1e9 or 64MiB, not \"%.*s\"",
                        option->name, QUOTED(text));
    return *count <= most || complain("--%s must be at most %" PRIu64, option->name, most);
}

static bool read_language(Bytes name, const Language **language)
{
    *language = language_named(name);
    if (*language)
        return true;
    Buffer known = {0};
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        buffer_format(&known, "%s%s", i ? ", " : "", languages[i]->key);
    complain("--language must be one of %.*s, not \"%.*s\"", (int)known.size, known.data,
             QUOTED(name));
    buffer_free(&known);
    return false;
}

static bool set_value(Options *options, const Option *option, const char *value)
{
    /* A #! line that ends in CRLF leaves the CR on its last argument. */
    Bytes word = {value, strcspn(value, "\r")};
    Limits ceilings = local_limit_policy().ceilings;
    switch (option->kind) {
    case OPTION_LANGUAGE:
        return read_language(word, &options->language);
    case OPTION_SEED:
        return read_count(option, word, INT64_MAX, &options->seed);
    case OPTION_STEP_RATE:
        return read_count(option, word, MAX_STEPS_PER_SECOND, &options->steps_per_second) &&
               (options->steps_per_second >= MIN_STEPS_PER_SECOND ||
                complain("--%s must be at least %" PRIu64, option->name, MIN_STEPS_PER_SECOND));
    case OPTION_LIMIT:
        options->limits.is_given[option->place] = true;
        return read_count(option, word, limit_get(&ceilings, (Limit)option->place),
                          &options->limits.values[option->place]);
    default:
        *(const char **)((char *)options + option->place) = value;
        return value[0] || option->place == AT(program_text) ||
               complain("--%s needs a value", option->name);
    }
}

/* `flag` is "-x" or "--name". */
static const Option *find_option(Bytes flag)
{
    bool is_long = bytes_start_with(flag, "--");
    Spelling spelling = {.written = bytes_from(flag, is_long ? 2 : 1)};
    for (const Option *option = table; option < table + OPTION_COUNT; option++) {
        if (is_long ? bytes_are(spelling.written, option->name) : flag.data[1] == option->letter)
            return option;
        spelling_consider(&spelling, bytes_of(option->name));
    }
    if (is_long && spelling.best.size)
        complain("%.*s is not a flag; did you mean --%s?", QUOTED(flag), spelling.best.data);
    else
        complain("%.*s is not a flag; --help lists them", QUOTED(flag));
    return NULL;
}

/* The value may follow a space in the same argument, which is how a #! line delivers it. */
static bool read_option(Reader *reader, const char *argument)
{
    size_t size = argument[1] == '-' ? strcspn(argument, "= \r") : 2;
    const Option *option = find_option((Bytes){argument, size});
    if (!option)
        return false;
    bool was_given = reader->is_given[option - table];
    reader->is_given[option - table] = true;
    const char *rest = argument + size;
    if (option->kind == OPTION_SWITCH) {
        *(bool *)((char *)reader->options + option->place) = true;
        return !rest[strspn(rest, "\r")] || complain("--%s takes no value", option->name);
    }
    if (was_given && option->kind == OPTION_TEXT)
        return complain("--%s is given twice", option->name);
    if (rest[0])
        return set_value(reader->options, option, rest + (rest[0] == '=' ? 1 : strspn(rest, " ")));
    return *reader->next ? set_value(reader->options, option, *reader->next++)
                         : complain("--%s needs a value", option->name);
}

static bool read_arguments(Reader *reader)
{
    Options *options = reader->options;
    bool takes_flags = true;
    while (*reader->next) {
        const char *argument = *reader->next++;
        if (takes_flags && strcmp(argument, "--") == 0) {
            takes_flags = false;
        } else if (takes_flags && argument[0] == '-' && argument[1]) {
            if (!read_option(reader, argument))
                return false;
        } else {
            reader->first_follows_dashes |= !takes_flags && options->operand_count == 0;
            options->operands[options->operand_count++] = argument;
        }
    }
    return true;
}

static bool check_combination(const Reader *reader)
{
    const Options *options = reader->options;
    for (const Option *option = table; option < table + OPTION_COUNT; option++) {
        if (!reader->is_given[option - table] || option->commands & 1U << options->command)
            continue;
        if (options->command != COMMAND_RUN && options->command != COMMAND_PROMPT)
            return complain("--%s is not for jeru %s", option->name,
                            command_words[options->command]);
        if (option->commands == FOR_RESULTS)
            return complain("--%s is only for jeru results", option->name);
        if (option->commands & FOR_RUN)
            return complain("--%s needs a program: name a file, or use -e", option->name);
        return complain("--%s is only for jeru test%s", option->name,
                        option->commands == FOR_TEST ? "" : " and jeru check");
    }
    if (options->prints_csv && options->prints_json)
        return complain("give --csv or --json, not both");
    if (options->command == COMMAND_PROMPT && options->language &&
        options->language != &jeru_language)
        return complain("the prompt is only for Jeru; for %s, name a file or use -e",
                        options->language->title);
    return true;
}

bool options_read(Options *options, char **arguments)
{
    /* The operands are gathered at the front of the arguments. */
    *options = (Options){.operands = (const char **)arguments,
                         .steps_per_second = standard_limit_policy.steps_per_second};
    Reader reader = {.options = options, .next = arguments};
    if (!read_arguments(&reader))
        return false;
    if (options->wants_help || options->wants_version) {
        options->command = options->wants_help ? COMMAND_HELP : COMMAND_VERSION;
        return true;
    }
    return choose_command(options, !reader.first_follows_dashes) && check_combination(&reader);
}

void options_add_help(Buffer *into)
{
    enum {
        HELP_COLUMN = 28
    };
    buffer_add_text(
        into, "Usage: jeru [run] [FLAGS] FILE           run a program; - is standard input\n"
              "       jeru [FLAGS] -e PROGRAM           run the text\n"
              "       jeru [FLAGS]                      open the Jeru prompt\n"
              "       jeru test [FLAGS] PROGRAM... DIR  grade on a package, archive or folder\n"
              "       jeru test [FLAGS] DIR             grade each program on its .in and .out\n"
              "       jeru check [FLAGS] PACKAGE...     try a package and its submissions\n"
              "       jeru tokens [FLAGS] LIST [FILE]   make a class's tokens and login links\n"
              "       jeru submit [FLAGS] PROGRAM ID    hand a program in to a class's problem\n"
              "       jeru results [FLAGS]              show your marks, or a teacher's class\n"
              "\nFlags:\n");
    for (const Option *option = table; option < table + OPTION_COUNT; option++) {
        size_t start = into->size;
        buffer_format(into, option->letter ? "  -%c, " : "      ", option->letter);
        buffer_format(into, "--%s %s", option->name, option->value_name ? option->value_name : "");
        buffer_format(into, "%*s%s\n", HELP_COLUMN - (int)(into->size - start), "", option->help);
    }
    buffer_add_text(into, "\nLanguages:\n");
    for (size_t i = 0; i < LANGUAGE_COUNT; i++)
        buffer_format(into, "  %-*s*.%s\n", HELP_COLUMN - 2, languages[i]->key,
                      languages[i]->extension);
    buffer_add_text(into,
                    "\nExit codes: 0 for success, 1 for a program that failed or was stopped,\n"
                    "2 for a wrong call or an unreachable server. More: man jeru\n");
}
