/*
 * Decoding many recordings. Workers copy them into memory side by side, and the calling thread
 * prints each one's text and messages in the order given, so the result never depends on -j.
 */
#ifndef CLI_DECODE_BATCH_H
#define CLI_DECODE_BATCH_H

#include "audio/file_list.h"
#include "cli/decode/copy.h"

enum { MAX_JOBS = 256 };

typedef struct {
    const copy_plan *copy;
    const file_list *files;
    unsigned jobs;       /* 0 copies each in its turn straight to standard output, with no worker */
    const char *out_dir; /* NULL for standard output */
} batch_plan;

/* A file that fails is named, the rest go on, and the result is false with an empty message. */
bool run_batch(const batch_plan *plan, rtty_error *error);

#endif
