#include "server/store/driver.h"

#include <stdarg.h>
#include <stdio.h>

void rows_free(Rows *rows)
{
    buffer_free(&rows->cells);
    decoder_free(&rows->texts);
    rows->count = 0;
}

bool rows_add(Database *database, Rows *rows, Cell cell)
{
    bool is_kept = !cell.bytes.data || decoder_keep(&rows->texts, cell.bytes, &cell.bytes);
    buffer_add(&rows->cells, (Bytes){(const char *)&cell, sizeof cell});
    return (is_kept && !rows->cells.failed) || database_fail(database, FAULT_LOST, "out of memory");
}

bool database_fail(Database *database, Fault fault, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(database->failure, sizeof database->failure, format, arguments);
    va_end(arguments);
    database->failure[strcspn(database->failure, "\n")] = '\0';
    database->detail[0] = '\0';
    database->fault = fault;
    return false;
}

bool database_detail(Database *database, const char *detail)
{
    size_t size = strnlen(detail, sizeof database->detail - 1);
    while (size && detail[size - 1] == '\n')
        size--;
    memcpy(database->detail, detail, size);
    database->detail[size] = '\0';
    return false;
}

void database_disconnect(Database *database)
{
    if (database->connection)
        database->driver->disconnect(database);
    database->connection = NULL;
}

static void add_in_dialect(Buffer *into, const Driver *driver, const char *sql)
{
    static const char *const names[TERM_COUNT] = {"{now}",         "{skip_locked}", "{blob}",
                                                  "{serial_key}",  "{lasting_key}", "{begin}",
                                                  "{lock_schema}", "{has_schema}",  "{size}"};
    for (const char *brace; (brace = strchr(sql, '{'));) {
        Term term = 0;
        while (term < TERM_COUNT && strncmp(brace, names[term], strlen(names[term])) != 0)
            term++;
        if (term == TERM_COUNT)
            break;
        buffer_add(into, (Bytes){sql, (size_t)(brace - sql)});
        buffer_add_text(into, driver->terms[term]);
        sql = brace + strlen(names[term]);
    }
    buffer_add(into, (Bytes){sql, strlen(sql) + 1});
}

static bool execute(Database *database, const char *sql, const Cell *parameters, Rows *rows)
{
    if (database->is_absent)
        return true;
    Buffer text = {0};
    add_in_dialect(&text, database->driver, sql);
    bool good = text.failed ? database_fail(database, FAULT_LOST, "out of memory")
                            : database->driver->execute(database, text.data, parameters, rows);
    buffer_free(&text);
    return good;
}

bool database_query(Database *database, const char *sql, const Cell *parameters, Rows *rows)
{
    static const Cell none = {.kind = CELL_END};
    Rows unwanted = {0};
    if (rows)
        rows_free(rows);
    bool good = execute(database, sql, parameters ? parameters : &none, rows ? rows : &unwanted);
    rows_free(&unwanted);
    return good;
}

bool database_count(Database *database, const char *sql, const Cell *parameters, int64_t *value)
{
    Rows rows = {0};
    bool good = database_query(database, sql, parameters, &rows);
    *value = good && rows.count ? rows_at(&rows, 0)->integer : 0;
    rows_free(&rows);
    return good;
}

bool database_run(Database *database, const char *sql)
{
    return execute(database, sql, NULL, NULL);
}

bool database_end(Database *database, bool went_well)
{
    if (went_well && database_run(database, "COMMIT"))
        return true;
    Database failed = *database;
    bool is_connected = failed.fault == FAULT_STATEMENT || failed.fault == FAULT_BUSY;
    if (!is_connected || !database_run(database, "ROLLBACK"))
        database_disconnect(database);
    database_fail(database, failed.fault, "%s", failed.failure);
    return database_detail(database, failed.detail);
}
