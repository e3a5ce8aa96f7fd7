#include "ui/canvas.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { GLYPH_COLUMNS = 3, GLYPH_ROWS = 5, DOT = 2 };

/* Each octal digit is a row of three dots, from the top. */
static const char glyph_names[] = "0123456789./HzBdshk-";
static const uint16_t glyphs[] = {075557, 026227, 071747, 071317, 055711, 074717, 074757,
                                  071122, 075757, 075717, 000002, 011244, 055755, 007247,
                                  065656, 011757, 034216, 044755, 045665, 000700};

void canvas_fill(canvas *self, int x, int y, int width, int height, colour ink)
{
    for (int row = y < 0 ? 0 : y; row < y + height && row < self->height; row++)
        for (int column = x < 0 ? 0 : x; column < x + width && column < self->width; column++)
            self->pixels[row * self->width + column] = ink;
}

void canvas_write(canvas *self, int x, int y, const char *text, colour ink)
{
    for (; *text; text++, x += CANVAS_LETTER_WIDTH) {
        const char *name = strchr(glyph_names, *text);
        unsigned dots = name ? glyphs[name - glyph_names] : 0;
        for (int place = GLYPH_COLUMNS * GLYPH_ROWS - 1; dots; place--, dots >>= 1)
            if (dots & 1)
                canvas_fill(self, x + DOT * (place % GLYPH_COLUMNS),
                            y + DOT * (place / GLYPH_COLUMNS), DOT, DOT, ink);
    }
}

void *canvas_to_png(const canvas *self, size_t *byte_count)
{
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)self->width,
                       .height = (png_uint_32)self->height,
                       .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = 0;
    void *bytes = png_image_write_get_memory_size(image, size, 0, self->pixels, 0, NULL)
                      ? malloc(size)
                      : NULL;
    if (bytes && png_image_write_to_memory(&image, bytes, &size, 0, self->pixels, 0, NULL)) {
        *byte_count = size;
        return bytes;
    }
    free(bytes);
    return NULL;
}
