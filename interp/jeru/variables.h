/* Variables and scopes at run time. */
#pragma once

#include "interp/jeru/jeru.h"

/* Gives a global name a new meaning. */
void rebind(Machine *machine, Jeru *jeru, Name *name, int64_t binding);

/* The steps LOCAL, STORE, BIND, MARK and GATHER. */
bool step_on_variables(Machine *machine, Jeru *jeru, const JeruInstruction *instruction);

/* Takes over the value, and releases the one that the variable had. */
void variable_set(Machine *machine, Jeru *jeru, Variable *variable, Value value);

/* Makes room for scope_enter, which then cannot fail. */
bool scope_reserve(Machine *machine, Jeru *jeru, const Scope *scope);

/* Brings its variables to life, and takes over a value for each. */
void scope_enter(Jeru *jeru, const Scope *scope, const Value *values);
void scope_leave(Machine *machine, Jeru *jeru, const Scope *scope);

/* Leaves the scopes of the running block and its frame, and stands where the frame was made. */
void frame_leave(Machine *machine, Jeru *jeru);

/* After a run, however it ended: leaves all but the top level's own locals. */
void unwind(Machine *machine, Jeru *jeru);

/* loops.c: the step of a loop word, and TURN, TEST and AGAIN. They move jeru->position, unless
 * they set *block to one that is to be called, for whose frame they have made room. */
bool step_of_loop(Machine *machine, Jeru *jeru, const JeruInstruction *instruction,
                  Position *block);
