#include "station/cw_id.h"

#include "base/numbers.h"
#include "cw/keyer/sender.h"

/* The fastest that the American rules allow for an automatic identification. */
static const double ID_WPM = 20;
/* A pause before and after the call, so that it is clear of the carrier and of the unkeying. */
static const double PAUSE_S = 0.2;

static void keep_edge(void *context, int64_t time_ns, bool down)
{
    (void)down;
    cw_id *self = context;
    if (self->edge_count < CW_ID_MOST_EDGES)
        self->edges_ns[self->edge_count++] = time_ns;
}

bool cw_id_init(cw_id *self, const char *call, double rate_hz, double pitch_hz, double level_db,
                rtty_error *error)
{
    *self = (cw_id){.tone.rate_hz = rate_hz};
    morse_style style = MORSE_STYLE_DEFAULTS;
    style.wpm = ID_WPM;
    morse_sender sender = {.on_key = keep_edge, .context = self, .next_ns = seconds_to_ns(PAUSE_S)};
    if (!morse_timing_set(&sender.timing, &style, error) ||
        !sounder_tune(&self->tone, pitch_hz, db_to_amplitude(level_db), error))
        return false;
    for (; *call; call++)
        sender_put(&sender, (unsigned char)*call);
    return true;
}

/* The sample at which the next edge comes. After the last edge, the sample at which the ID ends. */
static uint64_t next_event(const cw_id *self)
{
    const double time_s = self->next_edge < self->edge_count
                              ? ns_to_seconds(self->edges_ns[self->next_edge])
                              : ns_to_seconds(self->edges_ns[self->edge_count - 1]) + PAUSE_S;
    return (uint64_t)llround(time_s * self->tone.rate_hz);
}

size_t cw_id_pull(cw_id *self, float *samples, size_t count, rtty_on_key *on_key, void *context)
{
    if (self->samples_done == 0)
        on_key(context, 0, false);
    size_t done = 0;
    for (;;) {
        const size_t step = min_size(count - done, (size_t)(next_event(self) - self->samples_done));
        sounder_render(&self->tone, samples + done, step);
        self->samples_done += step;
        done += step;
        if (done == count)
            return done;
        if (self->next_edge == self->edge_count)
            break;
        self->tone.down = self->next_edge++ % 2 == 0;
        on_key(context, seconds_to_ns((double)done / self->tone.rate_hz), self->tone.down);
    }
    cw_id_rewind(self);
    return done;
}

bool cw_id_is_sending(const cw_id *self)
{
    return self->samples_done > 0;
}

void cw_id_rewind(cw_id *self)
{
    self->samples_done = self->next_edge = 0;
    self->tone.down = false;
    self->tone.edge = 0;
}
