#pragma once

#include "server/routes/class/standings.h"

/* A row for each student, as spreadsheets read it: UTF-8 with its mark, and CRLF. */
void standings_add_csv(Buffer *into, const Standings *standings);
