#include "rx/cancel/smoother.h"

#include "dsp/phasor.h"
#include "rx/cancel/cursor.h"

/* What happened to a source's gains at one boundary. */
typedef struct {
    boundary edge;
    size_t next_sample;
    float complex sent; /* the transmitter's phasor in the slot */
    float kept[TONES], added[TONES];
    float complex change[TONES]; /* in each gain, through fading, as estimated from the audio */
} crossing;

struct smoother {
    kalman filter;
    update_terms updates[MAX_SAMPLES];
    size_t crossing_count;
    crossing crossings[MAX_SOURCES * MAX_SLOTS];
};

smoother *smoother_create(void)
{
    return allocate_workspace(sizeof(smoother));
}

void smoother_destroy(smoother *self)
{
    free_aligned(self);
}

static void note_crossing(smoother *self, const cursor *now)
{
    const uint8_t sent = now->mix->sources[now->edge.source].sent[now->edge.slot];
    uint8_t symbols[VECTOR_WIDTH];
    ageing aged[TONES];
    cursor_enter_slot(now, &self->filter, memset(symbols, sent, sizeof symbols), aged);
    crossing *noted = &self->crossings[self->crossing_count++];
    noted->edge = now->edge;
    noted->next_sample = now->next_sample;
    noted->sent = phasor_in(&self->filter.gains[TONES * now->edge.source + tone_of(sent)].after, 0);
    for (unsigned tone = 0; tone < TONES; tone++) {
        noted->kept[tone] = aged[tone].kept[0];
        noted->added[tone] = aged[tone].added[0];
    }
}

static void filter_forward(smoother *self, const mixture *mix)
{
    kalman_start(&self->filter, mix);
    self->crossing_count = 0;
    cursor now;
    cursor_start(&now, mix);
    for (cursor_event event; (event = cursor_next(&now)) != CURSOR_ENDED;) {
        if (event == CURSOR_BOUNDARY)
            note_crossing(self, &now);
        else
            kalman_observe(&self->filter, &now.sample, &self->updates[now.next_sample - 1]);
    }
}

/* `gradient` is the slope of the later samples' log-likelihood with each gain. */
static void pass_backward(smoother *self, const mixture *mix, float complex *gradient)
{
    const size_t count = TONES * mix->source_count;
    size_t sample = mix->at.count;
    for (size_t n = self->crossing_count; n-- > 0;) {
        crossing *each = &self->crossings[n];
        while (sample > each->next_sample) {
            const update_terms *terms = &self->updates[--sample];
            float complex smoothing_error = terms->scaled_innovation;
            for (size_t i = 0; i < count; i++)
                smoothing_error -= times(conjf(terms->kalman_gain[i]), gradient[i]);
            for (size_t i = 0; i < count; i++)
                gradient[i] += times(conjf(terms->sent[i]), smoothing_error);
        }
        for (unsigned tone = 0; tone < TONES; tone++) {
            float complex *own = &gradient[TONES * each->edge.source + tone];
            each->change[tone] = each->added[tone] * *own;
            *own *= each->kept[tone];
        }
    }
}

void smoother_run(smoother *self, mixture *mix)
{
    float complex gains[MAX_GAINS] = {0};
    filter_forward(self, mix);
    pass_backward(self, mix, gains);
    for (size_t i = 0; i < TONES * mix->source_count; i++)
        gains[i] *= mix->sources[i / TONES].power;
    for (const crossing *each = self->crossings; each < self->crossings + self->crossing_count;
         each++) {
        source *sender = &mix->sources[each->edge.source];
        float complex *own = &gains[TONES * each->edge.source];
        for (unsigned tone = 0; tone < TONES; tone++)
            own[tone] = each->kept[tone] * own[tone] + each->change[tone];
        sender->amplitude[each->edge.slot] =
            times(own[tone_of(sender->sent[each->edge.slot])], each->sent);
    }
    mixture_subtract_sources(mix);
}
