/* Carries words between an interactor and a solver, whoever runs them.
 *
 * It goes in rounds: nothing is passed on until each side waits for input or has ended. So the
 * dialogue, the steps and the verdict do not depend on which of them is quicker. */
#pragma once

#include "judge/validators/remarks.h"
#include "judge/validators/ruling.h"
#include "sandbox/result.h"

typedef enum {
    SPEAKER_BUSY,
    SPEAKER_WAITING,
    SPEAKER_GONE
} SpeakerState;

typedef enum {
    CUE_NONE,
    CUE_INPUT,
    CUE_END_OF_INPUT,
    CUE_STOP
} CueKind;

/* What is to be done to one side. */
typedef struct {
    CueKind kind;
    Bytes input;
} Cue;

typedef struct {
    SpeakerState state; /* the caller sets it to waiting and to gone */
    Buffer said;        /* in this round; the caller adds to it */
    Buffer passed_on;   /* in the last */
    CueKind last_cue;
} Speaker;

/* Starts zeroed. */
typedef struct {
    Speaker speakers[SIDE_COUNT];
    Buffer solver_output, dialogue;
    bool is_dialogue_cut, is_stuck;
} Conversation;

/* False while a side is busy, and once both are gone. The ruling is the interactor's, and is
 * looked at only if it has gone. The cues last until the next round. */
bool conversation_next_round(Conversation *conversation, const Ruling *ruling,
                             Cue cues[static SIDE_COUNT]);

static inline bool conversation_is_over(const Conversation *conversation)
{
    return conversation->speakers[SIDE_INTERACTOR].state == SPEAKER_GONE &&
           conversation->speakers[SIDE_SOLVER].state == SPEAKER_GONE;
}

/* Once it is over: gives the solver's result its output, and the ruling its dialogue, and decides
 * which of the two endings counts. */
void conversation_conclude(Conversation *conversation, Result *solver, Ruling *ruling);

/* Leaves it zeroed. */
void conversation_free(Conversation *conversation);
