#include "station/tuning.h"

#include <math.h>

#include "code/signal.h"

/* The first stands for the signal that the options gave, if that is none of the others. */
static const char *const presets[TUNING_PRESETS] = {"custom", "wide",    "ham",
                                                    "ham75",  "weather", "tdd"};

static rtty_signal moved(rtty_signal signal, tuning_side side)
{
    const double mark_hz = signal.mark_hz + side.offset_hz;
    const double space_hz = signal.space_hz + side.offset_hz;
    signal.mark_hz = side.reversed ? space_hz : mark_hz;
    signal.space_hz = side.reversed ? mark_hz : space_hz;
    return signal;
}

static rtty_signal preset_signal(const tuning *self, size_t preset)
{
    rtty_signal signal = self->first;
    if (preset > 0)
        rtty_signal_preset(&signal, presets[preset], NULL);
    if (signal.mark_hz == 0) {
        signal.mark_hz = self->first.mark_hz;
        signal_derive_tones(&signal);
    }
    signal_fill_usual(&signal);
    return signal;
}

/* The first preset whose tones and speed are those of the options; 0 if there is none. */
static size_t first_preset(const tuning *self)
{
    const rtty_signal *first = &self->first;
    for (size_t i = 1; i < TUNING_PRESETS; i++) {
        const rtty_signal preset = preset_signal(self, i);
        if (preset.mark_hz == first->mark_hz && preset.space_hz == first->space_hz &&
            preset.baud == first->baud && preset.code == first->code)
            return i;
    }
    return 0;
}

/* The preset that matches the options keeps their other settings, such as the stop. */
static rtty_signal standard_signal(const tuning *self)
{
    return self->preset == first_preset(self) ? self->first : preset_signal(self, self->preset);
}

tuning tuning_of(const rtty_signal *signal, bool netting)
{
    const tuning_side side = {.reversed = mark_is_higher(signal)};
    tuning self = {
        .first = moved(*signal, side), .receive = side, .transmit = side, .netting = netting};
    self.preset = first_preset(&self);
    return self;
}

rtty_signal tuning_received(const tuning *self)
{
    return moved(standard_signal(self), self->receive);
}

rtty_signal tuning_sent(const tuning *self)
{
    tuning_side side = self->transmit;
    if (self->netting)
        side.offset_hz = self->net_offset_hz;
    return moved(standard_signal(self), side);
}

const char *tuning_preset_name(const tuning *self)
{
    return presets[self->preset];
}

double tuning_offset_hz(const tuning *self, const rtty_signal *signal)
{
    const rtty_signal standard = standard_signal(self);
    return round(centre_hz_of(signal) - centre_hz_of(&standard));
}

void tuning_move_receiver(tuning *self, double offset_hz)
{
    self->receive.offset_hz = self->net_offset_hz = offset_hz;
}

void tuning_next_preset(tuning *self)
{
    self->preset = (self->preset + 1) % TUNING_PRESETS;
    if (self->preset == 0 && first_preset(self) != 0)
        self->preset = 1;
    self->transmit.offset_hz = 0;
    tuning_move_receiver(self, 0);
}
