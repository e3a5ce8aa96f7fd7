/*
 * The QSA readability scale of ARTS Bulletin 24, judged by the share of a line's characters that
 * are likely to be wrong.
 */
#ifndef UI_QSA_H
#define UI_QSA_H

#include <stdbool.h>

/* Starts as all zeros. */
typedef struct {
    unsigned characters;
    double expected_errors;
    bool has_ended; /* the next character begins another line */
} qsa_meter;

/* `confidence` is the probability that the character is right. */
void qsa_add(qsa_meter *self, double confidence);
/* The reading stands until the next character. */
void qsa_end_line(qsa_meter *self);
/* From 5, solid copy, to 1, unreadable; 0 before any character. */
int qsa_read(const qsa_meter *self);

#endif
