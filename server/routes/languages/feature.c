/* GET /languages, which Judge0's clients ask for too, and spell in their ways. */
#include "server/feature.h"
#include "base/json_text.h"
#include "interp/catalog.h"

static void handle_languages(Exchange *exchange, void *state)
{
    (void)state;
    Buffer body = {0};
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        const Language *language = languages[i];
        buffer_format(&body,
                      "%c{\"id\":%zu,\"name\":\"%s (%s)\",\"language\":\"%s\",\"title\":\"%s\","
                      "\"version\":\"%s\",\"extension\":\"%s\",\"example\":",
                      i ? ',' : '[', FIRST_LANGUAGE_ID + i, language->title, language->version,
                      language->key, language->title, language->version, language->extension);
        json_add_string(&body, bytes_of(language->example));
        buffer_add_byte(&body, '}');
    }
    buffer_add_text(&body, "]\n");
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static const Route routes[] = {
    {"GET", "/languages", 0, handle_languages},
    {0},
};

const Feature languages_feature = {
    .routes = routes,
    .dialect = {.allows_trailing_slash = true,
                .allows_doubled_slashes = true,
                .allows_json_suffix = true},
};
