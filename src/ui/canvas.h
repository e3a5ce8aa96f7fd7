/* A picture in memory, with just enough drawing for a labelled plot, and a way out as PNG. */
#ifndef UI_CANVAS_H
#define UI_CANVAS_H

#include <stddef.h>
#include <stdint.h>

enum { CANVAS_LETTER_WIDTH = 8, CANVAS_LETTER_HEIGHT = 10 };

typedef struct {
    uint8_t red, green, blue;
} colour;

typedef struct {
    int width, height;
    colour *pixels; /* by rows from the top */
} canvas;

/* Whatever lies outside the picture is left out. */
void canvas_fill(canvas *self, int x, int y, int width, int height, colour ink);
/* Knows the digits, and the few other characters of a frequency, speed or time. */
void canvas_write(canvas *self, int x, int y, const char *text, colour ink);
/* The bytes of a PNG file, to be freed; NULL means no memory. */
void *canvas_to_png(const canvas *self, size_t *byte_count);

#endif
