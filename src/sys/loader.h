/* Libraries that few runs need are loaded by those runs, so that all the others start quickly. */
#ifndef SYS_LOADER_H
#define SYS_LOADER_H

#include <stdbool.h>

/*
 * Looks in the usual folders and then in `folder`. The library stays loaded until the process ends.
 * Returns NULL on failure.
 */
void *loader_open(const char *file, const char *folder);
/* `function` is the address of a pointer to a function. */
bool loader_find(void *library, const char *name, void *function);
/* Why the last of these calls failed. */
const char *loader_fault(void);

#endif
