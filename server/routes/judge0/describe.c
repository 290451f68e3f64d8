/* The routes that describe the service, and need no store. */
#include "base/integer_text.h"
#include "base/json_text.h"
#include "server/routes/judge0/files.h"
#include "server/routes/judge0/service.h"
#include "server/routes/judge0/vocabulary.h"

#include <inttypes.h>
#include <sys/sysinfo.h>
#include <sys/utsname.h>

/* The release of Judge0 whose API this is. */
#define API_VERSION "1.13.1"
#define TEXT_TYPE "text/plain; charset=utf-8"

void handle_all_languages(Exchange *exchange, void *state)
{
    (void)state;
    Buffer body = {0};
    for (size_t i = 0; i < LANGUAGE_COUNT; i++) {
        buffer_add_text(&body, i ? ",{" : "[{");
        add_language_members(&body, languages[i]);
        buffer_add_text(&body, ",\"is_archived\":false}");
    }
    buffer_add_text(&body, "]\n");
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

void handle_language(Exchange *exchange, void *state)
{
    (void)state;
    int64_t id;
    const Language *language =
        integer_from_text(exchange_segment(exchange, "id"), &id) ? language_with_id(id) : NULL;
    if (!language) {
        Refusal refusal;
        refuse(&refusal, 404, "Not Found");
        exchange_refuse(exchange, &refusal);
        return;
    }
    Buffer body = {0};
    buffer_add_byte(&body, '{');
    add_language_members(&body, language);
    buffer_format(&body,
                  ",\"is_archived\":false,\"source_file\":\"script.%s\",\"compile_cmd\":null,"
                  "\"run_cmd\":\"jeru script.%s\"}\n",
                  language->extension, language->extension);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

void handle_statuses(Exchange *exchange, void *state)
{
    (void)state;
    Buffer body = {0};
    for (SubmissionStatus id = SUBMISSION_IN_QUEUE; id <= LAST_SUBMISSION_STATUS; id++)
        buffer_format(&body, "%c{\"id\":%d,\"description\":\"%s\"}", body.size ? ',' : '[', id,
                      status_description(id));
    buffer_add_text(&body, "]\n");
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

void handle_config_info(Exchange *exchange, void *state)
{
    static const char fixed[] =
        "{\"maintenance_mode\":false,\"enable_wait_result\":true,"
        "\"enable_compiler_options\":false,\"allowed_languages_for_compile_options\":[],"
        "\"enable_command_line_arguments\":false,\"enable_additional_files\":true,"
        "\"enable_batched_submissions\":true,"
        "\"submission_cache_duration\":0.0,\"use_docs_as_homepage\":false,"
        "\"allow_enable_network\":false,\"enable_network\":false,"
        "\"enable_per_process_and_thread_time_limit\":false,"
        "\"allow_enable_per_process_and_thread_time_limit\":true,"
        "\"enable_per_process_and_thread_memory_limit\":false,"
        "\"allow_enable_per_process_and_thread_memory_limit\":true,"
        "\"redirect_stderr_to_stdout\":false";
    const Service *service = state;
    const Settings *settings = &service->server->runtime.settings;
    Buffer body = {0};
    buffer_add_text(&body, fixed);
    for (DialName name = 0; name < DIAL_COUNT; name++) {
        Dial dial = dial_named(name, &settings->limits);
        char initial[DECIMAL_SIZE], most[DECIMAL_SIZE];
        buffer_format(&body, ",\"%s\":%s,\"max_%s\":%s", dial.name,
                      dial_text(&dial, dial.initial, initial), dial.name,
                      dial_text(&dial, dial.most, most));
    }
    buffer_format(
        &body,
        ",\"enable_submission_delete\":%s,\"enable_callbacks\":%s,"
        "\"callbacks_max_tries\":%d,\"callbacks_timeout\":%d.0,"
        "\"max_extract_size\":%d,\"max_submission_batch_size\":%d,\"max_queue_size\":%" PRIu64
        "}\n",
        service->server->access.admin_tokens.count ? "true" : "false",
        service->sender ? "true" : "false", MAX_CALLBACK_TRIES, CALLBACK_TIMEOUT_SECONDS,
        MAX_UNPACKED_BYTES / KILOBYTE, MAX_BATCH_SIZE, settings->max_queue);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

void handle_system_info(Exchange *exchange, void *state)
{
    (void)state;
    struct utsname system = {0};
    struct sysinfo memory = {0};
    uname(&system);
    sysinfo(&memory);
    double gibibytes = (double)memory.mem_unit / (1 << 30);
    Buffer body = {0};
    buffer_add_text(&body, "{\"Architecture\":");
    json_add_string(&body, bytes_of(system.machine));
    buffer_format(&body,
                  ",\"Byte Order\":\"%s Endian\",\"CPU(s)\":\"%d\",\"Mem\":\"%.1fGi\","
                  "\"Swap\":\"%.1fGi\"}\n",
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "Little" : "Big", get_nprocs(),
                  (double)memory.totalram * gibibytes, (double)memory.totalswap * gibibytes);
    exchange_respond(exchange, 200, JSON_TYPE, &body);
}

static void respond_with(Exchange *exchange, const char *type, const char *text)
{
    exchange_respond_constant(exchange, 200, type, bytes_of(text));
}

void handle_about(Exchange *exchange, void *state)
{
    (void)state;
    respond_with(exchange, JSON_TYPE,
                 "{\"version\":\"" API_VERSION "\",\"homepage\":\"/\",\"source_code\":\"\","
                 "\"maintainer\":\"The Jeru project (jerud " JERU_VERSION ")\"}\n");
}

void handle_version(Exchange *exchange, void *state)
{
    (void)state;
    respond_with(exchange, TEXT_TYPE, API_VERSION);
}

void handle_license(Exchange *exchange, void *state)
{
    (void)state;
    respond_with(exchange, TEXT_TYPE,
                 "This is jerud " JERU_VERSION ". It speaks Judge0's API and holds none of its "
                 "code, so Judge0's licence does not apply.\n");
}

void handle_isolate(Exchange *exchange, void *state)
{
    (void)state;
    respond_with(exchange, TEXT_TYPE,
                 "jerud " JERU_VERSION " does not use isolate: each program runs in a fresh "
                 "process under a seccomp filter.\n");
}

/* The route's guard has done the work. */
void handle_authenticate(Exchange *exchange, void *state)
{
    (void)state;
    respond_with(exchange, NULL, "");
}
