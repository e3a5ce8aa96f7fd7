/*
 * Shell completion. The scripts in scripts/completion hold no names of their own: they run
 * `rtty-tu --complete WORD...`, whose last word is the one being typed.
 */
#ifndef CLI_COMPLETE_H
#define CLI_COMPLETE_H

#include <stddef.h>
#include <stdio.h>

/* One candidate a line, with its meaning after any tab; or the one line ":file" or ":dir". */
void print_completions(FILE *out, char *const *words, size_t count);

#endif
