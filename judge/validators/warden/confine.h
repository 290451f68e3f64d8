/* Starts a process that can reach nothing but the system's programs and two folders. */
#pragma once

#include "judge/validators/warden_wire.h"

#include <sys/types.h>

enum {
    /* With no command, the process tries to open the root folder, and exits so if it cannot. */
    EXIT_CONFINED = 42
};

typedef struct {
    char *const *command;
    const char *program_folder; /* where it starts; read-only, unless it is the next too */
    const char *writable_folder;
    const char *readable_folder; /* or NULL */
    bool is_build;               /* it may make folders, links and programs */
    ValidatorLimits limits;
    size_t max_processes; /* in all, with threads */
} Cell;

typedef struct {
    pid_t pid;    /* also that of a process group, which nothing can leave */
    int listener; /* for the calls that are supervised */
} Inmate;

/* For the warden itself, first of all. NULL, or the step that failed, with errno set. */
const char *give_up_privileges(void);

/* The inmate gets this process's descriptors 0, 1 and 2. False, with a phrase in `why`. */
bool confine(const Cell *cell, Inmate *inmate, Buffer *why);
