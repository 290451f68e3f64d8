/* jeru tokens */
#include "cli/class/roster.h"
#include "cli/class/server.h"
#include "cli/class/token_file.h"
#include "cli/commands.h"
#include "cli/show/message.h"
#include "codec/csv_text.h"
#include "codec/escapes.h"

#include <sys/stat.h>
#include <unistd.h>

/* A student keeps the name that their attempts are under, though a namesake leaves. */
static Bytes name_of(const Student *student, const TokenFile *file)
{
    bool is_marked = student->marked_name.data &&
                     (student->has_namesake || token_file_find(file, student->marked_name).data);
    return is_marked ? student->marked_name : student->name;
}

static bool add_newcomers(TokenFile *file, const Roster *roster, const char *list)
{
    for (const Student *each = roster->students; each < roster->students + roster->count; each++) {
        Bytes name = name_of(each, file);
        if (token_file_find(file, name).data)
            continue;
        if (each->has_namesake && token_file_find(file, each->name).data)
            return complain("%s has a token for one %s, and %s now has two; give the newcomer "
                            "another name there",
                            file->path, each->name.data, list);
        if (!token_file_add(file, name))
            return false;
    }
    return true;
}

static void add_link(Buffer *into, const char *server, Bytes token)
{
    Bytes base = bytes_of(server);
    while (bytes_end_with(base, "/"))
        base.size--;
    Buffer link = {0};
    buffer_format(&link, "%s%.*s/#token=", strstr(server, "://") ? "" : "http://", (int)base.size,
                  base.data);
    add_url_part(&link, token);
    csv_add_text(into, buffer_bytes(&link));
    into->failed |= link.failed;
    buffer_free(&link);
}

static bool print_links(const TokenFile *file, const Roster *roster, const char *server)
{
    Buffer table = {0};
    buffer_add_text(&table, isatty(STDOUT_FILENO) ? "name,link\n" : UTF8_MARK "name,link\n");
    for (const Student *each = roster->students; each < roster->students + roster->count; each++) {
        Bytes name = name_of(each, file);
        csv_add_text(&table, name);
        buffer_add_byte(&table, ',');
        add_link(&table, server, token_file_find(file, name));
        buffer_add_byte(&table, '\n');
    }
    return print_buffer(&table);
}

static bool is_standard_output(const char *path)
{
    struct stat file, output;
    return stat(path, &file) == 0 && fstat(STDOUT_FILENO, &output) == 0 &&
           file.st_dev == output.st_dev && file.st_ino == output.st_ino;
}

int tokens_command(const Options *options)
{
    const char *list = options->operands[0];
    const char *path = options->operand_count > 1 ? options->operands[1] : "tokens";
    Roster roster = {0};
    TokenFile file = {0};
    bool good =
        (!is_standard_output(path) ||
         complain("the links would go into the token file %s; send them elsewhere", path)) &&
        roster_read(&roster, list) && token_file_read(&file, path) &&
        add_newcomers(&file, &roster, list) && token_file_save(&file) &&
        print_links(&file, &roster, class_server(options));
    if (good)
        complain("%s has a token for each of the %zu on the list, %zu of them new", path,
                 roster.count, file.added_count);
    token_file_free(&file);
    roster_free(&roster);
    return good ? 0 : EXIT_TROUBLE;
}
