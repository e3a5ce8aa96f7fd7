#include "dsp/history.h"

#include <stdlib.h>
#include <string.h>

bool history_init(history *self, size_t depth, size_t spare)
{
    *self = (history){calloc(depth + spare, sizeof(float)), depth, spare, -(int64_t)depth, 0};
    return self->samples != NULL;
}

void history_append(history *self, const float *samples, size_t count)
{
    if ((size_t)(self->end - self->first) + count > self->depth + self->spare) {
        const int64_t oldest = self->end - (int64_t)self->depth;
        memmove(self->samples, history_at(self, oldest), self->depth * sizeof(float));
        self->first = oldest;
    }
    memcpy(self->samples + (self->end - self->first), samples, count * sizeof(float));
    self->end += (int64_t)count;
}

void history_clear(history *self)
{
    memset(self->samples, 0, self->depth * sizeof(float));
    self->first = -(int64_t)self->depth;
    self->end = 0;
}

void history_free(history *self)
{
    free(self->samples);
}
