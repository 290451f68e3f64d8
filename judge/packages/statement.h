/* Finds a problem's statements, and the pictures that they show. None of this can change a verdict,
 * so it only ever warns. */
#pragma once

#include "judge/packages/loader.h"

/* Each adds to the statement in the language, unless that has such a part already. The pictures of
 * a text are looked for under `folder`. */
void add_statement_text(Loader *loader, Bytes language, const char *format, Bytes text,
                        const char *folder);
void add_statement_pdf(Loader *loader, Bytes language, const char *path);

/* Adds those in the ICPC format's places, then gives the problem its statements and its title. */
void load_statements(Loader *loader);
