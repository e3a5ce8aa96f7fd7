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
    /* Pages that are given back must be faulted in again, which costs more than a short file. */
    mallopt(M_MMAP_THRESHOLD, 8 * MIB);
    mallopt(M_TRIM_THRESHOLD, 32 * MIB);
#endif
}

void heap_expect_sparse_blocks(void)
{
#ifdef __GLIBC__
    /* Else the first block to be freed moves the rest to the heap, where calloc touches them. */
    mallopt(M_MMAP_THRESHOLD, 64 * KIB);
#endif
}
