/* A YAML file of settings, held as JSON so that the request decoder's checks and messages serve
 * it too. Every scalar is a string. The setting_ functions follow the rules of decoder.h. */
#pragma once

#include "judge/packages/loader.h"

/* Calls `apply` with the file's mapping, unless the path is NULL or absent. When that returns
 * false, the refusal in loader->scratch is reported against the file. */
bool read_settings(Loader *loader, const char *path,
                   bool (*apply)(Loader *loader, Field root, void *target), void *target);

/* A mapping with no keys but the known ones, which end with NULL. */
bool setting_keys(Decoder *decoder, Field field, const char *const known[]);

/* The same, but an unknown key only earns a warning, unless it may be meant to change a verdict. */
bool setting_known_keys(Loader *loader, Field field, const char *const decisive[],
                        const char *const harmless[]);

bool setting_switch(Decoder *decoder, Field field, bool *value);
bool setting_number(Decoder *decoder, Field field, double *value);

/* A text, or a list of texts joined by spaces. */
bool setting_words(Decoder *decoder, Field field, Bytes *words);

/* One of the names, which end with NULL. */
bool setting_choice(Decoder *decoder, Field field, const char *const names[], size_t *index);

/* Takes the first word off the front. Empty when none is left. */
Bytes take_word(Bytes *words);
