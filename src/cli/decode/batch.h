/*
 * Working through many recordings. Workers write into memory side by side, and the calling thread
 * prints each one's text and messages in the order given, so the result never depends on -j.
 */
#ifndef CLI_DECODE_BATCH_H
#define CLI_DECODE_BATCH_H

#include <stdint.h>
#include <stdio.h>

#include "audio/file_list.h"
#include "cli/command.h"

enum { MAX_JOBS = 256 };

typedef struct {
    double audio_s;
    uint64_t items; /* the characters or stretches that were printed; 0 means no signal */
} batch_tally;

/* What is done with each recording. Several threads may call `run` at once. */
typedef struct {
    bool (*run)(const void *context, const char *path, FILE *out, batch_tally *tally,
                rtty_error *error);
    const void *context;
    const char *done_word, *items_word; /* for the summary */
    const char *suffix;                 /* of each file under `out_dir` */
} batch_job;

typedef struct {
    batch_job job;
    const file_list *files;
    /* With 0 there is no worker, and each file's text goes straight to standard output. */
    unsigned jobs;
    const char *out_dir; /* NULL for standard output */
} batch_plan;

/* The recordings that a command's operands stand for. */
bool list_operands(const invocation *call, file_list *files, rtty_error *error);
bool has_standard_input(const file_list *files);

/* A file that fails is named, the rest go on, and the result is false with an empty message. */
bool run_batch(const batch_plan *plan, rtty_error *error);

#endif
