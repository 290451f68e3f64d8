/* jeru-warden TEMPORARY_FOLDER: builds one validator, and runs it on each case that it is sent, in
 * confinement. See judge/validators/warden_wire.h. It is small and has one thread, so it can fork.
 */
#include "judge/validators/warden/confine.h"
#include "judge/validators/warden/validate.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CONTROL = STDERR_FILENO + 1
};

static bool fail(Buffer *why, const char *step, const char *object)
{
    buffer_format(why, "cannot %s%s: %s", step, object, strerror(errno));
    return false;
}

static bool make_home(Program *program, const char *temporary, Buffer *why)
{
    FilePath home;
    if (!make_private_folder(temporary, "jeru-validator", &home))
        return fail(why, "make a folder in ", temporary);
    program->home = home;
    program->folder = path_in(home.text, "program");
    /* systemd-tmpfiles spares a folder that is locked, however old it is. */
    int lock = open(home.text, O_RDONLY | O_CLOEXEC);
    return (lock >= 0 && !flock(lock, LOCK_SH) && !mkdir(program->folder.text, S_IRWXU)) ||
           fail(why, "use a folder in ", temporary);
}

static bool receive_program(Program *program, Buffer *why)
{
    Buffer content = {0};
    FilePath name = {0};
    bool good = true;
    for (ParcelType type = PARCEL_FILE_NAME; good && type != PARCEL_TERMS;) {
        if (!parcel_receive(CONTROL, &type, &content)) {
            good = fail(why, "read the request", "");
        } else if (type == PARCEL_FILE_NAME) {
            name = path_in(".", content.data);
            words_add(&program->names, name.text);
        } else if (type == PARCEL_FILE_CONTENT) {
            good = write_new_file(program->folder.text, name.text, buffer_bytes(&content)) ||
                   fail(why, "write ", name.text);
        } else if (content.size == sizeof program->terms) {
            memcpy(&program->terms, content.data, content.size);
        }
    }
    buffer_free(&content);
    return good;
}

static void serve(const Program *program)
{
    signal(SIGCHLD, SIG_IGN);
    for (int channel; (channel = descriptor_receive(CONTROL)) >= 0; close(channel)) {
        if (fork() == 0) {
            close(CONTROL);
            validate_case(program, channel);
            _exit(EXIT_SUCCESS);
        }
    }
    /* With SIGCHLD ignored, this returns once every child has gone. */
    wait(NULL);
}

int main(int argc, char **argv)
{
    if (argc != 2 || dup3(STDIN_FILENO, CONTROL, O_CLOEXEC) < 0)
        return EXIT_FAILURE;
    closefrom(CONTROL + 1);
    silence_standard_descriptors();
    /* Ctrl-C is for the parent. Its going closes the socket, and then the files are removed. */
    setsid();
    signal(SIGPIPE, SIG_IGN);
    umask(S_IRWXG | S_IRWXO);

    static Program program;
    Buffer why = {0};
    const char *failed_step = chdir("/") ? "leave the folder" : give_up_privileges();
    bool good = (!failed_step || fail(&why, failed_step, "")) &&
                make_home(&program, argv[1], &why) && receive_program(&program, &why) &&
                program_build(&program, CONTROL, &why);
    if (good || why.size)
        parcel_send(CONTROL, PARCEL_BUILT, good ? (Bytes){0} : buffer_bytes(&why));
    if (good)
        serve(&program);
    if (program.home.text[0])
        remove_tree(program.home.text);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
