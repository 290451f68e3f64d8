/* Files under a folder, by names that a program chose. No name leads out of the folder. Each
 * function returns NULL, or why it failed. */
#pragma once

#include "base/buffer.h"

/* The reason when there is simply no such file. */
extern const char no_such_file[];

/* Reads a regular file. Symbolic links may lead anywhere inside. `hides_answers` refuses files
 * whose real names are such as answers or archives have. */
const char *folder_read(const char *folder, Bytes name, bool hides_answers, Buffer *into);

/* Creates or replaces a file, whole or not at all, with the folders on its way. No symbolic link is
 * followed. */
const char *folder_write(const char *folder, Bytes name, Bytes content);
