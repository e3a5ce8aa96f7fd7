/* How good a copy is. */
#ifndef TESTS_SUPPORT_SCORER_H
#define TESTS_SUPPORT_SCORER_H

#include <stddef.h>

/* Data, which may hold zeros. */
typedef struct {
    const char *bytes;
    size_t count;
} byte_string;

/* The edit distance: the fewest bytes to insert, delete or change. */
size_t count_byte_errors(byte_string sent, byte_string copied);

/* The edit distance of two texts. A run of white space counts as one blank, and none at an end. */
size_t count_errors(const char *sent, const char *copied);
/* count_errors(), in percent of the length sent. */
double error_percent(const char *sent, const char *copied);

/*
 * Five-unit characters lost in white noise, in percent, by an ideal detector of each bit's
 * envelope: the limit for any decoder made of filters and a threshold.
 */
double textbook_error_percent(double snr_db, double baud);

#endif
