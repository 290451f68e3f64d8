/* Jeru's fast path. Hot bytecode is translated, as it is reached, into instructions on typed
 * registers; docs/performance.md tells how. It is data for an interpreter, never machine code.
 *
 * Nothing that a program can see depends on it, memory_bytes included: its own memory is fixed in
 * size and not counted, and it leaves all growth of the stacks to execute.c. */
#pragma once

#include "interp/jeru/jeru.h"

/* An instruction with a suffix takes that operand from the last result of its type, which is still
 * in a processor register, so that a chain of arithmetic does not wait on memory. */
#define EACH_FAST_OPCODE(X)                                                \
    X(ADD) /* those up to FLOAT_EQUAL could write their result anywhere */ \
    X(ADD_LEFT)                                                            \
    X(SUBTRACT)                                                            \
    X(SUBTRACT_LEFT)                                                       \
    X(SUBTRACT_RIGHT)                                                      \
    X(MULTIPLY)                                                            \
    X(MULTIPLY_LEFT)                                                       \
    X(FLOOR_DIVIDE)                                                        \
    X(FLOOR_SHIFT)                                                         \
    X(DIVIDE)                                                              \
    X(REMAINDER)                                                           \
    X(DIVIDE_BY_CONSTANT)                                                  \
    X(REMAINDER_BY_CONSTANT)                                               \
    X(MINIMUM)                                                             \
    X(MAXIMUM)                                                             \
    X(ABSOLUTE)                                                            \
    X(BIT_AND)                                                             \
    X(BIT_OR)                                                              \
    X(BIT_XOR)                                                             \
    X(SHIFT_UP)                                                            \
    X(SHIFT_DOWN)                                                          \
    X(FLOAT_ADD)                                                           \
    X(FLOAT_ADD_LEFT)                                                      \
    X(FLOAT_SUBTRACT)                                                      \
    X(FLOAT_SUBTRACT_LEFT)                                                 \
    X(FLOAT_SUBTRACT_RIGHT)                                                \
    X(FLOAT_MULTIPLY)                                                      \
    X(FLOAT_MULTIPLY_LEFT)                                                 \
    X(FLOAT_DIVIDE)                                                        \
    X(FLOAT_DIVIDE_LEFT)                                                   \
    X(FLOAT_DIVIDE_RIGHT)                                                  \
    X(FLOAT_MINIMUM)                                                       \
    X(FLOAT_MAXIMUM)                                                       \
    X(FLOAT_ABSOLUTE)                                                      \
    X(SQUARE_ROOT)                                                         \
    X(TO_FLOAT)                                                            \
    X(FLOOR)                                                               \
    X(CEIL)                                                                \
    X(TRUNCATE)                                                            \
    X(ROUND)                                                               \
    X(LENGTH)                                                              \
    X(GET)                                                                 \
    X(LAST)                                                                \
    X(PULL)                                                                \
    X(LOOK_UP)                                                             \
    X(HAS_KEY)                                                             \
    X(GET_LETTER)                                                          \
    X(CODE)                                                                \
    X(NEXT_ITEM)                                                           \
    X(NEXT_LETTER)                                                         \
    X(STRING_EQUAL)                                                        \
    X(STRING_ORDER)                                                        \
    X(DEPTH)                                                               \
    X(LOAD)                                                                \
    X(UNBOX)                                                               \
    X(MOVE)                                                                \
    X(UNEQUAL)                                                             \
    X(LESS) /* tests */                                                    \
    X(AT_MOST)                                                             \
    X(EQUAL)                                                               \
    X(BOTH)                                                                \
    X(EITHER)                                                              \
    X(FLOAT_LESS)                                                          \
    X(FLOAT_AT_MOST)                                                       \
    X(FLOAT_EQUAL)                                                         \
    X(IF_LESS) /* branches: each test, and then its opposite */            \
    X(UNLESS_LESS)                                                         \
    X(IF_AT_MOST)                                                          \
    X(UNLESS_AT_MOST)                                                      \
    X(IF_EQUAL)                                                            \
    X(UNLESS_EQUAL)                                                        \
    X(IF_BOTH)                                                             \
    X(UNLESS_BOTH)                                                         \
    X(IF_EITHER)                                                           \
    X(UNLESS_EITHER)                                                       \
    X(IF_FLOAT_LESS)                                                       \
    X(UNLESS_FLOAT_LESS)                                                   \
    X(IF_FLOAT_AT_MOST)                                                    \
    X(UNLESS_FLOAT_AT_MOST)                                                \
    X(IF_FLOAT_EQUAL)                                                      \
    X(UNLESS_FLOAT_EQUAL)                                                  \
    X(JUMP) /* it and the next three are branches with no opposite */      \
    X(COUNT)                                                               \
    X(STRIDE)                                                              \
    X(IF_ITEM)                                                             \
    X(RETAIN)                                                              \
    X(RELEASE)                                                             \
    X(RELEASE_ANY)                                                         \
    X(SET)                                                                 \
    X(REPLACE)                                                             \
    X(SAVE)                                                                \
    X(SAVE_LAST)                                                           \
    X(RESTORE)                                                             \
    X(PUT)                                                                 \
    X(PUSH)                                                                \
    X(LOOK_UP_OR)                                                          \
    X(PUT_KEY)                                                             \
    X(CHECK_NESTING)                                                       \
    X(NEW_RESULTS)                                                         \
    X(MAKE_ROOM)                                                           \
    X(BIND)                                                                \
    X(PICK)                                                                \
    X(GATHER)                                                              \
    X(STRING_APPEND)                                                       \
    X(STRING_REPEAT)                                                       \
    X(APPLY)                                                               \
    X(STORE)                                                               \
    X(LOAD_BLOCK)                                                          \
    X(STORE_BLOCKS)                                                        \
    X(LOAD_FRAME)                                                          \
    X(LOAD_OUTER_FRAME)                                                    \
    X(STORE_FRAMES)                                                        \
    X(CHECK_BLOCK)                                                         \
    X(SET_WORD)                                                            \
    X(EXIT)

#define FAST_ENUM(name) FAST_##name,
typedef enum {
    EACH_FAST_OPCODE(FAST_ENUM) FAST_OPCODE_COUNT
} FastOpcode;
#undef FAST_ENUM

enum {
    HOT = 100 /* times a block begins, or fast code leaves at one step, before that is optimised */
};

/* Runs from jeru->position for as long as fast code can. On return the machine is as if each step
 * had been run singly; false if one of them ended the run. It leaves jeru->is_hot set if it wants
 * to be back after the next step. */
bool optimiser_run(Machine *machine, Jeru *jeru);

/* Drops all fast code, because a meaning or a type that it took for granted is changing. */
void optimiser_forget(Jeru *jeru);
void optimiser_free(Jeru *jeru);
