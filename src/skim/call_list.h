/*
 * A list of known calls, as in MASTER.SCP: one to a line, and # starts a comment. The call may
 * be the first of several fields, as in a logger's call history or a spreadsheet's export.
 */
#ifndef SKIM_CALL_LIST_H
#define SKIM_CALL_LIST_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"

typedef struct call_list call_list;

enum { CALL_LIST_MAX_BYTES = 32 << 20 };

/* Takes any encoding that code/text.h does. Fails if no line holds a call. */
call_list *call_list_create(const void *bytes, size_t count, rtty_error *error);
size_t call_list_count(const call_list *self);
/* How many lines were neither a call, a comment nor empty. */
size_t call_list_passed_over(const call_list *self);
/* A NULL list holds nothing. */
bool call_list_has(const call_list *self, const char *call);
void call_list_destroy(call_list *self);

#endif
