#include "cli/decode/advice.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/numbers.h"
#include "cli/decode/signal_words.h"
#include "cli/messages.h"
#include "code/signal.h"
#include "rx/common/roster.h"
#include "rx/modes.h"
#include "sys/interrupt.h"

/* A peak of a few steps of 16-bit audio means a muted input, with only dither or hum on it. */
#define SILENT_PEAK 2e-4
/* Receiver audio this low has usually been taken from the wrong input. */
#define LOW_PEAK 3e-3
/* A clean sine at full scale has 8 % of its samples there; one that is 1 dB too loud has 30 %. */
#define CLIPPED_FRACTION 0.15
#define SILENT_WAIT_S 5.0
/* With no copy for this long, ask the listener what is there. */
#define ELSEWHERE_WAIT_S 10.0
/* Suggested tones get this many tries, as a new signal may need some seconds to give any copy. */
enum { MAX_TRIES = 4 };
/* A signal that is this close to the last one reported is taken for the same station. */
#define SAME_TONE_HZ 10.0
#define SAME_BAUD 1.0
/*
 * A signal is reported after this many characters, since the first may hold only one unit of space
 * from which to measure that tone.
 */
enum { MEASURING_CHARACTERS = 16 };

static void report_found(adviser *self, const rtty_event *event)
{
    const rtty_signal *told = &self->told;
    const rtty_signal *found = event->signal;
    const rtty_signal *last = &self->last_found;
    if ((told->mark_hz != 0 && told->space_hz != 0 && told->baud != 0) ||
        (fabs(found->mark_hz - last->mark_hz) < SAME_TONE_HZ &&
         fabs(found->space_hz - last->space_hz) < SAME_TONE_HZ &&
         fabs(found->baud - last->baud) < SAME_BAUD))
        return;
    self->last_found = *found;
    char place[80];
    if (signal_is_morse(found) && self->radio.is_iq)
        snprintf(place, sizeof place, "--frequency %.3fk",
                 radio_hz_of(&self->radio.scale, found->mark_hz) / 1e3);
    else if (signal_is_morse(found))
        snprintf(place, sizeof place, "--mark %.0f", found->mark_hz);
    else if (self->radio.is_iq)
        snprintf(place, sizeof place, "--frequency %.3fk --shift %.0f",
                 radio_hz_of(&self->radio.scale, found->mark_hz) / 1e3,
                 fabs(found->space_hz - found->mark_hz));
    else
        snprintf(place, sizeof place, "--mark %.0f --space %.0f", found->mark_hz, found->space_hz);
    print_status("%s: found %s %s", self->audio->name, place, format_as_options(found, told).text);
}

void advise_found(adviser *self, const rtty_event *event, bool begins)
{
    uint8_t *due = &self->characters_due[event->station];
    if (begins)
        *due = MEASURING_CHARACTERS;
    if (*due == 0)
        return;
    *due = event->kind == RTTY_EVENT_END ? 0 : (uint8_t)(*due - 1);
    if (*due == 0)
        report_found(self, event);
}

/*
 * Has the listener try the tones that the receiver suggests. With no listener, they are trusted. A
 * suggestion near the last one replaces it, since the later measurement is the better.
 */
static void try_suggestion(const adviser *self, suggestion *own, double mark_hz, double space_hz)
{
    const bool is_same = fabs(mark_hz - own->mark_hz) < SAME_TONE_HZ;
    if (own->works && !is_same)
        return;
    *own = (suggestion){mark_hz, space_hz, is_same ? own->tries : 0, own->works};
    if (own->works || own->tries == MAX_TRIES)
        return;
    own->tries++;
    own->works = !self->listener || listener_try_tones(self->listener, mark_hz, space_hz);
}

static void try_tuning(adviser *self, const rtty_report *report)
{
    if (report->nearby_mark_hz != 0)
        try_suggestion(self, &self->nearby, report->nearby_mark_hz, report->nearby_space_hz);
    rtty_signal whole = self->told;
    signal_derive_tones(&whole);
    if (report->seems_reversed)
        try_suggestion(self, &self->reversed, whole.space_hz, whole.mark_hz);
}

/* A signal at another speed may give a few characters too, but retuning will not copy it. */
static bool has_heard_another_speed(const adviser *self)
{
    if (!self->listener || self->told.baud == 0)
        return false;
    const rtty_signal heard = listener_opinion(self->listener).heard;
    return heard.baud != 0 && !is_same_speed(&heard, &self->told);
}

static void advise_tuning(adviser *self)
{
    if (has_heard_another_speed(self))
        return;
    if (self->nearby.works && !self->said_nearby)
        print_note("%s: a signal lies beyond --afc: retune, or use --mark %.0f --space %.0f",
                   self->audio->name, self->nearby.mark_hz, self->nearby.space_hz);
    self->said_nearby = self->nearby.works;
    if (self->reversed.works && !self->said_reversed)
        print_note("%s: mark and space seem to be exchanged: add or remove --reverse",
                   self->audio->name);
    self->said_reversed = self->reversed.works;
}

static void advise_silent(adviser *self)
{
    if (!self->said_silent)
        print_note("%s: no signal, as the audio is silent: check the source and its level",
                   self->audio->name);
    self->said_silent = true;
}

/* A software radio's samples may be scaled far down, and lose nothing by it. */
static bool is_silent(const adviser *self, const rtty_report *report)
{
    return self->radio.is_iq ? report->peak == 0 : report->peak < SILENT_PEAK;
}

bool advise_elsewhere(const char *name, const second_opinion *opinion)
{
    if (opinion->looks_like_iq)
        print_note("%s: no signal found as audio, but the two channels look like I/Q: add --iq",
                   name);
    else if (opinion->above.mark_hz != 0)
        print_note("%s: no signal found, but two tones lie above the range searched: add --mark "
                   "%.0f --space %.0f",
                   name, opinion->above.mark_hz, opinion->above.space_hz);
    return opinion->looks_like_iq || opinion->above.mark_hz != 0;
}

static bool narrows_search(const rtty_signal *told)
{
    return told->mark_hz != 0 || told->space_hz != 0 || told->shift_hz != 0 || told->baud != 0;
}

/*
 * The listener heard the signal with the default settings, so the advice restores any that the user
 * has changed and that may prevent copy.
 */
static void advise_heard(const adviser *self, const rtty_signal *heard)
{
    const rtty_receiver_config *config = &self->config;
    const bool is_told = narrows_search(&self->told);
    print_note("%s: no signal found%s%s%s, but heard %s: %suse %s%s%s%s", self->audio->name,
               is_told ? " as told" : "", self->configured_in ? " in " : "",
               self->configured_in ? self->configured_in : "", signal_in_words(heard).text,
               is_told || self->radio.is_named ? "instead " : "",
               signal_as_options(heard, is_told || self->configured_in).text,
               config->squelch > 1 ? " --squelch 1" : "",
               config->only != RTTY_TONES_BOTH ? " --only both" : "",
               demod_is_historical(config->demod) ? " --demod sequence" : "");
}

/* True if it has said what the audio holds, now or before. */
static bool ask_listener(adviser *self)
{
    if (!self->listener || self->said_elsewhere)
        return self->said_elsewhere;
    const second_opinion opinion = listener_opinion(self->listener);
    if (advise_elsewhere(self->audio->name, &opinion))
        return self->said_elsewhere = true;
    if (opinion.heard.baud != 0)
        advise_heard(self, &opinion.heard);
    else if (opinion.morse.wpm != 0)
        print_note("%s: no signal found, but heard Morse at %.0f Hz and %.0f wpm: %suse "
                   "--code morse",
                   self->audio->name, opinion.morse.signal.mark_hz, opinion.morse.wpm,
                   narrows_search(&self->told) ? "instead " : "");
    return self->said_elsewhere = opinion.heard.baud != 0 || opinion.morse.wpm != 0;
}

void advise_on_start_time(const audio_source_info *audio)
{
    if (audio->start_utc_s != 0 && audio->start_may_be_local)
        print_note("%s: taking the time in the name as UTC, though SDR++ may have used local time",
                   audio->name);
}

static void advise_if_full(adviser *self, const rtty_report *report)
{
    if (report->left_out && !self->said_full)
        print_note("%s: the limit of %d signals at once is reached, so any more are left out: "
                   "filter the audio, or choose a --channel",
                   self->audio->name, RTTY_MAX_STATIONS);
    self->said_full = report->left_out;
}

void advise_meanwhile(adviser *self, const rtty_report *report)
{
    try_tuning(self, report);
    if (!self->audio->is_live)
        return;
    advise_tuning(self);
    advise_if_full(self, report);
    if (report->characters == 0 && !self->said_reversed && !self->said_nearby &&
        report->audio_s > self->looked_s + ELSEWHERE_WAIT_S) {
        self->looked_s = report->audio_s;
        ask_listener(self);
    }
    if (self->audio->is_device && report->audio_s > SILENT_WAIT_S && is_silent(self, report))
        advise_silent(self);
}

/* Clipped FSK still copies, so clipping is only ever given as a second possible cause. */
static void explain_search(const adviser *self, const rtty_report *report)
{
    const rtty_signal *told = &self->told;
    const char *name = self->audio->name;
    char clipping[100] = "";
    if (report->clipped_fraction > CLIPPED_FRACTION)
        snprintf(clipping, sizeof clipping,
                 "; also, %.0f %% of the audio is clipping: turn the level down, or check --raw",
                 100 * report->clipped_fraction);
    if (self->radio.is_named)
        print_note(
            "%s: no signal found at %.2f kHz: check %s, or leave out --frequency to search%s", name,
            radio_hz_of(&self->radio.scale, self->radio.named_hz) / 1e3,
            self->radio.is_iq ? "--centre and --swap-iq" : "--dial and --sideband", clipping);
    else if (self->listener && listener_opinion(self->listener).has_heard_all)
        print_note("%s: no signal found%s in any known mode at the usual speeds%s%s", name,
                   narrows_search(told) ? " as told, nor" : "",
                   told->baud == 0 ? ": give --baud for another" : "", clipping);
    else if (self->configured_in)
        print_note("%s: no signal found as told in %s: give --preset none to search%s", name,
                   self->configured_in, clipping);
    else if (narrows_search(told))
        print_note("%s: no signal found as told: leave out the preset, tones and speed to search%s",
                   name, clipping);
    else
        print_note("%s: no signal found at the usual speeds: give --baud for another, or see what "
                   "'rtty-tu tune --index' lists%s",
                   name, clipping);
}

static void explain_no_copy(adviser *self, const rtty_report *report)
{
    const char *name = self->audio->name;
    if (report->audio_s == 0)
        print_note("%s: no signal, as it holds no audio", name);
    else if (is_silent(self, report))
        advise_silent(self);
    else if (ask_listener(self))
        return;
    else if (report->peak < LOW_PEAK && !self->radio.is_iq)
        print_note("%s: no signal found, and the level is very low (peak %.0f dBFS): turn it up",
                   name, 2 * power_to_db(report->peak));
    else
        explain_search(self, report);
}

/* Ctrl-C is how listening to a sound card ends, but it abandons a file. */
static bool wants_explanation(const adviser *self)
{
    return !interrupted() || self->audio->is_device;
}

void advise_at_end(adviser *self, const rtty_report *report)
{
    const char *name = self->audio->name;
    if (self->listener && wants_explanation(self))
        listener_finish(self->listener);
    try_tuning(self, report);
    advise_tuning(self);
    advise_if_full(self, report);
    if (report->bad_samples)
        print_note("%s: %" PRIu64 " samples were not numbers, and were taken as silence", name,
                   report->bad_samples);
    if (report->characters == 0) {
        if (!self->said_reversed && !self->said_nearby && wants_explanation(self))
            explain_no_copy(self, report);
        return;
    }
    if (report->clipped_fraction > CLIPPED_FRACTION)
        print_status("%s: %.0f %% of the audio is clipping: weak signals copy better at a lower "
                     "level",
                     name, 100 * report->clipped_fraction);
    if (report->framing_errors || report->parity_errors)
        print_status("%s: %" PRIu64 " framing and %" PRIu64 " parity errors in %" PRIu64
                     " characters",
                     name, report->framing_errors, report->parity_errors, report->characters);
}
