/* A YAML file of settings, held as JSON so that the request decoder's checks and messages serve
 * it too. Every scalar is a string. The setting_ functions follow the rules of decoder.h. */
#pragma once

#include "judge/packages/loader.h"

/* Calls `apply` with the file's mapping, unless there is no such file. When that returns false,
 * the refusal in loader->scratch is reported against the file. */
bool read_settings(Loader *loader, const char *path,
                   bool (*apply)(Loader *loader, Field root, void *target), void *target);

/* A mapping with no keys but the known ones, which end with NULL. */
bool setting_keys(Decoder *decoder, Field field, const char *const known[]);

bool setting_number(Decoder *decoder, Field field, double *value);

/* A text, or a list of texts joined by spaces. */
bool setting_words(Decoder *decoder, Field field, Bytes *words);

/* One of the names, which end with NULL. */
bool setting_choice(Decoder *decoder, Field field, const char *const names[], size_t *index);

/* Takes the first word off the front. Empty when none is left. */
Bytes take_word(Bytes *words);

/* Applies the default validator's flags, which `field` is blamed for, to the comparison. */
bool apply_validator_flags(Loader *loader, Field field, Bytes flags, Comparison *comparison);
