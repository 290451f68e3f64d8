#pragma once

#include "base/buffer.h"

/* One cell of a CSV file, quoted if need be. What a spreadsheet would take for a formula
 * gets an apostrophe before it. */
void csv_add_text(Buffer *into, Bytes text);
