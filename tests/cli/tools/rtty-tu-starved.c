/*
 * rtty-tu, but memory runs out after RTTY_BLOCKS aligned blocks, of which every receiver needs
 * some. These take the place of dsp/vector.c when linking. Unlike a ulimit, that works under a
 * sanitizer.
 */
#include <stdatomic.h>
#include <stdlib.h>

#include "dsp/vector.h"

void *allocate_workspace(size_t bytes)
{
    static atomic_long given;
    const char *most = getenv("RTTY_BLOCKS");
    if (most && given++ >= strtol(most, NULL, 10))
        return NULL;
    return aligned_alloc(CACHE_LINE_BYTES, round_up(bytes, CACHE_LINE_BYTES));
}

void *allocate_aligned(size_t bytes)
{
    void *block = allocate_workspace(bytes);
    return block ? memset(block, 0, bytes) : NULL;
}

void free_aligned(void *memory)
{
    free(memory);
}

#include "cli/main.c" /* NOLINT(bugprone-suspicious-include) */
