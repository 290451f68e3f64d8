#include "server/grading/trial.h"
#include "judge/validators/jeru_checker.h"

static void give_cue(Role *role, Cue cue)
{
    if (cue.kind == CUE_INPUT)
        live_feed(&role->live, cue.input);
    else if (cue.kind == CUE_END_OF_INPUT)
        live_end_input(&role->live);
    else if (cue.kind == CUE_STOP)
        live_stop(&role->live);
}

static void cue_native(Trial *trial, Cue cue)
{
    if (cue.kind == CUE_STOP) {
        hearing_close(&trial->hearing);
        trial->conversation.speakers[SIDE_INTERACTOR].state = SPEAKER_GONE;
    } else if (cue.kind == CUE_INPUT) {
        call_feed(&trial->hearing.call, cue.input);
        hearing_attend(&trial->hearing);
    } else if (cue.kind == CUE_END_OF_INPUT) {
        call_end_input(&trial->hearing.call);
        hearing_attend(&trial->hearing);
    }
}

static void note_state(Trial *trial, Side side, SpeakerState state)
{
    Conversation *conversation = &trial->conversation;
    conversation->speakers[side].state = state;
    Cue cues[SIDE_COUNT];
    if (conversation_next_round(conversation, &trial->ruling, cues)) {
        if (trial->checker->native)
            cue_native(trial, cues[SIDE_INTERACTOR]);
        else
            give_cue(&trial->roles[SIDE_INTERACTOR], cues[SIDE_INTERACTOR]);
        give_cue(&trial->roles[SIDE_SOLVER], cues[SIDE_SOLVER]);
    }
    if (conversation_is_over(conversation)) {
        conversation_conclude(conversation, &trial->result, &trial->ruling);
        trial->stage = TRIAL_OVER;
    }
}

static void on_output(void *context, Bytes output)
{
    Role *role = context;
    buffer_add(&role->trial->conversation.speakers[role->side].said, output);
}

static void on_waiting(void *context)
{
    Role *role = context;
    note_state(role->trial, role->side, SPEAKER_WAITING);
}

void trial_begin(Trial *trial, const Suite *suite, size_t index, size_t job)
{
    *trial = (Trial){.stage = TRIAL_RUNNING,
                     .checker = &suite->checker,
                     .test = &suite->cases[index],
                     .index = index};
    for (Side side = 0; side < SIDE_COUNT; side++)
        trial->roles[side] =
            (Role){trial, side,
                   .live = {&trial->roles[side], .on_output = on_output, .on_waiting = on_waiting}};
    trial->roles[SIDE_SOLVER].job = job;
    trial->roles[SIDE_SOLVER].has_job = true;
}

Job trial_checker_job(Trial *trial, size_t job)
{
    trial->roles[SIDE_INTERACTOR].job = job;
    trial->roles[SIDE_INTERACTOR].has_job = true;
    if (trial->stage == TRIAL_UNCHECKED)
        trial->stage = TRIAL_CHECKING;
    return checker_job(trial->checker, trial->test, buffer_bytes(&trial->result.output),
                       trial->stack);
}

static void on_hearing_changed(void *context, CallState state)
{
    Trial *trial = context;
    if (trial->checker->is_interactive)
        note_state(trial, SIDE_INTERACTOR, state == CALL_WAITS ? SPEAKER_WAITING : SPEAKER_GONE);
    else
        trial->stage = TRIAL_OVER;
    if (trial->stage == TRIAL_OVER)
        trial->claim->on_change(trial->claim->context);
}

void trial_begin_hearing(Trial *trial, SeatClaim *claim)
{
    if (trial->stage == TRIAL_UNCHECKED)
        trial->stage = TRIAL_CHECKING;
    trial->claim = claim;
    trial->hearing = (Hearing){&trial->conversation.speakers[SIDE_INTERACTOR].said, &trial->ruling,
                               .on_change = on_hearing_changed, .context = trial};
    hearing_open(&trial->hearing, claim, trial->checker->native, trial->test,
                 buffer_bytes(&trial->result.output));
}

void trial_take_result(Role *role, Result *result)
{
    Trial *trial = role->trial;
    if (role->side == SIDE_SOLVER) {
        trial->result = *result;
        *result = (Result){0};
    } else {
        checker_rule(trial->checker, trial->test, result, &trial->ruling);
    }
    if (trial->checker->is_interactive)
        note_state(trial, role->side, SPEAKER_GONE);
    else if (role->side == SIDE_SOLVER && checker_exists(trial->checker) &&
             trial->result.outcome.status == STATUS_OK)
        trial->stage = TRIAL_UNCHECKED;
    else
        trial->stage = TRIAL_OVER;
}

void trial_close(Trial *trial)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        live_free(&trial->roles[side].live);
        trial->roles[side].has_job = false;
    }
    hearing_close(&trial->hearing);
    conversation_free(&trial->conversation);
    result_free(&trial->result);
    ruling_free(&trial->ruling);
    trial->stage = TRIAL_UNUSED;
}
