#include "server/store/counts.h"

#define QUEUE_BY_STATUS                                                                   \
    "SELECT CASE WHEN holder IS NOT NULL AND due_at > {now} THEN 2 ELSE 1 END, COUNT(*) " \
    "FROM jeru_queue GROUP BY 1"

/* For a query whose rows are an index and a count. */
static bool tally(Database *database, const char *sql, const Cell *parameters, int64_t *counts,
                  int64_t last)
{
    Rows rows = {0};
    bool good = database_query(database, sql, parameters, &rows);
    for (size_t i = 0; good && i < rows.count; i++) {
        const Cell *cells = rows_at(&rows, i);
        if (cells[0].integer >= 0 && cells[0].integer <= last)
            counts[cells[0].integer] = cells[1].integer;
    }
    rows_free(&rows);
    return good;
}

static bool tally_languages(Database *database, StoredCounts *counts)
{
    Rows rows = {0};
    bool good = database_query(
        database, "SELECT language, COUNT(*) FROM jeru_submissions GROUP BY 1", NULL, &rows);
    for (size_t i = 0; good && i < rows.count; i++) {
        const Cell *cells = rows_at(&rows, i);
        const Language *language = language_named(cells[0].bytes);
        if (language)
            counts->by_language[language_index(language)] = cells[1].integer;
        counts->total += cells[1].integer;
    }
    rows_free(&rows);
    return good;
}

bool counts_of_all(Database *database, StoredCounts *counts)
{
    *counts = (StoredCounts){0};
    return database_count(database, "SELECT {now}", NULL, &counts->taken_at) &&
           database_count(database, "{size}", NULL, &counts->database_bytes) &&
           tally_languages(database, counts) &&
           tally(database, "SELECT $1 - created_at / $2, COUNT(*) FROM jeru_submissions GROUP BY 1",
                 BIND(integer_cell(counts->taken_at / DAY_MS), integer_cell(DAY_MS)),
                 counts->by_day, COUNTED_DAYS) &&
           tally(database,
                 QUEUE_BY_STATUS " UNION ALL SELECT status, COUNT(*) FROM jeru_results GROUP BY 1",
                 NULL, counts->by_status, LAST_SUBMISSION_STATUS);
}

bool counts_of_queue(Database *database, StoredCounts *counts)
{
    *counts = (StoredCounts){0};
    return tally(
        database,
        QUEUE_BY_STATUS " UNION ALL SELECT $1, COUNT(*) FROM jeru_results WHERE status = $1",
        BIND(integer_cell(SUBMISSION_INTERNAL_ERROR)), counts->by_status, LAST_SUBMISSION_STATUS);
}
