#include "cli/decode/advice.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "cli/messages.h"
#include "cli/options/signal.h"
#include "code/nominal.h"
#include "rx/modes.h"
#include "sys/interrupt.h"

/* A few steps of 16-bit audio: a muted input with only dither or hum on it. */
#define SILENT_PEAK 2e-4
/* Receiver audio this low has usually been taken from the wrong input. */
#define LOW_PEAK 3e-3
/* A clean sine at full scale has 8 % of its samples there; one that is 1 dB too loud has 30 %. */
#define CLIPPED_FRACTION 0.15
#define SILENT_WAIT_S 5.0
/* With no copy for this long, look for I/Q, and for tones above the range searched. */
#define ELSEWHERE_WAIT_S 10.0
/* A find within these of the last is the same station again. */
#define SAME_TONE_HZ 10.0
#define SAME_BAUD 1.0
/* A find is reported after this many characters: the first may hold only one unit of space. */
enum { MEASURING_CHARACTERS = 16 };

static void tell_found(adviser *self, const rtty_event *event)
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
    if (self->radio.is_iq)
        snprintf(place, sizeof place, "--frequency %.3fk --shift %.0f",
                 radio_hz_of(&self->radio.scale, found->mark_hz) / 1e3,
                 fabs(found->space_hz - found->mark_hz));
    else
        snprintf(place, sizeof place, "--mark %.0f --space %.0f", found->mark_hz, found->space_hz);
    char stop[32] = "";
    if (mode_of(found)->has_start_and_stop)
        snprintf(stop, sizeof stop, " --stop %.3g", nominal_signal(found, told).stop_units);
    const bool has_parity = found->parity != RTTY_PARITY_NONE;
    print_status("%s: found %s --baud %.4g%s --code %s%s%s", self->audio->name, place,
                 clamp(found->baud, MIN_BAUD, MAX_BAUD), stop, signal_code_word(found).text,
                 has_parity ? " --parity " : "", has_parity ? signal_parity_word(found).text : "");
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
        tell_found(self, event);
}

static void advise_tuning(adviser *self, const rtty_report *report)
{
    if (report->nearby_mark_hz != 0 && !self->said_nearby)
        print_note("%s: a signal lies beyond --afc: retune, or use --mark %.0f --space %.0f",
                   self->audio->name, report->nearby_mark_hz, report->nearby_space_hz);
    self->said_nearby = self->said_nearby || report->nearby_mark_hz != 0;
    if (report->seems_reversed && !self->said_reversed)
        print_note("%s: mark and space seem to be exchanged: add or remove --reverse",
                   self->audio->name);
    self->said_reversed = self->said_reversed || report->seems_reversed;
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

bool advise_elsewhere(const char *name, lookout *wide, const rtty_signal *told)
{
    const lookout_view view = lookout_report(wide);
    /* Told tones are listened to wherever they are, and have advice of their own. */
    const bool is_above = view.mark_hz != 0 && told->mark_hz == 0 && told->space_hz == 0;
    if (view.looks_like_iq)
        print_note("%s: no signal found as audio, but the two channels look like I/Q: add --iq",
                   name);
    else if (is_above)
        print_note("%s: no signal found, but two tones lie above the range searched: add --mark "
                   "%.0f --space %.0f",
                   name, view.mark_hz, view.space_hz);
    return view.looks_like_iq || is_above;
}

static bool look_elsewhere(adviser *self)
{
    if (self->lookout && !self->said_elsewhere)
        self->said_elsewhere = advise_elsewhere(self->audio->name, self->lookout, &self->told);
    return self->said_elsewhere;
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
    advise_tuning(self, report);
    advise_if_full(self, report);
    if (report->characters == 0 && report->audio_s > self->looked_s + ELSEWHERE_WAIT_S) {
        self->looked_s = report->audio_s;
        look_elsewhere(self);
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
    else if (self->configured_in)
        print_note("%s: no signal found as told in %s: give --preset none to search%s", name,
                   self->configured_in, clipping);
    else if (told->mark_hz != 0 || told->space_hz != 0 || told->shift_hz != 0 || told->baud != 0)
        print_note("%s: no signal found as told: leave out the preset, tones and speed to search%s",
                   name, clipping);
    else
        print_note("%s: no signal found at the usual speeds: give --baud for another, or see what "
                   "'rtty-tu tune' shows%s",
                   name, clipping);
}

static void explain_no_copy(adviser *self, const rtty_report *report)
{
    const char *name = self->audio->name;
    if (report->audio_s == 0)
        print_note("%s: no signal, as it holds no audio", name);
    else if (is_silent(self, report))
        advise_silent(self);
    else if (look_elsewhere(self))
        return;
    else if (report->peak < LOW_PEAK && !self->radio.is_iq)
        print_note("%s: no signal found, and the level is very low (peak %.0f dBFS): turn it up",
                   name, 2 * power_to_db(report->peak));
    else
        explain_search(self, report);
}

void advise_at_end(adviser *self, const rtty_report *report)
{
    const char *name = self->audio->name;
    advise_tuning(self, report);
    advise_if_full(self, report);
    if (report->bad_samples)
        print_note("%s: %" PRIu64 " samples were not numbers, and were taken as silence", name,
                   report->bad_samples);
    if (report->characters == 0) {
        if (!self->said_reversed && !self->said_nearby &&
            (!interrupted() || self->audio->is_device))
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
