/* A package's own validator, built and kept by a warden (docs/security.md). The functions block,
 * and may be called from any thread. */
#pragma once

#include "judge/suite.h"
#include "judge/validators/warden_wire.h"

/* False, with a line in `why` that refuses --run-validators, if this host cannot confine a
 * validator. */
bool native_can_be_confined(Buffer *why);

/* One that is already built from the same files, on the same terms, is shared, so that reloading
 * builds only what has changed. NULL, with a phrase in `why`. */
Native *native_build(const File *files, size_t file_count, const Terms *terms, Buffer *why);

/* Harmless for NULL. */
void native_release(Native *native);

/* Never blocks. A socket for one case, or -1 with errno set. */
int native_connect(const Native *native);
