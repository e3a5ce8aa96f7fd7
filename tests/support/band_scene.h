/*
 * A stretch of band as a software radio hears it, and what a band receiver copies from it.
 *
 *     band_scene scene = scene_of_noise(48000, 10, 1);
 *     scene_add_text(&scene, "CQ", -7000, 170, 1, 10);
 *     scene_play(&scene, receiver, 0, 10, 4096);
 */
#ifndef TESTS_SUPPORT_BAND_SCENE_H
#define TESTS_SUPPORT_BAND_SCENE_H

#include "band/band.h"
#include "support/hf_path.h"

/* The caller must free() `iq.samples`. */
typedef struct {
    radio_wave iq;
    dice rng;
} band_scene;

band_scene scene_of_noise(double rate_hz, double seconds, uint64_t seed);
/*
 * Adds a wave of any lower rate, and frees it. What lay at `from_hz` in the wave moves to `to_hz`
 * from the centre. The SNR is that of a wave with a power of 1, against the noise in 3 kHz.
 */
void scene_add_wave(band_scene *self, radio_wave *wave, double from_hz, double to_hz,
                    bool turned_over, double start_s, double snr_db);
/* Adds a teleprinter at 45.45 Bd. Space lies `shift_hz` below mark; the shift may be negative. */
void scene_add_text(band_scene *self, const char *text, double mark_hz, double shift_hz,
                    double start_s, double snr_db);
void scene_add_carrier(band_scene *self, double hz, double snr_db);
/* The faults of a cheap radio: a spike at the centre, and images `image_db` down. */
void scene_spoil(band_scene *self, double spike_snr_db, double image_db);

enum { MAX_COPIED_STATIONS = 16 };

typedef struct {
    char text[2048];
    double mark_hz, space_hz, baud; /* at its last character */
    double first_s;
    bool is_on;
} copied_station;

typedef struct {
    copied_station stations[MAX_COPIED_STATIONS];
    size_t characters;
    uint64_t digest; /* of every event, in order */
} band_copy;

/* Notes the events in `copy`, and aborts if they do not come as START, characters, END. */
band_config band_copy_config(band_copy *copy, double rate_hz, band_choice choice);
/* Pushes the scene from one time to another, `block` frames at once. */
void scene_play(const band_scene *self, band_receiver *receiver, double from_s, double to_s,
                size_t block);
/* The station whose mark is within 10 Hz of this; one with no text if there is none. */
const copied_station *band_copy_at(const band_copy *copy, double mark_hz);
/* How many stations gave any text. */
size_t band_copy_stations(const band_copy *copy);

#endif
