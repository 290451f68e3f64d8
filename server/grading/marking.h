/* Grades one submission, with no HTTP: its cases go through the queue, and the comparing and the
 * writing are done off the event loop. */
#pragma once

#include "server/grading/grading.h"
#include "server/grading/marks.h"
#include "server/grading/submission.h"

typedef struct {
    Client client;
    bool is_background;
    ReportFormat format;
    bool wants_full_report;
    void *context;
    /* One of these two is called, never from inside marking_start, and then the marking is gone.
     * The marks last as long as the call. */
    void (*on_graded)(void *context, Marks *marks);
    void (*on_refused)(void *context, const Refusal *refusal); /* a 503: see Task.on_evicted */
    void (*on_long_run)(void *context);                        /* optional, as a Task's */
} MarkingOrder;

/* Takes over the submission and leaves it zeroed. NULL, with a 503, if there is no room. */
Marking *marking_start(Grading *grading, Submission *submission, const MarkingOrder *order,
                       Refusal *refusal);

/* No callback follows. Harmless for NULL. */
void marking_cancel(Marking *marking);
