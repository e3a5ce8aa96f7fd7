#include "dsp/vector.h"

#include <stdlib.h>

/* Only calloc leaves fresh pages untouched. The byte before the result says how far in it lies. */
void *allocate_aligned(size_t bytes)
{
    unsigned char *block = calloc(1, bytes + CACHE_LINE_BYTES);
    if (!block)
        return NULL;
    const size_t skipped = CACHE_LINE_BYTES - (uintptr_t)block % CACHE_LINE_BYTES;
    block[skipped - 1] = (unsigned char)skipped;
    return block + skipped;
}

void free_aligned(void *memory)
{
    unsigned char *start = memory;
    if (start)
        free(start - start[-1]);
}
