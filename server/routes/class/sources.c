/* GET /sources. */
#include "codec/escapes.h"
#include "codec/user_name.h"
#include "interp/catalog.h"
#include "server/routes/class/standings.h"
#include "server/routes/class/stored_program.h"
#include "server/routes/class/zip_writer.h"

#include <inttypes.h>

enum {
    /* What a file is taken to weigh beside its content, while the archive is being made. */
    ENTRY_OVERHEAD = 1024
};

typedef struct {
    Inquiry *inquiry;
    Database *database;
    Standings standings;
    ZipWriter writer;
    uint64_t bytes;
    bool has_failed; /* the database */
} Export;

/* Names that differ only in letter case would share a folder on most disks. */
static void add_folder(Buffer *into, const Standings *standings, const Standing *row)
{
    add_file_name(into, row->name);
    if (row > standings->rows && name_compare_folded(row[-1].name, row->name) == 0)
        buffer_format(into, " %%%" PRId64, row->user_id);
    buffer_add_byte(into, '/');
}

static void add_entry(Export *export, Buffer *path, Bytes content, const Summary *attempt)
{
    buffer_add_byte(path, '\0');
    export->bytes += content.size + ENTRY_OVERHEAD;
    if (path->failed)
        buffer_add_text(&export->writer.why, "out of memory");
    zip_writer_add(&export->writer, path->data, content, attempt->created_at / 1000);
}

static void add_program(Export *export, const Standing *row, const Summary *attempt,
                        const Job *program)
{
    Buffer path = {0};
    add_folder(&path, &export->standings, row);
    add_file_name(&path, attempt->problem);
    if (export->inquiry->wants_all)
        buffer_format(&path, "-%" PRId64, attempt->id);
    size_t stem = path.size;
    buffer_format(&path, ".%s", program->language->extension);
    add_entry(export, &path, program->source, attempt);
    for (size_t i = 0; i < program->file_count; i++) {
        path.size = stem;
        buffer_add_text(&path, ".files/");
        add_file_name(&path, program->files[i].name);
        buffer_add_text(&path, program->files[i].name.size ? "" : "%");
        add_entry(export, &path, program->files[i].content, attempt);
    }
    buffer_free(&path);
}

/* False when there is no use in going on. */
static bool add_attempt(Export *export, const Standing *row, int64_t id)
{
    Refusal *refusal = &export->inquiry->decoder.refusal;
    LoadedAttempt attempt = {0};
    Decoder decoder = {0};
    Job program;
    export->has_failed = !attempt_load(export->database, id, WITH_PROGRAM, &attempt);
    if (attempt.summary.id && decode_stored_program(&decoder, &attempt, &program))
        add_program(export, row, &attempt.summary, &program);
    else if (attempt.summary.id)
        *refusal = decoder.refusal;
    decoder_free(&decoder);
    rows_free(&attempt.rows);
    if (export->bytes > export->inquiry->class->server->runtime.settings.max_queue_bytes)
        refuse(refusal, 400,
               "the sources are more than one answer may hold (--max-queue-bytes); ask for one "
               "?problem= or one ?user= at a time");
    return !export->has_failed && !refusal->status && !export->writer.why.size;
}

static bool add_any(void *context, const Summary *outline)
{
    Export *export = context;
    const Standing *row = standings_find(&export->standings, outline->user_id);
    return !row || add_attempt(export, row, outline->id);
}

static void add_those_that_count(Export *export)
{
    const Standings *standings = &export->standings;
    for (const Standing *row = standings->rows; row < standings->rows + standings->count; row++)
        for (size_t i = 0; row->bests && i < standings->problem_count; i++)
            if (row->bests[i].attempt && !add_attempt(export, row, row->bests[i].attempt))
                return;
}

static bool write_archive(Inquiry *inquiry, Database *database)
{
    Export export = {inquiry, .database = database};
    bool good = standings_read(&export.standings, inquiry, true, database);
    if (good && inquiry->wants_all)
        good = attempts_visit(inquiry, database, add_any, &export);
    else if (good)
        add_those_that_count(&export);
    good = good && !export.has_failed;
    if (!good || inquiry->decoder.refusal.status)
        buffer_add_text(&export.writer.why, "it is not wanted");
    zip_writer_finish(&export.writer, &inquiry->body);
    if (export.writer.why.size && !inquiry->decoder.refusal.status)
        refuse(&inquiry->decoder.refusal, 503, "the archive cannot be made: %.*s",
               (int)export.writer.why.size, export.writer.why.data);
    buffer_free(&export.writer.why);
    standings_free(&export.standings);
    return good;
}

static void ask_for_archive(Inquiry *inquiry)
{
    static const Query query = {QUERY_REPORTS, .perform = write_archive};
    inquiry->type = "application/zip";
    inquiry_ask(inquiry, &query);
}

void handle_sources(Exchange *exchange, void *state)
{
    Inquiry *inquiry =
        inquiry_open(exchange, state, true, (const char *[]){"user", "problem", "all", NULL});
    if (inquiry)
        inquiry_begin(inquiry,
                      inquiry_read_filter(inquiry) &&
                          decode_query_switch(&inquiry->decoder, exchange_request(exchange), "all",
                                              &inquiry->wants_all),
                      ask_for_archive);
}
