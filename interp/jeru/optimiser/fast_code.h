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
    RESULT_REGISTER = WORK_REGISTERS - 2, /* stands for optimiser->result */
    MAX_REGISTERS = 4096,                 /* the numbers after these stand for variables */
    MAX_FAST_VARIABLES = UINT16_MAX - MAX_REGISTERS,
    UNKNOWN_TYPE = VALUE_NULL, /* of a result, until the next instruction has checked it */
    /* A run is charged for all that it takes from malloc, used or not, so the room starts small. */
    FIRST_EXITS = 512,
    MAX_EXITS = 8192,
    CODE_PER_EXIT = 2,
    MAX_FAST_CODE = CODE_PER_EXIT * MAX_EXITS,
    VERSION_BUCKETS = 256
};

typedef uint16_t Register;

/* What keeps a counted value alive. */
typedef enum {
    OWNED,   /* a reference of the slot's own */
    LENT,    /* the variable that is its home, or the program */
    FLEETING /* some container, so it must be owned before anything is freed */
} Hold;

/* A value on the stack whose type is known. */
typedef struct {
    uint8_t type, hold;
    Register home;
} Slot;

enum {
    MAYBE_TURN,
    HAS_TURN,
    NO_TURN
};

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
    bool is_checked;    /* what the next instruction will call has been checked */
    uint8_t turn;       /* at a TURN: whether the loop has been found to have another */
    Register last_integer, last_float;
    Slot slots[MAX_SLOTS];
    Position blocks[MAX_BLOCKS];
    Position frames[MAX_FRAMES];
} Shadow;

typedef struct Fast {
    const void *handler;
    struct Fast *target;            /* of a branch, or of a guard that fails */
    Payload *result, *left, *right; /* with three operands, `result` is the third */
    uint8_t opcode;
    uint8_t charge; /* steps paid when a branch is taken */
    uint16_t exit;  /* the state to leave in, if it must leave for good */
    union {
        uint32_t constant; /* a position, a type or a count */
        struct {
            unsigned word : 8, first_type : 4, second_type : 4, third_type : 4;
            unsigned owned : 3; /* a bit for each operand that is to be released */
            unsigned retains_first : 1, home : 4;
        } call;
        struct {
            unsigned value_type : 4, key_type : 4;
            unsigned place : 24; /* of the entry that is likely to have the key */
        } access;                /* to a dict */
    };
} Fast;

/* A state at which fast code ends for now. Once it is reached, translation goes on from there.
 * A version is the state at the head of code that several paths share. */
typedef struct {
    Fast stub; /* first, so that the stub's address is the exit's */
    Shadow shadow;
    Fast *from;            /* an exit: the instruction that leads here */
    Fast *code;            /* a version: its first instruction */
    uint32_t next_version; /* in its bucket */
    uint32_t refusals;     /* times that its step has been left to execute.c */
} Exit;

typedef struct Optimiser {
    const void *const *handlers;
    uint32_t code_size, exit_count, register_count, exit_room;
    uint64_t work; /* instructions translated, which may not outgrow the steps run */
    Value result;
    uint32_t versions[VERSION_BUCKETS];
    Payload registers[MAX_REGISTERS];
    Fast *code; /* after the exits, in the same block */
    Exit exits[];
} Optimiser;

static inline Payload *address_of(const Jeru *jeru, Register home)
{
    if (home >= MAX_REGISTERS)
        return &jeru_variable(jeru, home - MAX_REGISTERS)->value.as;
    return home == RESULT_REGISTER ? &jeru->optimiser->result.as
                                   : &jeru->optimiser->registers[home];
}

/* For the address of a variable, or of the result. */
static inline Value *value_around(Payload *payload)
{
    return (Value *)((char *)payload - offsetof(Value, as));
}

/* Whether the byte is a whole character, and its string has been made. */
static inline bool has_letter(const Jeru *jeru, char byte)
{
    return (unsigned char)byte < 0x80 && jeru->library->letters[(unsigned char)byte];
}

/* Runs fast code, and returns the state in which it left. With no code, sets the handlers. */
const Shadow *fast_dispatch(Machine *machine, Jeru *jeru, const Fast *next);

/* Translates on from an exit that was just reached, and returns where to go on, or NULL if the
 * next step is one for execute.c. Where that is usual, it asks to be back after the step. */
Fast *fast_translate(Machine *machine, Jeru *jeru, Exit *exit);

/* Whether there is space, and enough steps have been run, to translate some more. */
bool optimiser_may_translate(const Machine *machine, const Optimiser *optimiser);

bool optimiser_should_grow(const Optimiser *optimiser);
bool optimiser_should_start_afresh(const Machine *machine, const Optimiser *optimiser);
