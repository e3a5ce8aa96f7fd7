/* A list of the characters that could not be sent, for a warning to the user. */
#ifndef CODE_OMISSIONS_H
#define CODE_OMISSIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { OMISSIONS_NAMED = 12 };

/* Starts as all zeros. */
typedef struct {
    uint64_t count;
    uint32_t kinds[OMISSIONS_NAMED]; /* the first few different characters */
    size_t kind_count;
    bool more_kinds, has_unreadable;
    char line[256];
} omissions;

void omissions_add(omissions *list, uint32_t character);
/* The warning, as one line that the list owns; NULL if nothing was left out. */
const char *omissions_describe(omissions *list);

#endif
