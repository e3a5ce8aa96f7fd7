#include "dsp/vector.h"

#include <stdlib.h>

/* The byte before the result says how far into the block it lies. */
static void *aligned_within(unsigned char *block)
{
    if (!block)
        return NULL;
    const size_t skipped = CACHE_LINE_BYTES - (uintptr_t)block % CACHE_LINE_BYTES;
    block[skipped - 1] = (unsigned char)skipped;
    return block + skipped;
}

/* Unlike memset(), calloc() leaves fresh pages untouched. */
void *allocate_aligned(size_t bytes)
{
    return aligned_within(calloc(1, bytes + CACHE_LINE_BYTES));
}

void *allocate_workspace(size_t bytes)
{
    return aligned_within(malloc(bytes + CACHE_LINE_BYTES));
}

void free_aligned(void *memory)
{
    unsigned char *start = memory;
    if (start)
        free(start - start[-1]);
}
