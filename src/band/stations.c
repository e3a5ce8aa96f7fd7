#include "band/stations.h"

#include <math.h>

/* A station claims its tones for this long after a character. */
#define CLAIMED_S 7.0
/* A station's power falls slowly, so that it does not lose its place in a fade or a pause. */
#define FALL_DB_A_SECOND 1.0

void stations_free(station_table *self)
{
    for (size_t number = 0; number < BAND_MAX_STATIONS; number++)
        slice_destroy(self->each[number].slice);
    roster_free(&self->on_air);
}

static double now_s(const station_table *self)
{
    const band_spectra *spectra = channeliser_spectra(self->band);
    return (double)spectra->end * spectra->hop_s;
}

static void pass_events(station_table *self, size_t number)
{
    slice *from = self->each[number].slice;
    for (size_t i = 0; i < from->event_count; i++) {
        rtty_event event = event_recall(&from->events[i]);
        event.station = (unsigned)number;
        if (roster_pass(&self->on_air, &event))
            self->each[number].copied_s = now_s(self);
    }
    from->event_count = 0;
}

static void close_station(station_table *self, size_t number)
{
    band_station *own = &self->each[number];
    slice_finish(own->slice);
    pass_events(self, number);
    slice_destroy(own->slice);
    roster_claim(&self->on_air, number, NULL);
    own->slice = NULL;
    self->open_count--;
}

bool stations_open(station_table *self, const rtty_signal *found, size_t most)
{
    slice *opened = slice_create(self->set, self->band, found);
    if (!opened)
        return false;
    stations_shed(self, most - 1);
    while (self->each[opened->number].slice)
        opened->number++;
    self->each[opened->number] =
        (band_station){opened, activity_power(self->activity, found), now_s(self)};
    self->open_count++;
    return true;
}

void stations_shed(station_table *self, size_t most)
{
    while (self->open_count > most)
        close_station(self, (size_t)(stations_weakest(self) - self->each));
}

void stations_close_all(station_table *self)
{
    for (size_t number = 0; number < BAND_MAX_STATIONS; number++)
        if (self->each[number].slice)
            close_station(self, number);
}

const band_station *stations_weakest(const station_table *self)
{
    const band_station *weakest = NULL;
    for (const band_station *own = self->each; own < self->each + BAND_MAX_STATIONS; own++)
        if (own->slice && (!weakest || own->power < weakest->power))
            weakest = own;
    return weakest;
}

bool stations_cover(const station_table *self, const rtty_signal *signal)
{
    for (const band_station *own = self->each; own < self->each + BAND_MAX_STATIONS; own++)
        if (own->slice && slice_covers(own->slice, self->set, signal))
            return true;
    return false;
}

void stations_claim(station_table *self)
{
    for (size_t number = 0; number < BAND_MAX_STATIONS; number++) {
        const band_station *own = &self->each[number];
        if (!own->slice)
            continue;
        const rtty_signal *found = &own->slice->found;
        const claim tones = {{[MARK_TONE] = found->mark_hz, [SPACE_TONE] = found->space_hz},
                             .reach_hz = claim_reach_hz(CROWDED_REACH_HZ, found->baud),
                             .until_s = INFINITY};
        roster_claim(&self->on_air, number,
                     now_s(self) < own->copied_s + CLAIMED_S ? &tones : NULL);
    }
}

void stations_collect(station_table *self, double turn_s)
{
    const double fall = pow(10, -FALL_DB_A_SECOND * turn_s / 10);
    for (size_t number = 0; number < BAND_MAX_STATIONS; number++) {
        band_station *own = &self->each[number];
        if (!own->slice)
            continue;
        pass_events(self, number);
        own->power = fmax(fall * own->power, activity_power(self->activity, &own->slice->found));
        if (now_s(self) > own->copied_s + UNUSED_S)
            close_station(self, number);
    }
}
