/*
 * The Morse alphabet: ITU-R M.1677, and the signs that amateurs have added to it.
 * A pattern is a string of '.' and '-'.
 */
#ifndef CODE_MORSE_H
#define CODE_MORSE_H

/* The pattern of a Unicode character of either case, or NULL if it has none. */
const char *morse_pattern(int character);

/* What a pattern prints, in UTF-8: its character, else a prosign such as "<SK>", else "*". */
const char *morse_text(const char *pattern);

#endif
