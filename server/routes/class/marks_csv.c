#include "server/routes/class/marks_csv.h"
#include "codec/csv_text.h"
#include "judge/report.h"

static void add_headings(Buffer *into, const Standings *standings, const char *suffix)
{
    for (size_t i = 0; i < standings->problem_count; i++) {
        Buffer heading = {0};
        buffer_add(&heading, standings->problems[i]->suite.name);
        buffer_add_text(&heading, suffix);
        buffer_add_byte(into, ',');
        csv_add_text(into, buffer_bytes(&heading));
        into->failed |= heading.failed;
        buffer_free(&heading);
    }
}

static void add_row(Buffer *into, const Standing *row, size_t problem_count)
{
    csv_add_text(into, row->name);
    buffer_format(into, ",%zu," SCORE_FORMAT, row->solved_count, row->score);
    for (size_t i = 0; i < problem_count; i++) {
        buffer_add_byte(into, ',');
        if (row->bests && row->bests[i].has_score)
            buffer_format(into, SCORE_FORMAT, row->bests[i].score);
    }
    for (size_t i = 0; i < problem_count; i++) {
        buffer_add_byte(into, ',');
        buffer_add_integer(into, row->bests ? row->bests[i].attempt_count : 0);
    }
    for (size_t i = 0; i < problem_count; i++) {
        buffer_add_byte(into, ',');
        if (row->bests && row->bests[i].has_steps)
            buffer_add_integer(into, row->bests[i].steps);
    }
    buffer_add_text(into, "\r\n");
}

void standings_add_csv(Buffer *into, const Standings *standings)
{
    buffer_add_text(into, UTF8_MARK "user,solved,score");
    add_headings(into, standings, "");
    add_headings(into, standings, " attempts");
    add_headings(into, standings, " steps");
    buffer_add_text(into, "\r\n");
    for (size_t i = 0; i < standings->count; i++)
        add_row(into, &standings->rows[i], standings->problem_count);
}
