/* Piston's six limits, as ours. */
#pragma once

#include "codec/limits.h"

/* Piston takes false and "" for a field that is not set, as it does null. */
Field optional_member(const Field *object, const char *name);

bool decode_piston_limits(Decoder *decoder, Field root, const LimitPolicy *policy, Limits *limits);
