#include "skim/over.h"

#include <math.h>

#include "code/baudot.h"

/* In noise a character is timed to within this. */
#define ON_CLOCK_UNITS 0.7
/* One sender's mark is measured to within this from one character to the next. */
#define SAME_MARK_HZ 8.0

/* In characters. A longer gap could hide a change of sender, on the same clock by chance. */
enum { LONGEST_FADE = 2 };
enum { ROOM_FOR_A_WORD = 32 };

static over_character soften(const rtty_event *event)
{
    over_character made = {.code = (uint8_t)(event->code % BAUDOT_CODES), .printed = *event->text};
    for (unsigned bit = 0; bit < CODE_BITS; bit++)
        made.doubts[bit] =
            (uint8_t)lroundf(UINT8_MAX * expf(-fmaxf(fabsf(event->bit_llr[bit]), 0)));
    return made;
}

/* A long text is cut between words. */
static bool is_full(const over_copy *self)
{
    return self->length + LONGEST_FADE >= MAX_OVER_LENGTH ||
           (self->length + ROOM_FOR_A_WORD >= MAX_OVER_LENGTH &&
            self->characters[self->length - 1].code == BAUDOT_SPACE);
}

/* Keeps a place for each character that was lost before this one. False if the over has ended. */
static bool bridge(over_copy *self, const rtty_event *event, double period_s)
{
    const double gap_s = event->time_s - self->end_s;
    const double lost = fmax(0, round(gap_s / period_s));
    const bool on_clock = lost <= LONGEST_FADE &&
                          fabs(gap_s - lost * period_s) * event->signal->baud < ON_CLOCK_UNITS;
    const bool machine = 2 * self->clocked >= self->copied;
    const bool seamless = on_clock && lost == 0;
    if (!seamless &&
        ((machine && !on_clock) || fabs(event->signal->mark_hz - self->mark_hz) > SAME_MARK_HZ))
        return false;
    for (int i = 0; machine && on_clock && i < (int)lost; i++)
        self->characters[self->length++] = (over_character){.lost = true};
    self->clocked += seamless;
    return true;
}

/* Software idles on shift codes while its operator thinks. */
static bool is_idling(const over_copy *self, unsigned code)
{
    const over_character *next = self->characters + self->length;
    return code == BAUDOT_LTRS && self->length >= 2 && next[-1].code == code &&
           next[-2].code == code;
}

bool over_extend(over_copy *self, const rtty_event *event)
{
    const rtty_signal *signal = event->signal;
    const double period_s = (1 + CODE_BITS + signal->stop_units) / signal->baud;
    if (self->length == 0)
        self->start_s = event->time_s;
    else if (is_full(self) || !bridge(self, event, period_s))
        return false;
    if (!is_idling(self, event->code))
        self->characters[self->length++] = soften(event);
    self->end_s = event->time_s + period_s;
    self->copied++;
    self->mark_hz += (signal->mark_hz - self->mark_hz) / self->copied;
    self->snr_db += (event->snr_db - self->snr_db) / self->copied;
    self->baud += (signal->baud - self->baud) / self->copied;
    return true;
}
