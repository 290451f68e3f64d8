#include "judge/validators/warden/build.h"
#include "judge/validators/warden/custody.h"

#include <unistd.h>

#define BINARY "./jeru-validator"

enum {
    MAX_BUILD_PROCESSES = 1000,
    MAX_QUOTED_BYTES = 300
};

static const ValidatorLimits build_limits = {120000, UINT64_C(2) << 30, 256 << 20};

/* The line that a person would look for. */
static Bytes telling_line(Bytes text)
{
    Bytes first = {0};
    for (size_t start = 0, end; start < text.size; start = end + 1) {
        end = bytes_find(text, start, '\n');
        Bytes line = bytes_slice(text, start, end);
        if (memmem(line.data, line.size, "rror", strlen("rror")))
            return line;
        first = first.size ? first : line;
    }
    return first;
}

static bool run_step(const Program *program, char *const *command, int channel, Buffer *why)
{
    Cell cell = {command,          program->folder.text,   program->folder.text,
                 .is_build = true, .limits = build_limits, .max_processes = MAX_BUILD_PROCESSES};
    Custody custody = custody_run(&cell, (Wiring){channel, "/dev/null"});
    Bytes line = telling_line(buffer_bytes(&custody.chatter));
    if (!command && custody.has_begun && custody.exit_code != EXIT_CONFINED)
        buffer_add_text(why, "Landlock did not keep a process from the root folder");
    else if (custody.exit_code < 0)
        buffer_format(why, "%s%s%.*s", custody.has_begun ? command[0] : "",
                      custody.has_begun ? " " : "", (int)custody.fault.size,
                      buffer_bytes(&custody.fault).data);
    else if (command && custody.exit_code)
        buffer_format(why, "%s exited with %d%s%.*s", command[0], custody.exit_code,
                      line.size ? ": " : "",
                      (int)(line.size < MAX_QUOTED_BYTES ? line.size : MAX_QUOTED_BYTES),
                      line.size ? line.data : "");
    bool good = custody.exit_code == (command ? 0 : EXIT_CONFINED);
    custody_free(&custody);
    return good;
}

static bool has_file(const Program *program, const char *name)
{
    return access(path_in(program->folder.text, name).text, F_OK) == 0;
}

static Words files_ending(const Program *program, char *const *endings)
{
    Words found = {0};
    for (size_t i = 0; i < program->names.count; i++)
        for (char *const *ending = endings; *ending; ending++)
            if (bytes_end_with(bytes_of(program->names.items[i]), *ending))
                words_add(&found, program->names.items[i]);
    return found;
}

#define FILES_ENDING(program, ...) files_ending(program, (char *const[]){__VA_ARGS__, NULL})

static bool build_by_script(Program *program, int channel, Buffer *why)
{
    words_add(&program->command, "./run");
    if (has_file(program, "build") && !run_step(program, (char *[]){"./build", NULL}, channel, why))
        return false;
    if (!has_file(program, "run"))
        buffer_add_text(why, "its build script left no file called run");
    return !why->size;
}

static bool compile(Program *program, char *const *options, const Words *sources, int channel,
                    Buffer *why)
{
    Words command = {0};
    words_add_all(&command, options);
    WORDS_ADD(&command, "-O2", "-w", "-pthread", "-o", BINARY);
    words_add_all(&command, sources->items);
    words_add(&command, "-lm");
    if (!run_step(program, command.items, channel, why))
        return false;
    words_add(&program->command, BINARY);
    return true;
}

/* Loading the C++ library takes longer than most validators do, but not every host has it static.
 * Old validators use names that newer standards have taken. The first complaint is the one kept. */
static bool compile_cpp(Program *program, const Words *sources, int channel, Buffer *why)
{
    static char *const tries[][4] = {
        {"c++", "-std=gnu++20", "-static"}, {"c++", "-std=gnu++20"}, {"c++", "-std=gnu++14"}};
    Buffer later = {0};
    bool good = false;
    for (size_t i = 0; !good && i < sizeof tries / sizeof *tries; i++)
        good = compile(program, tries[i], sources, channel, i ? &later : why);
    buffer_free(&later);
    return good;
}

static bool check_python(Program *program, const Words *sources, int channel, Buffer *why)
{
    Words mains = FILES_ENDING(program, "/__main__.py", "/main.py");
    if (sources->count > 1 && mains.count != 1) {
        buffer_add_text(why, "it has several Python files, and no one __main__.py to start from");
        return false;
    }
    char *start = sources->count > 1 ? mains.items[0] : sources->items[0];
    WORDS_ADD(&program->command, "python3", "-B", "-s", start);
    return run_step(program, (char *[]){"python3", "-s", "-m", "py_compile", start, NULL}, channel,
                    why);
}

bool program_build(Program *program, int channel, Buffer *why)
{
    if (!program->names.count)
        return run_step(program, NULL, channel, why);
    if (has_file(program, "build") || has_file(program, "run"))
        return build_by_script(program, channel, why);
    Words cpp = FILES_ENDING(program, ".cc", ".cpp", ".cxx", ".c++", ".C");
    Words c = FILES_ENDING(program, ".c"), python = FILES_ENDING(program, ".py", ".py3");
    if (cpp.count) {
        words_add_all(&cpp, c.items);
        return compile_cpp(program, &cpp, channel, why);
    }
    if (c.count)
        return compile(program, (char *[]){"cc", "-std=gnu17", NULL}, &c, channel, why);
    if (python.count)
        return check_python(program, &python, channel, why);
    buffer_add_text(why, "it is not in C, C++ or Python 3, and has no build or run script");
    return false;
}
