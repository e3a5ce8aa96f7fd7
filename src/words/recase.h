/*
 * A shift code that is garbled, or a code that is garbled into a shift, turns all that follows to
 * the other case: N4QX reads as N4(1/. Such words are many edits apart in print, but are near
 * rivals on the air.
 */
#ifndef WORDS_RECASE_H
#define WORDS_RECASE_H

#include "words/align.h"

/* Gives each word of WORD_SYMBOLS that one or two wrong shift codes would make of `word`. */
void recase_rivals(const char *word, void (*on_rival)(void *context, const char *rival),
                   void *context);

#endif
