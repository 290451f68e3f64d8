/* The data that the optimiser's files share. */
#pragma once

#include "interp/jeru/optimiser/optimiser.h"

enum {
    MAX_SLOTS = 8,
    MAX_BLOCKS = 8,
    MAX_FRAMES = 12,
    /* Steps are paid at joins. Fast code runs only while this many more could be paid, so it
     * never meets the step limit. */
    MAX_UNPAID = 120,

    WORK_REGISTERS = 16, /* the registers after these hold constants */
    NO_REGISTER = WORK_REGISTERS - 1,
    MAX_REGISTERS = 4096,
    /* A run is charged for all that it takes from malloc, used or not, so the room starts small. */
    FIRST_EXITS = 256,
    MAX_EXITS = 8192,
    CODE_PER_EXIT = 2,
    MAX_FAST_CODE = CODE_PER_EXIT * MAX_EXITS,
    VERSION_BUCKETS = 256
};

typedef uint16_t Register;

/* A value on the stack whose type is known. A slot of a counted type owns one reference. */
typedef struct {
    uint16_t type;
    Register home;
} Slot;

/* A point in the program, and the tops of its three stacks, which fast code keeps out of memory:
 * values are in registers, and blocks and frames are constants of the code itself. */
typedef struct {
    Position position;
    uint8_t slot_count, block_count, frame_count;
    uint8_t unpaid;
    uint8_t forks;      /* since the last join */
    uint8_t join_slots; /* when not 0, a join comes first and keeps this many slots */
    uint8_t retries;    /* guesses at this point that proved wrong */
    bool generic;       /* the specialised form of the next instruction gave up */
    Register last_integer, last_float;
    Slot slots[MAX_SLOTS];
    Position blocks[MAX_BLOCKS];
    Position frames[MAX_FRAMES];
} Shadow;

typedef struct Fast {
    const void *handler;
    struct Fast *target; /* of a branch, or of a guard that fails */
    Register result, left, right;
    uint8_t opcode;
    uint8_t charge;    /* steps paid when a branch is taken */
    uint32_t constant; /* a position, a type or a count */
    uint32_t exit;     /* the state to leave in, if it must leave for good */
} Fast;

/* A state at which fast code ends for now. Once it is reached, translation goes on from there.
 * A version is the state at the head of code that several paths share. */
typedef struct {
    Fast stub; /* first, so that the stub's address is the exit's */
    Shadow shadow;
    Fast *from;            /* an exit: the instruction that leads here */
    Fast *code;            /* a version: its first instruction */
    uint32_t next_version; /* in its bucket */
} Exit;

typedef struct Optimiser {
    const void *const *handlers;
    uint32_t code_size, exit_count, register_count, exit_room;
    uint64_t work;  /* instructions translated, which may not outgrow the steps run */
    Shadow failure; /* the state before a step that failed */
    uint32_t versions[VERSION_BUCKETS];
    Payload registers[MAX_REGISTERS];
    Fast *code; /* after the exits, in the same block */
    Exit exits[];
} Optimiser;

/* Runs fast code, and returns the state in which it left. With no code, sets the handlers. */
const Shadow *fast_dispatch(Machine *machine, Jeru *jeru, const Fast *next);

/* Translates on from an exit that was just reached, and returns where to go on, or NULL if the
 * next step is one for execute.c. */
Fast *fast_translate(Machine *machine, Jeru *jeru, Exit *exit);

/* Whether there is space, and enough steps have been run, to translate some more. */
bool optimiser_may_translate(const Machine *machine, const Optimiser *optimiser);

bool optimiser_should_grow(const Optimiser *optimiser);
bool optimiser_should_start_afresh(const Machine *machine, const Optimiser *optimiser);
