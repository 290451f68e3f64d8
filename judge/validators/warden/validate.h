#pragma once

#include "judge/validators/warden/build.h"

/* Reads one case from the channel, runs the validator by its protocol, and sends the ruling. */
void validate_case(const Program *program, int channel);
