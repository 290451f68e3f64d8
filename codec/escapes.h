/* Text in the place of a name, in a URL or in an archive. */
#pragma once

#include "base/buffer.h"

/* All but letters, digits and -._~ becomes %XX. */
void add_url_part(Buffer *into, Bytes text);

/* What some system forbids in a file's name becomes %XX, as does a % itself. */
void add_file_name(Buffer *into, Bytes text);
