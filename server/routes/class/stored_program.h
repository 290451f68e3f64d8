#pragma once

#include "interp/job.h"
#include "server/store/class/attempts.h"

/* The language, source and files of an attempt that was loaded with its program, as copies that the
 * decoder keeps. False with its refusal set. */
bool decode_stored_program(Decoder *decoder, const LoadedAttempt *attempt, Job *program);
