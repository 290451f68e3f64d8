#include "cli/grading/examiner.h"
#include "cli/show/message.h"
#include "judge/validators/conversation.h"
#include "judge/validators/jeru_checker.h"
#include "judge/validators/native_call.h"

#include <poll.h>
#include <pthread.h>

/* One interactive case. Each side blocks while it runs, so the interactor has a thread. */
typedef struct Meeting Meeting;

typedef struct {
    Meeting *meeting;
    Side side;
    Cue cue; /* what is left of its last */
} Voice;

struct Meeting {
    Examiner *examiner;
    const Case *test;
    Ruling *ruling;
    pthread_mutex_t lock;
    pthread_cond_t round_began;
    Conversation conversation;
    Voice voices[SIDE_COUNT];
};

static void note_state(Voice *voice, SpeakerState state)
{
    Meeting *meeting = voice->meeting;
    Speaker *speaker = &meeting->conversation.speakers[voice->side];
    Cue cues[SIDE_COUNT];
    pthread_mutex_lock(&meeting->lock);
    speaker->state = state;
    if (conversation_next_round(&meeting->conversation, meeting->ruling, cues)) {
        for (Side side = 0; side < SIDE_COUNT; side++)
            meeting->voices[side].cue = cues[side];
        pthread_cond_broadcast(&meeting->round_began);
    }
    while (speaker->state == SPEAKER_WAITING)
        pthread_cond_wait(&meeting->round_began, &meeting->lock);
    pthread_mutex_unlock(&meeting->lock);
}

static Buffer *said_by(Voice *voice)
{
    return &voice->meeting->conversation.speakers[voice->side].said;
}

static void on_output(void *context, Bytes output)
{
    buffer_add(said_by(context), output);
}

static size_t on_read(void *context, char *into, size_t room)
{
    Voice *voice = context;
    if (!voice->cue.input.size && voice->cue.kind != CUE_END_OF_INPUT)
        note_state(voice, SPEAKER_WAITING);
    if (voice->cue.kind == CUE_STOP)
        return SESSION_STOP;
    size_t size = voice->cue.input.size < room ? voice->cue.input.size : room;
    if (size)
        memcpy(into, voice->cue.input.data, size);
    voice->cue.input = bytes_from(voice->cue.input, size);
    return size;
}

static Host host_of(Voice *voice)
{
    return (Host){.context = voice, .write = on_output, .read = on_read};
}

/* The voice is NULL unless it is an interactor. */
static void ask_native(const Native *native, const Case *test, Bytes output, Voice *voice,
                       Ruling *ruling)
{
    NativeCall call;
    for (bool goes_on = call_open(&call, native, test, output, ruling); goes_on;) {
        poll(&(struct pollfd){call.socket, call_is_sending(&call) ? POLLIN | POLLOUT : POLLIN, 0},
             1, -1);
        CallState state = call_advance(&call, voice ? said_by(voice) : NULL, ruling);
        goes_on = state != CALL_ENDED;
        if (state != CALL_WAITS || !voice)
            continue;
        note_state(voice, SPEAKER_WAITING);
        if (voice->cue.kind == CUE_INPUT)
            call_feed(&call, voice->cue.input);
        else if (voice->cue.kind == CUE_END_OF_INPUT)
            call_end_input(&call);
        else
            goes_on = false;
    }
    call_close(&call);
}

static void ask(Examiner *examiner, const Case *test, Bytes output, Voice *voice, Ruling *ruling)
{
    const Checker *checker = examiner->checker;
    if (checker->native) {
        ask_native(checker->native, test, output, voice, ruling);
        return;
    }
    Datum stack[2];
    Job job = checker_job(checker, test, output, stack);
    Result result;
    examiner->session.host = voice ? host_of(voice) : (Host){0};
    session_run(&examiner->session, &job, &result);
    checker_rule(checker, test, &result, ruling);
    result_free(&result);
}

static void *interact(void *context)
{
    Voice *voice = context;
    Meeting *meeting = voice->meeting;
    ask(meeting->examiner, meeting->test, bytes_of(""), voice, meeting->ruling);
    note_state(voice, SPEAKER_GONE);
    return NULL;
}

static bool converse(Examiner *examiner, const Case *test, Run run, Result *result, Ruling *ruling)
{
    Meeting meeting = {examiner,
                       test,
                       ruling,
                       PTHREAD_MUTEX_INITIALIZER,
                       PTHREAD_COND_INITIALIZER,
                       .voices = {{&meeting, SIDE_INTERACTOR, {0}}, {&meeting, SIDE_SOLVER, {0}}}};
    pthread_t thread;
    if (pthread_create(&thread, NULL, interact, &meeting.voices[SIDE_INTERACTOR]))
        return complain("cannot start a thread for the interactor");
    Host partner = host_of(&meeting.voices[SIDE_SOLVER]);
    run.partner = &partner;
    bool good = runner_run(examiner->runner, &run, result);
    note_state(&meeting.voices[SIDE_SOLVER], SPEAKER_GONE);
    pthread_join(thread, NULL);
    conversation_conclude(&meeting.conversation, result, ruling);
    conversation_free(&meeting.conversation);
    return good;
}

bool examiner_run(Examiner *examiner, const Case *test, Run run, Result *result, Ruling *ruling)
{
    *result = (Result){0};
    *ruling = (Ruling){0};
    if (examiner->checker->is_interactive)
        return converse(examiner, test, run, result, ruling);
    if (!runner_run(examiner->runner, &run, result))
        return false;
    if (checker_exists(examiner->checker) && result->outcome.status == STATUS_OK)
        ask(examiner, test, buffer_bytes(&result->output), NULL, ruling);
    return true;
}

bool examiner_open(Examiner *examiner, const Checker *checker, Runner *runner, size_t case_bytes)
{
    *examiner = (Examiner){.checker = checker, .runner = runner};
    if (checker->is_interactive && runner->options->server)
        return complain("an interactive problem cannot be tested with --server; test it here, or "
                        "let the server grade it");
    if (!checker->source.data)
        return true;
    examiner->session.spawner = &examiner->spawner;
    return spawner_open(&examiner->spawner, &checker->limits, checker->source.size + case_bytes) ||
           complain("cannot start the sandbox: %s", examiner->spawner.failure);
}

void examiner_close(Examiner *examiner)
{
    if (examiner->session.spawner)
        spawner_close(&examiner->spawner);
}
