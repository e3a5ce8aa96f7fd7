/* Quotes a file's name for a suggested command, so that it is safe to paste into a shell. */
#ifndef CODE_SHELL_WORD_H
#define CODE_SHELL_WORD_H

typedef struct {
    char text[160];
} shell_word;

/* The word FILE stands in for NULL, and for a name that is too long or cannot be shown. */
shell_word shell_word_for(const char *path);

#endif
