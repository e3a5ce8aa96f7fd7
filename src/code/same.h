/* SAME, the header of the United States' weather radio and Emergency Alert System. */
#ifndef CODE_SAME_H
#define CODE_SAME_H

/* A bit is four cycles of mark, or three of space. Bytes have no start or stop. */
#define SAME_BAUD (1 / 0.00192)
#define SAME_MARK_TONE_HZ (4 * SAME_BAUD)
#define SAME_SPACE_TONE_HZ (3 * SAME_BAUD)

/* A burst is sixteen bytes of preamble, and then its text: a header, or the end of the alert. */
#define SAME_HEADER_WORD "ZCZC"
#define SAME_ENDING_WORD "NNNN"
enum { SAME_PREAMBLE = 0xAB, SAME_WORD_BYTES = 4, SAME_MAX_BYTES = 252, SAME_BURSTS = 3 };

#endif
