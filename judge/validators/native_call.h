/* One case before a package's own validator. Nothing here blocks: the caller waits until the socket
 * can be read, or written while it is sending, and then advances. */
#pragma once

#include "judge/validators/ruling.h"
#include "judge/validators/warden_wire.h"

typedef enum {
    CALL_BUSY,
    CALL_WAITS, /* an interactor has read all that it was fed */
    CALL_ENDED  /* the ruling is set */
} CallState;

enum {
    CALL_TEXTS = 3,
    CALL_PARTS = 1 + 2 * CALL_TEXTS
};

/* It must stay where it is while it is open. */
typedef struct {
    bool is_open;
    int socket;
    Buffer outgoing, incoming;
    Label labels[CALL_TEXTS];
    Bytes unsent[CALL_PARTS];
} NativeCall;

/* The case and the output, which is empty for an interactor, are sent from where they are. On
 * false, the ruling has failed. */
bool call_open(NativeCall *call, const Native *native, const Case *test, Bytes output,
               Ruling *ruling);

/* For an interactor that waits. The input must last until it waits again. */
void call_feed(NativeCall *call, Bytes input);
void call_end_input(NativeCall *call);

bool call_is_sending(const NativeCall *call);

/* Adds what an interactor has printed to `said`. */
CallState call_advance(NativeCall *call, Buffer *said, Ruling *ruling);

/* Kills the validator if it still runs. Harmless for a call that is zeroed or closed. */
void call_close(NativeCall *call);
