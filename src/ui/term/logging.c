#include "ui/term/logging.h"

#include <string.h>

#include "base/error.h"

static void time_contact(term_logging *self, const contact *who)
{
    if (strcmp(self->timed_call, who->other) != 0) {
        memcpy(self->timed_call, who->other, CALL_BYTES);
        self->began = time(NULL);
    }
}

void logging_run(term_logging *self, station *our_station)
{
    time_contact(self, &our_station->config.who);
    if (our_station->state == STATION_RECEIVING)
        contact_log_sync(&self->contacts, &our_station->message);
}

static double mark_on_air_hz(const station *our_station)
{
    const radio_dial dial = dial_watch_known(&our_station->dial);
    const rtty_signal signal = tuning_sent(&our_station->tuned);
    return dial_mark_hz(&dial, signal.mark_hz, signal.space_hz);
}

const char *logging_band(const term_logging *self, const station *our_station)
{
    const double hz = mark_on_air_hz(our_station);
    return hz > 0 ? adif_band_at(hz) : self->usual_band;
}

static bool check_can_log(const term_logging *self, const contact *who, rtty_error *error)
{
    if (!self->contacts.path)
        return refuse(error, "there is no log of contacts: start term with --adif FILE");
    return *who->other || refuse(error, "there is no call to log: press Ctrl-K or Ctrl-O");
}

void logging_add_contact(term_logging *self, station *our_station, pane_text *traffic)
{
    contact *who = &our_station->config.who;
    time_contact(self, who);
    const adif_contact made = {.who = who,
                               .began = self->began,
                               .ended = time(NULL),
                               .hz = mark_on_air_hz(our_station),
                               .band = logging_band(self, our_station),
                               .code = our_station->sender.signal.code};
    if (!check_can_log(self, who, &our_station->message) ||
        !contact_log_add(&self->contacts, &made, &our_station->message))
        return;
    char note[128];
    snprintf(note, sizeof note, "Logged %s%s", who->other,
             made.band || made.hz > 0 ? "" : " with no band: give --band, or --follow-radio");
    pane_add_note(traffic, note);
    contact_finish(who);
    time_contact(self, who);
}
