#include "judge/validators/conversation.h"
#include "judge/trim.h"

static void close_round(Conversation *conversation)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        Speaker *speaker = &conversation->speakers[side];
        Buffer spare = speaker->passed_on;
        speaker->passed_on = speaker->said;
        speaker->said = spare;
        speaker->said.size = 0;
        Bytes text = buffer_bytes(&speaker->passed_on);
        if (side == SIDE_SOLVER)
            buffer_add(&conversation->solver_output, text);
        if (!conversation->is_dialogue_cut)
            conversation->is_dialogue_cut =
                !remarks_add(&conversation->dialogue, (Remark){side, text});
    }
}

static Cue cue_for(const Conversation *conversation, Side side, const Ruling *ruling)
{
    const Speaker *other = &conversation->speakers[!side];
    bool is_alone = other->state == SPEAKER_GONE;
    if (conversation->speakers[side].state == SPEAKER_GONE)
        return (Cue){.kind = CUE_NONE};
    /* Many a program would spin to its step limit at the end of input, and to no purpose. */
    if (is_alone && side == SIDE_SOLVER && ruling->kind != RULING_ACCEPTED)
        return (Cue){.kind = CUE_STOP};
    if (other->passed_on.size)
        return (Cue){CUE_INPUT, buffer_bytes(&other->passed_on)};
    return (Cue){.kind = is_alone ? CUE_END_OF_INPUT : CUE_NONE};
}

bool conversation_next_round(Conversation *conversation, const Ruling *ruling,
                             Cue cues[static SIDE_COUNT])
{
    Speaker *speakers = conversation->speakers;
    if (speakers[SIDE_INTERACTOR].state == SPEAKER_BUSY ||
        speakers[SIDE_SOLVER].state == SPEAKER_BUSY || conversation_is_over(conversation))
        return false;
    close_round(conversation);
    for (Side side = 0; side < SIDE_COUNT; side++)
        cues[side] = cue_for(conversation, side, ruling);
    conversation->is_stuck = !cues[SIDE_INTERACTOR].kind && !cues[SIDE_SOLVER].kind;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        if (conversation->is_stuck)
            cues[side].kind = CUE_STOP;
        if (cues[side].kind) {
            speakers[side].state = SPEAKER_BUSY;
            speakers[side].last_cue = cues[side].kind;
        }
    }
    return true;
}

static void overrule(Ruling *ruling, RulingKind kind, const char *message)
{
    buffer_free(&ruling->message);
    buffer_add_text(&ruling->message, message);
    ruling->kind = kind;
}

static bool has_lost_words(const Conversation *conversation)
{
    bool has_lost = conversation->solver_output.failed;
    for (Side side = 0; side < SIDE_COUNT; side++)
        has_lost |= conversation->speakers[side].said.failed ||
                    conversation->speakers[side].passed_on.failed;
    return has_lost;
}

void conversation_conclude(Conversation *conversation, Result *solver, Ruling *ruling)
{
    close_round(conversation);
    if (has_lost_words(conversation))
        result_fail(solver, STATUS_INTERNAL_ERROR, "no memory for the dialogue");
    buffer_free(&solver->output);
    solver->output = conversation->solver_output;
    ruling->dialogue = conversation->dialogue;
    ruling->is_dialogue_cut = conversation->is_dialogue_cut;
    conversation->solver_output = conversation->dialogue = (Buffer){0};

    /* An interactor that ran out of input was only answering to the solver's failure. */
    bool is_left_alone = conversation->speakers[SIDE_INTERACTOR].last_cue == CUE_END_OF_INPUT;
    bool has_failed = solver->outcome.status != STATUS_OK;
    if (result_is_mishap(solver) ||
        (has_failed && (is_left_alone || ruling->kind == RULING_ACCEPTED)))
        overrule(ruling, RULING_NONE, "");
    else if (conversation->is_stuck)
        overrule(ruling, RULING_REJECTED,
                 "the program and the interactor are both waiting for input; "
                 "end what you print with a line break");
}

void conversation_free(Conversation *conversation)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        buffer_free(&conversation->speakers[side].said);
        buffer_free(&conversation->speakers[side].passed_on);
    }
    buffer_free(&conversation->solver_output);
    buffer_free(&conversation->dialogue);
    *conversation = (Conversation){0};
}
