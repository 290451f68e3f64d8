/* The attempts of a class, for the store's thread. */
#pragma once

#include "server/store/database.h"

/* A teacher and a student of one name are two users. */
typedef struct {
    Bytes name;
    bool is_teacher;
} User;

/* Bytes with no data, and a number of 0, leave out nothing. */
typedef struct {
    int64_t user_id;
    Bytes problem;
    int64_t before, after; /* ids */
    int64_t count;
} AttemptFilter;

typedef struct {
    const char *verdict; /* NULL until it has been graded */
    const char *version, *feedback;
    int64_t passed, total, steps;
    double score, max_score;
} Mark;

/* The texts belong to the rows that it was read from. */
typedef struct {
    int64_t id, user_id, created_at, graded_at;
    Bytes user, problem, language;
    Mark mark;
} Summary;

typedef struct {
    Bytes source, files; /* the second is a JSON object, or has no data */
} StoredProgram;

typedef struct {
    User user;
    Bytes problem;
    const char *token, *language;
    int64_t created_at;
    StoredProgram program;
} NewAttempt;

typedef struct {
    int64_t count, bytes;
} AttemptCap;

/* 0 if the user has handed nothing in. */
bool user_find(Database *database, User user, int64_t *id);

/* The id and the name of every student who has handed something in, in order of id. */
bool users_list_students(Database *database, Rows *rows);

/* With all of the user's attempts, which it counts. */
bool user_delete(Database *database, User user, int64_t *attempt_count);

/* Stores and queues it, unless that would pass the cap, which leaves the id 0. */
bool attempt_add(Database *database, const NewAttempt *attempt, AttemptCap cap, int64_t *id);

/* Takes the row with this token out of the queue. The id is 0 if someone else has. */
bool attempt_unqueue(Database *database, const char *token, int64_t *id);

/* Replaces the mark, and the members of the grade's JSON as each may see them. */
bool attempt_set_grade(Database *database, int64_t id, const Mark *mark, Bytes for_student,
                       Bytes for_teacher);

/* Newest first, as rows for summary_at. */
bool attempts_list(Database *database, AttemptFilter filter, Rows *rows);
Summary summary_at(const Rows *rows, size_t index);

/* Oldest first, as rows for outline_at. That has only what marks are worked out from. */
bool attempts_scan(Database *database, AttemptFilter filter, Rows *rows);
Summary outline_at(const Rows *rows, size_t index);

typedef enum {
    WITH_PROGRAM = 1,
    WITH_STUDENTS_GRADE = 2,
    WITH_TEACHERS_GRADE = 4
} AttemptParts;

/* Starts zeroed. Its id is 0 if there is no such attempt. Free the rows. */
typedef struct {
    Summary summary;
    StoredProgram program;
    Bytes grade;
    Rows rows;
} LoadedAttempt;

bool attempt_load(Database *database, int64_t id, unsigned parts, LoadedAttempt *attempt);

/* With its program, by its token in one of the two queues. */
bool attempt_load_queued(Database *database, const char *queue, const char *token,
                         LoadedAttempt *attempt);
