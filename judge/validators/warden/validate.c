#include "judge/validators/warden/validate.h"
#include "base/clock.h"
#include "judge/validators/ruling.h"
#include "judge/validators/warden/custody.h"

#include <errno.h>
#include <math.h>
#include <sys/stat.h>

enum {
    MAX_PROCESSES = 64,
    MAX_SCORE_SIZE = 1024,
    MAX_MESSAGE_SIZE = MAX_RULING_MESSAGE - sizeof "...",
    EXIT_RIGHT = 42,
    EXIT_WRONG = 43
};

/* testlib's exit codes for a wrong answer, a wrong form, text after the end and an early end. */
#define TESTLIB_REJECTIONS "\1\2\4\10"

typedef struct {
    FilePath folder, feedback;
    Words arguments;
} Hearing;

static bool receive_case(Hearing *hearing, int channel)
{
    static const char *const names[] = {
        [PARCEL_INPUT] = "input", [PARCEL_ANSWER] = "answer", [PARCEL_OUTPUT] = "output"};
    Buffer content = {0};
    bool good = true;
    for (ParcelType type = PARCEL_ARGUMENT; good && type != PARCEL_OUTPUT;) {
        good = parcel_receive(channel, &type, &content) && type >= PARCEL_ARGUMENT &&
               type <= PARCEL_OUTPUT;
        if (good && type == PARCEL_ARGUMENT)
            words_add(&hearing->arguments, content.data);
        else if (good)
            good = write_new_file(hearing->folder.text, names[type], buffer_bytes(&content));
    }
    buffer_free(&content);
    return good;
}

static bool read_award(const Hearing *hearing, const char *name, Award award, Ruling *ruling)
{
    Buffer text = {0};
    bool is_there = read_left_file(hearing->feedback.text, name, MAX_SCORE_SIZE, &text);
    if (is_there) {
        char *end;
        ruling->award = award;
        ruling->amount = strtod(text.data, &end);
        if (end == text.data || bytes_trim(bytes_of(end)).size)
            ruling->amount = NAN;
    }
    buffer_free(&text);
    return is_there;
}

static void read_message(const Hearing *hearing, const char *name, Buffer *message)
{
    if (message->size && message->data[message->size - 1] != '\n')
        buffer_add_byte(message, '\n');
    read_left_file(hearing->feedback.text, name, MAX_MESSAGE_SIZE, message);
}

static RulingKind kind_of(const Terms *terms, int code)
{
    if (terms->protocol == PROTOCOL_TESTLIB)
        return !code                              ? RULING_ACCEPTED
               : strchr(TESTLIB_REJECTIONS, code) ? RULING_REJECTED
                                                  : RULING_FAILED;
    return code == EXIT_RIGHT   ? RULING_ACCEPTED
           : code == EXIT_WRONG ? RULING_REJECTED
                                : RULING_FAILED;
}

static void rule(const Terms *terms, const Hearing *hearing, const Custody *custody, Ruling *ruling)
{
    Bytes fault = buffer_bytes(&custody->fault);
    ruling->kind = kind_of(terms, custody->exit_code);
    ruling->work = custody->microseconds * (STEPS_PER_CPU_SECOND / SECOND);
    ruling->has_mishap = !custody->has_begun;
    read_message(hearing, "teammessage.txt", &ruling->message);
    read_message(hearing, "judgemessage.txt", &ruling->message);
    if (ruling->kind == RULING_FAILED)
        read_message(hearing, "judgeerror.txt", &ruling->message);
    if (ruling->kind == RULING_FAILED || (!ruling->message.size && ruling->kind == RULING_REJECTED))
        buffer_add(&ruling->message, buffer_bytes(&custody->chatter));
    if (custody->exit_code < 0)
        ruling_fail(ruling, "the validator %s%.*s",
                    custody->has_begun ? "" : "did not start: ", (int)fault.size, fault.data);
    else if (ruling->kind == RULING_FAILED)
        ruling_fail(ruling, "the validator exited with %d, which is no verdict",
                    custody->exit_code);
    else if (ruling->kind == RULING_ACCEPTED && terms->gives_scores) {
        bool has_score = read_award(hearing, "score.txt", AWARD_SCORE, ruling);
        if (read_award(hearing, "score_multiplier.txt", AWARD_FRACTION, ruling) && has_score)
            ruling_fail(ruling, "the validator wrote both score.txt and score_multiplier.txt");
    }
}

static void run(const Program *program, const Hearing *hearing, int channel, Ruling *ruling)
{
    const Terms *terms = &program->terms;
    FilePath input = path_in(hearing->folder.text, "input");
    FilePath answer = path_in(hearing->folder.text, "answer");
    FilePath output = path_in(hearing->folder.text, "output");
    FilePath feedback = path_in(hearing->feedback.text, "");
    Words command = {0};
    words_add_all(&command, program->command.items);
    if (terms->protocol == PROTOCOL_TESTLIB)
        WORDS_ADD(&command, input.text, output.text, answer.text);
    else
        WORDS_ADD(&command, input.text, answer.text, feedback.text);
    words_add_all(&command, hearing->arguments.items);
    Cell cell = {command.items,        program->folder.text,    hearing->feedback.text,
                 hearing->folder.text, .limits = terms->limits, .max_processes = MAX_PROCESSES};
    Custody custody =
        custody_run(&cell, (Wiring){channel, terms->is_interactive ? NULL : output.text});
    rule(terms, hearing, &custody, ruling);
    custody_free(&custody);
}

static void send_ruling(int channel, Ruling ruling)
{
    Buffer content = {0}, message = ruling.message;
    ruling.message = (Buffer){0};
    buffer_add(&content, (Bytes){(const char *)&ruling, sizeof ruling});
    buffer_add(&content, buffer_bytes(&message));
    if (!content.failed)
        parcel_send(channel, PARCEL_RULING, buffer_bytes(&content));
    buffer_free(&content);
    buffer_free(&message);
}

void validate_case(const Program *program, int channel)
{
    Hearing hearing = {0};
    Ruling ruling = {0};
    bool has_folder = make_private_folder(program->home.text, "case", &hearing.folder);
    hearing.feedback = path_in(hearing.folder.text, "feedback");
    if (has_folder && !mkdir(hearing.feedback.text, S_IRWXU) && receive_case(&hearing, channel)) {
        run(program, &hearing, channel, &ruling);
    } else {
        ruling.has_mishap = true;
        ruling_fail(&ruling, "the validator's files could not be written: %s", strerror(errno));
    }
    send_ruling(channel, ruling);
    if (has_folder)
        remove_tree(hearing.folder.text);
}
