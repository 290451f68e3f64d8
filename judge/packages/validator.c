#include "judge/packages/validator.h"
#include "judge/packages/constants.h"
#include "judge/packages/files.h"
#include "judge/packages/settings.h"

bool ask_for_validator(Loader *loader, const char *path, bool is_interactive)
{
    Validator *validator = &loader->problem->validator;
    Bytes kept = {0};
    validator->is_interactive |= is_interactive;
    if (!validator->asked_in && loader_keep(loader, bytes_of(path), &kept))
        validator->asked_in = kept.data;
    return validator->asked_in;
}

bool load_jeru_validator(Loader *loader)
{
    Validator *validator = &loader->problem->validator;
    bool has_checker = path_exists(loader, CHECKER),
         is_interactive = path_exists(loader, INTERACTOR);
    if (has_checker && is_interactive)
        return loader_fail(loader, CHECKER, "is beside " INTERACTOR "; a problem has one or other");
    const char *path = is_interactive ? INTERACTOR : CHECKER;
    return (!has_checker && !is_interactive) ||
           (ask_for_validator(loader, path, is_interactive) &&
            read_text(loader, path, is_interactive ? &validator->interactor : &validator->checker));
}

/* The older layout has a folder for each validator inside output_validators/. */
static bool read_sources(Loader *loader, const char *folder, const Listing *listing)
{
    Validator *validator = &loader->problem->validator;
    bool is_wrapped = listing->count == 1 && listing->entries[0].kind == NODE_FOLDER;
    File *files = NULL;
    bool good =
        read_tree(loader, path_join(folder, is_wrapped ? listing->entries[0].name : "", "").text,
                  &files, &validator->file_count);
    for (size_t i = 0; good && i < validator->file_count; i++)
        good = fill_in_constants(loader, "{{", "}}", &files[i].content);
    validator->files = files;
    return good;
}

bool load_own_validator(Loader *loader, bool names_default_validator)
{
    static const char *const folders[] = {"output_validator", "output_validators"};
    Validator *validator = &loader->problem->validator;
    if (validator->checker.data || validator->interactor.data)
        return true;
    /* A legacy package that has a validator and does not mention it most likely meant to. */
    size_t count = names_default_validator && !validator->asked_in ? 1 : 2;
    for (size_t i = 0; i < count; i++) {
        Listing listing;
        if (!list_folder(loader, folders[i], &listing))
            return false;
        if (listing.count)
            return ask_for_validator(loader, folders[i], false) &&
                   read_sources(loader, folders[i], &listing);
    }
    return true;
}

static bool apply_tolerance(Loader *loader, Field field, Bytes flag, Bytes value,
                            Comparison *comparison)
{
    bool is_both = bytes_are(flag, "float_tolerance");
    bool is_absolute = is_both || bytes_are(flag, "float_absolute_tolerance");
    bool is_relative = is_both || bytes_are(flag, "float_relative_tolerance");
    double tolerance;
    if (!is_absolute && !is_relative)
        return refuse_field(&loader->scratch, field,
                            "has \"%.*s\", which is not a flag of the default validator",
                            QUOTED(flag));
    if (!read_number(value, &tolerance) || tolerance < 0)
        return refuse_field(&loader->scratch, field, "needs a number, 0 or more, after %.*s",
                            QUOTED(flag));
    if (!loader->problem->is_legacy &&
        ((is_absolute && comparison->has_absolute) || (is_relative && comparison->has_relative)))
        return refuse_field(&loader->scratch, field, "sets a tolerance again with %.*s",
                            QUOTED(flag));
    comparison->has_absolute |= is_absolute;
    comparison->has_relative |= is_relative;
    comparison->absolute = is_absolute ? tolerance : comparison->absolute;
    comparison->relative = is_relative ? tolerance : comparison->relative;
    return true;
}

static bool apply_default_flags(Loader *loader, Field field, Bytes flags, Comparison *comparison)
{
    for (Bytes flag; (flag = take_word(&flags)).size;) {
        if (bytes_are(flag, "case_sensitive"))
            comparison->is_case_sensitive = true;
        else if (bytes_are(flag, "space_change_sensitive"))
            comparison->is_space_sensitive = true;
        else if (!apply_tolerance(loader, field, flag, take_word(&flags), comparison))
            return false;
    }
    return true;
}

/* An item of a list stays one word, whatever spaces it has. */
static bool add_words(Loader *loader, Field field, Bytes flags, Checking *checking)
{
    Decoder *memory = &loader->problem->memory;
    size_t item_count = json_array_size(field.value), count = checking->word_count;
    Bytes *words = decoder_allocate(memory, count + item_count + flags.size / 2 + 1, sizeof *words);
    bool good = words;
    for (size_t i = 0; good && i < count; i++)
        words[i] = checking->words[i];
    for (size_t i = 0; good && i < item_count; i++) {
        const json_t *item = json_array_get(field.value, i);
        good = decoder_keep(memory, (Bytes){json_string_value(item), json_string_length(item)},
                            &words[count++]);
    }
    for (Bytes word; good && !item_count && (word = take_word(&flags)).size;)
        good = decoder_keep(memory, word, &words[count++]);
    checking->words = words;
    checking->word_count = count;
    return good || refuse_for_memory(&loader->scratch.refusal);
}

bool apply_validator_flags(Loader *loader, Field field, Checking *checking)
{
    Bytes flags = {0};
    if (!field.value)
        return true;
    if (!setting_words(&loader->scratch, field, &flags))
        return false;
    return loader->problem->validator.asked_in
               ? add_words(loader, field, flags, checking)
               : apply_default_flags(loader, field, flags, &checking->comparison);
}
