/* Keeps track of scopes and variables while a program with the library is compiled. */
#pragma once

#include "interp/jeru/jeru.h"

bool library_open(Machine *machine, Jeru *jeru);

/* No frame may be left. */
void library_close(Machine *machine, Jeru *jeru);

/* Opens a scope at the instruction that has just been made. */
bool scope_open(Machine *machine, Jeru *jeru, int kind);

/* Adds a variable to the scope that was just opened. Its name may be NULL. */
bool scope_declare(Machine *machine, Jeru *jeru, Name *name);

/* Closes scopes until this one is the innermost. */
void scopes_close_to(Jeru *jeru, uint32_t scope);

/* NO_VARIABLE if no local of that name can be seen. */
uint32_t find_local(const Jeru *jeru, Bytes name);

/* Makes the variable if it is new. */
bool find_global(Machine *machine, Jeru *jeru, Name *name, uint32_t *variable);

/* analyse.c: finds the blocks that escape and the scopes that must be saved, in all the code. Only
 * the top level's variables may be alive. */
void analyse(Jeru *jeru);
