#include "station/mixer.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

/* More than a sound card queues, so that only a stall or a long drift causes a skip. */
#define LONGEST_LAG_S 1.0
/* Well beyond LONGEST_LAG_S, so that an outlet never reads what is being written. */
#define RING_S 4.0

struct mixer {
    audio_source *source;
    const audio_source_info *about;
    audio_status status;
    rtty_error fault;
    audio_block unread; /* the rest of the last block */
    float gain;

    int64_t cushion, longest_lag, room; /* in samples */
    _Atomic int64_t written, furthest_taken;
    float ring[];
};

mixer *mixer_create(audio_source *source, double tone_amplitude, rtty_error *error)
{
    const audio_source_info *about = audio_source_about(source);
    const int64_t room = llround(RING_S * about->rate_hz);
    mixer *self = calloc(1, sizeof *self + (size_t)room * sizeof *self->ring);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->source = source;
    self->about = about;
    self->status = AUDIO_MORE;
    self->gain = (float)(1 / (1 + tone_amplitude)); /* so that the sum cannot clip */
    self->cushion = llround(MIXER_CUSHION_S * about->rate_hz);
    self->longest_lag = llround(LONGEST_LAG_S * about->rate_hz);
    self->room = room;
    self->written = about->is_device ? self->cushion : 0;
    return self;
}

audio_source *mixer_source(const mixer *self)
{
    return self->source;
}

static float take_frame(mixer *self)
{
    double sum = 0;
    for (unsigned channel = 0; channel < self->about->channels; channel++)
        sum += *self->unread.frames++;
    self->unread.count--;
    return isfinite(sum) ? (float)clamp(sum / self->about->channels, -1, 1) : 0;
}

static void read_up_to(mixer *self, int64_t end, double timeout_s)
{
    while (self->written < end && self->status == AUDIO_MORE) {
        if (self->unread.count == 0)
            self->status = audio_source_read(self->source, timeout_s, &self->unread, &self->fault);
        if (self->status != AUDIO_MORE || (self->unread.count == 0 && timeout_s == 0))
            return;
        int64_t written = self->written;
        for (; written < end && self->unread.count > 0; written++)
            self->ring[written % self->room] = take_frame(self);
        self->written = written;
    }
}

bool mixer_poll(mixer *self, rtty_error *error)
{
    /* A file can wait to be read, but a sound card would overrun. */
    read_up_to(self,
               self->longest_lag + (self->about->is_device ? self->written : self->furthest_taken),
               0);
    if (self->status == AUDIO_FAILED && error)
        *error = self->fault;
    return self->status != AUDIO_FAILED;
}

void mixer_add(mixer_outlet *outlet, float *samples, size_t count)
{
    mixer *self = outlet->from;
    if (self->about->is_device && self->written - outlet->next > self->longest_lag)
        outlet->next = self->written - self->cushion;
    if (outlet->waits)
        read_up_to(self, outlet->next + (int64_t)count, WAIT_FOREVER);
    const int64_t written = self->written;
    for (size_t i = 0; i < count; i++) {
        const float heard = outlet->next < written ? self->ring[outlet->next++ % self->room] : 0;
        samples[i] = self->gain * (samples[i] + heard);
    }
    if (outlet->next > self->furthest_taken)
        self->furthest_taken = outlet->next;
}

void mixer_destroy(mixer *self)
{
    free(self);
}
