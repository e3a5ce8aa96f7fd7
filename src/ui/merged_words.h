/* The words that a merger gives, as a line of text or as JSON. */
#ifndef UI_MERGED_WORDS_H
#define UI_MERGED_WORDS_H

#include <stdio.h>

#include "words/merger.h"

/* No five-unit code prints a brace, so such a line cannot be taken for copy. */
enum { MERGED_LINE_BYTES = MAX_WORDS_WAITING * (MAX_WORD_LENGTH + sizeof "{} ") };

/*
 * Takes every word that is waiting, as a line such as "{599} {001}\n". *start_s is the start of the
 * first word's over. False if no word is waiting.
 */
bool merged_words_take_line(merger *from, char line[MERGED_LINE_BYTES], double *start_s);
/* Prints the word as members of a JSON object, each after a comma. */
void merged_words_print_fields(FILE *out, const repeated_word *word);

#endif
