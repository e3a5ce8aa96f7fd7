#include "support/sitor_tally.h"

#include <math.h>
#include <stdlib.h>

#include "code/sitor.h"
#include "support/copy.h"
#include "support/morse_station.h"
#include "support/sitor_station.h"
#include "support/station.h"

enum { MARK_HZ = 1085, SPACE_HZ = 915, SCENES = 4 };
#define LEAD_S 1.0
#define PAIR_S (PAIR_UNITS / SITOR_BAUD)

const double band_floors[CONFIDENCE_BANDS] = {0.5, 0.8, 0.95, 0.99};

typedef struct {
    double snr_db, delay_s, spread_hz;
    enum { NO_JAMMER, STATIC, MORSE, TELEPRINTER, OTHER_BROADCAST } jammer;
    double jammer_db;
} scene;

static const scene scenes[SITOR_HARDSHIPS][SCENES] = {
    [SITOR_WEAK] = {{.snr_db = -11}, {.snr_db = -12}, {.snr_db = -12.5}, {.snr_db = -13}},
    [SITOR_FADING] = {{-6, 0.001, 0.2, NO_JAMMER, 0},
                      {-8, 0.001, 0.5, NO_JAMMER, 0},
                      {-8, 0.002, 1, NO_JAMMER, 0},
                      {-6, 0.003, 10, NO_JAMMER, 0}},
    [SITOR_JAMMED] = {{-7, 0, 0, STATIC, 25},
                      {-7, 0.001, 0.5, MORSE, 3},
                      {0, 0, 0, TELEPRINTER, 0},
                      {-4, 0, 0, OTHER_BROADCAST, -3}}};

static void jam(recording *audio, const scene *air, size_t length, dice *rng)
{
    const double seconds = (double)audio->count / audio->rate_hz;
    char *text = random_traffic(length, rng);
    test_station ship = test_station_preset("ham");
    ship.signal.mark_hz = MARK_HZ + 40;
    ship.signal.space_hz = SPACE_HZ + 40;
    const sitor_station rival = {.mark_hz = MARK_HZ + 8, .space_hz = SPACE_HZ + 8, .baud = 100};
    radio_wave wave = {0};
    if (air->jammer == STATIC)
        hf_add_static(audio, 40, air->jammer_db, rng);
    else if (air->jammer == MORSE)
        wave = morse_traffic(&(test_fist){.wpm = 28}, SPACE_HZ + 15, seconds, rng);
    else if (air->jammer == TELEPRINTER)
        wave = test_station_send(&ship, text, rng);
    else if (air->jammer == OTHER_BROADCAST)
        wave = sitor_send(&rival, text);
    if (wave.samples)
        hf_add_wave(audio, &wave, LEAD_S + 0.033, air->jammer_db);
    free(text);
}

typedef struct {
    sitor_tally *tally;
    const unsigned *sent;
    size_t count;
} marker;

/* Slots keep time, so a character's time says which of those sent it is. */
static void mark_character(void *context, const rtty_event *event)
{
    const marker *self = context;
    if (event->kind != RTTY_EVENT_CHARACTER)
        return;
    const size_t place = (size_t)lround((event->time_s - LEAD_S) / PAIR_S);
    int band = CONFIDENCE_BANDS - 1;
    while (band >= 0 && event->confidence < band_floors[band])
        band--;
    if (band < 0)
        return;
    self->tally->bands[band].count++;
    self->tally->bands[band].right += place < self->count && self->sent[place] == event->code;
    self->tally->bands[band].promised += event->confidence;
}

static void add_scene(sitor_tally *self, const scene *air, size_t length, dice *rng)
{
    const rtty_signal told = {
        .size = sizeof told, .code = RTTY_CODE_SITOR_B, .mark_hz = MARK_HZ, .space_hz = SPACE_HZ};
    char *text = random_traffic(length, rng);
    size_t count;
    unsigned *sent = typed_codes(&told, text, &count);
    radio_wave wave =
        sitor_send(&(sitor_station){.mark_hz = MARK_HZ, .space_hz = SPACE_HZ, .baud = 100}, text);
    if (air->spread_hz > 0)
        hf_fade(&wave, air->delay_s, air->spread_hz, rng);
    recording audio = hf_noise(wave.rate_hz, hf_seconds(&wave) + 2 * LEAD_S, air->snr_db, rng);
    hf_add_wave(&audio, &wave, LEAD_S, 0);
    jam(&audio, air, length, rng);
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.on_event = mark_character;
    config.context = &(marker){self, sent, count};
    receive_recording(&audio, &told, config);
    free(audio.samples);
    free(sent);
    free(text);
}

void sitor_tally_add(sitor_tally *self, sitor_hardship kind, size_t length, dice *rng)
{
    for (int i = 0; i < SCENES; i++)
        add_scene(self, &scenes[kind][i], length, rng);
}
