#include "ui/tune/label_layout.h"

static bool is_free(const label_layout *self, label_box box)
{
    for (const label_box *each = self->placed; each < self->placed + self->count; each++)
        if (box.x < each->x + each->width && each->x < box.x + box.width &&
            box.y < each->y + each->height && each->y < box.y + box.height)
            return false;
    return box.x >= self->left && box.x + box.width <= self->right;
}

bool label_place(label_layout *self, label_box *box)
{
    const int wanted_x = box->x;
    for (int away = 0; self->count < MAX_LABELS && away < self->right - self->left; away++) {
        for (int side = 1; side >= -1; side -= 2) {
            box->x = wanted_x + side * away;
            if (is_free(self, *box)) {
                self->placed[self->count++] = *box;
                return true;
            }
        }
    }
    return false;
}
