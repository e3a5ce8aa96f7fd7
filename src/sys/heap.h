/* Advice to the C library on how memory will be used. Only glibc takes it. */
#ifndef SYS_HEAP_H
#define SYS_HEAP_H

/* The same blocks will be freed and allocated over and over, by few threads at a time. */
void heap_expect_reuse(void);
/* Large blocks will come and go, and much of each will never be touched. */
void heap_expect_sparse_blocks(void);

#endif
