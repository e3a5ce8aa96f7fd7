#include "dsp/vector.h"

#include <stdlib.h>

void *allocate_aligned(size_t bytes)
{
    void *memory = aligned_alloc(CACHE_LINE_BYTES, round_up(bytes, CACHE_LINE_BYTES));
    return memory ? memset(memory, 0, bytes) : NULL;
}
