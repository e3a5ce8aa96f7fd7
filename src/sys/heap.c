#include "sys/heap.h"

#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { KIB = 1024, MIB = 1024 * KIB };

void heap_expect_reuse(void)
{
#ifdef __GLIBC__
    /* A heap for each thread would reserve 64 MB apiece. */
    mallopt(M_ARENA_MAX, 1);
    /* Returning freed pages and faulting them in again costs more than decoding a short file. */
    mallopt(M_MMAP_THRESHOLD, 8 * MIB);
    mallopt(M_TRIM_THRESHOLD, 32 * MIB);
#endif
}

void heap_expect_sparse_blocks(void)
{
#ifdef __GLIBC__
    /*
     * By default glibc raises this threshold when a large block is freed. Later blocks would then
     * come from the heap, where calloc() touches every page.
     */
    mallopt(M_MMAP_THRESHOLD, 64 * KIB);
#endif
}
