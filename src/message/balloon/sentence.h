/*
 * A balloon's sentence, as the UK High Altitude Society lays it out:
 *
 *     $$CALL,count,HH:MM:SS,latitude,longitude,metres[,anything]*CHECK
 */
#ifndef MESSAGE_BALLOON_SENTENCE_H
#define MESSAGE_BALLOON_SENTENCE_H

#include "message/message.h"

#define SENTENCE_START "$$"

/* The check is four hexadecimal digits of CRC-16/CCITT, or two of exclusive-or. */
enum { CRC_DIGITS = 4, XOR_DIGITS = 2, SENTENCE_MOST_CHARACTERS = 255 };

typedef struct {
    double start_s;
    unsigned length;
    unsigned repaired_bits;
    char text[SENTENCE_MOST_CHARACTERS + 1]; /* from its last two dollars on */
} sentence;

/* The body is what lies between the dollars and the star. */
unsigned sentence_crc(const char *body, size_t length);
/* How many hexadecimal digits end it after its first star; 0 if anything else is there. */
size_t sentence_check_digits(const sentence *self);
bool sentence_passes(const sentence *self);
/* Gives the sentence to the sink as a message. Its values are unknown unless it is `checked`. */
void sentence_report(const sentence *self, bool checked, const message_sink *sink,
                     unsigned station);

#endif
