/*
 * The Morse alphabet: ITU-R M.1677, and the signs that amateurs have added to it.
 * A pattern is a string of '.' and '-'.
 */
#ifndef CODE_MORSE_H
#define CODE_MORSE_H

/* The pattern of an ASCII character of either case, or NULL if it has none. */
const char *morse_pattern(char character);

/* What a pattern prints: its character, else a prosign such as "<SK>", else "*". */
const char *morse_text(const char *pattern);

#endif
