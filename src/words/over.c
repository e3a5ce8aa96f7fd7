#include "words/over.h"

#include <math.h>

#include "code/baudot.h"
#include "code/signal.h"

/* In noise a character is timed to within this. */
#define ON_CLOCK_UNITS 0.7
/* One sender's mark is measured to within this from one character to the next. */
#define MARK_TOLERANCE_HZ 8.0

/* Morse's word space is an event in the middle of its gap, so a word gap of twice this passes. */
#define LONGEST_MORSE_GAP_UNITS 5.5

enum { ROOM_FOR_A_WORD = 32 };
/* It takes this many characters to tell a typist from a machine that is coming out of a fade. */
enum { FIRST_CHARACTERS = 4 };

static over_character soft_decision_of(const rtty_event *event)
{
    over_character made = {.code = (uint8_t)(event->code % BAUDOT_CODES), .printed = *event->text};
    for (unsigned bit = 0; bit < CODE_BITS; bit++)
        made.doubts[bit] =
            (uint8_t)lroundf(UINT8_MAX * expf(-fmaxf(fabsf(event->bit_llr[bit]), 0)));
    return made;
}

/* A long text is cut between words. */
static bool is_full(const over_copy *self, unsigned longest_fade)
{
    const unsigned most_added = longest_fade + 2; /* with a character and its shift */
    return self->length + most_added > MAX_OVER_LENGTH ||
           (self->length + ROOM_FOR_A_WORD >= MAX_OVER_LENGTH &&
            self->characters[self->length - 1].code == BAUDOT_SPACE);
}

static double period_s_of(const rtty_signal *signal)
{
    return (1 + CODE_BITS + signal->stop_units) / signal->baud;
}

/* How many characters would fill the gap before an event. */
static double places_before(const over_copy *self, const rtty_event *event)
{
    return fmax(0, round((event->time_s - self->end_s) / period_s_of(event->signal)));
}

bool over_is_on_clock(const over_copy *self, const rtty_event *event, unsigned longest_fade)
{
    const double lost = places_before(self, event);
    const double due_s = self->end_s + lost * period_s_of(event->signal);
    return lost <= longest_fade &&
           fabs(event->time_s - due_s) * event->signal->baud < ON_CLOCK_UNITS;
}

/* Keeps a place for each character that was lost before this one. False if the over has ended. */
static bool bridge(over_copy *self, const rtty_event *event, unsigned longest_fade)
{
    const double lost = places_before(self, event);
    const bool on_clock = over_is_on_clock(self, event, longest_fade);
    const bool machine = 2 * self->clocked >= self->copied;
    const bool seamless = on_clock && lost == 0;
    if (!seamless && ((machine && !on_clock) ||
                      fabs(event->signal->mark_hz - self->mark_hz) > MARK_TOLERANCE_HZ))
        return false;
    const bool is_fade = on_clock && (machine || self->copied < FIRST_CHARACTERS);
    for (int i = 0; is_fade && i < (int)lost; i++)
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

/* Some senders stay in figures after a space. Their FIGS is put in, so that all spell alike. */
static void restate_figures(over_copy *self, const rtty_event *event)
{
    const char letter = baudot_character(RTTY_CODE_US, event->code % BAUDOT_CODES, false);
    const bool is_figure = letter >= 'A' && *event->text > ' ' && *event->text < 'A';
    const unsigned before = self->length ? self->characters[self->length - 1].code : BAUDOT_SPACE;
    if (is_figure && (before == BAUDOT_SPACE || before == BAUDOT_CR || before == BAUDOT_LF))
        self->characters[self->length++] = (over_character){.code = BAUDOT_FIGS};
}

static bool morse_goes_on(const over_copy *self, const rtty_event *event)
{
    return (event->time_s - self->end_s) * event->signal->baud < LONGEST_MORSE_GAP_UNITS &&
           fabs(event->signal->mark_hz - self->mark_hz) < MARK_TOLERANCE_HZ;
}

/* Morse is stored as if the printer unshifted on space, so the last character gives the case. */
static bool is_in_figures(const over_copy *self)
{
    const int last = self->length ? self->characters[self->length - 1].printed : ' ';
    return last > ' ' && last < 'A';
}

static void spell_morse(over_copy *self, const rtty_event *event)
{
    over_character made = {.printed = *event->text,
                           .unrelated = (uint8_t)lround(UINT8_MAX * (1 - event->confidence))};
    unsigned code = 0;
    baudot_case needed = CASE_EITHER;
    if (event->text[1] || !baudot_find(RTTY_CODE_US, made.printed, &code, &needed)) {
        self->characters[self->length++] = (over_character){.lost = true};
        return;
    }
    if (needed != CASE_EITHER && (needed == CASE_FIGURES) != is_in_figures(self))
        self->characters[self->length++] =
            (over_character){.code = needed == CASE_FIGURES ? BAUDOT_FIGS : BAUDOT_LTRS,
                             .unrelated = made.unrelated};
    made.code = (uint8_t)code;
    self->characters[self->length++] = made;
}

static void add_five_unit(over_copy *self, const rtty_event *event)
{
    restate_figures(self, event);
    if (!is_idling(self, event->code))
        self->characters[self->length++] = soft_decision_of(event);
}

bool over_extend(over_copy *self, const rtty_event *event, unsigned longest_fade)
{
    const rtty_signal *signal = event->signal;
    const bool is_morse = signal_is_morse(signal);
    if (self->length == 0)
        self->start_s = event->time_s;
    else if (is_full(self, longest_fade) ||
             !(is_morse ? morse_goes_on(self, event) : bridge(self, event, longest_fade)))
        return false;
    (is_morse ? spell_morse : add_five_unit)(self, event);
    self->is_morse = is_morse;
    self->end_s = event->time_s + signal_character_s(signal, event->code);
    self->copied++;
    self->mark_hz += (signal->mark_hz - self->mark_hz) / self->copied;
    self->snr_db += (event->snr_db - self->snr_db) / self->copied;
    self->baud += (signal->baud - self->baud) / self->copied;
    return true;
}
