/* Turns a validator's files into a command. */
#pragma once

#include "judge/validators/warden/files.h"
#include "judge/validators/warden/words.h"
#include "judge/validators/warden_wire.h"

typedef struct {
    FilePath home;   /* holds the next, and a folder for each case in progress */
    FilePath folder; /* of its files */
    Words names;     /* of those, each beginning with "./" */
    Terms terms;
    Words command;
} Program;

/* Sets the command. It gives up if the channel closes. False, with a phrase in `why`. */
bool program_build(Program *program, int channel, Buffer *why);
