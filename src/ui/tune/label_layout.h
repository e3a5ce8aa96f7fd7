/* Places a picture's labels so that none hides another, by moving them sideways. */
#ifndef UI_TUNE_LABEL_LAYOUT_H
#define UI_TUNE_LABEL_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_LABELS = 64 };

typedef struct {
    int x, y, width, height;
} label_box;

/* Set the first two fields; the rest start as zeros. */
typedef struct {
    int left, right;
    label_box placed[MAX_LABELS];
    size_t count;
} label_layout;

/* Moves a box to the nearest free place between the edges, and keeps it. False if there is none. */
bool label_place(label_layout *self, label_box *box);

#endif
