/* Writes frames for a worker. */
#pragma once

#include "sandbox/wire.h"

void pack_frame(Buffer *into, FrameType type, Bytes payload);
void pack_job(Buffer *into, const Job *job, uint64_t permissions);

/* The same, a piece at a time. What the job points to must last until the last piece. */
typedef struct {
    Job job;
    uint64_t permissions;
    size_t size, packed_size; /* in all, and so far */
    size_t part, part_offset;
} Packer;

void packer_begin(Packer *packer, const Job *job, uint64_t permissions);
void packer_continue(Packer *packer, Buffer *into, size_t most);
void packer_rewind(Packer *packer);
