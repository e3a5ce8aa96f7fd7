#include "support/random_scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/audio_faults.h"
#include "support/band_scene.h"
#include "support/contacts.h"
#include "support/morse_station.h"
#include "support/scene_conditions.h"
#include "support/sitor_station.h"
#include "support/speech.h"
#include "support/text_telephone.h"
#include "support/typist.h"

/* Noise before a signal, and after it. */
#define QUIET_S 1.0

/* The scene takes ownership of the text. */
static void expect_text(scene *self, double middle_hz, char *text)
{
    self->frequencies[self->frequency_count++] = (scene_frequency){middle_hz, {text, strlen(text)}};
}

static void receive(scene *self, radio_wave *wave, double snr_db, dice *rng)
{
    self->audio =
        hf_noise(SCENE_RATE_HZ, hf_seconds(wave) + 2 * QUIET_S, CONTACTS_HEADROOM_DB, rng);
    hf_add_wave(&self->audio, wave, QUIET_S, snr_db - CONTACTS_HEADROOM_DB);
    scene_describe(self, "%.0f dB", snr_db);
}

/* Receives a teleprinter's signal with random mistuning, interference and faults of the radio. */
static void receive_on_air(scene *self, radio_wave *wave, double snr_db, dice *rng)
{
    draw_tuning(self, wave, rng);
    receive(self, wave, snr_db, rng);
    draw_intruder(self, snr_db - CONTACTS_HEADROOM_DB, rng);
    draw_radio(self, rng);
    self->suits[TOLD] = self->suits[UNTOLD] = true;
    self->suits[CLASSIC] = dice_below(rng, 4) == 0;
    self->suits[CLASSIC_UNTOLD] = dice_below(rng, 4) == 0;
}

static void tell_teleprinter(scene *self, dice *rng)
{
    static const struct {
        double baud, shift_hz;
    } formats[] = {{45.45, 170}, {45.45, 170}, {45.45, 170}, {45.45, 170}, {45.45, 850},
                   {50, 450},    {50, 85},     {75, 170},    {75, 425},    {100, 340}};
    const unsigned n = dice_below(rng, COUNT_OF(formats));
    rtty_signal *told = &self->told;
    *told = test_station_preset("ham").signal;
    told->baud = formats[n].baud;
    told->shift_hz = formats[n].shift_hz;
    told->mark_hz = round(dice_uniform(rng, 700, 2200));
    told->space_hz = told->mark_hz + told->shift_hz;
    scene_describe(self, "%g Bd, %g Hz", told->baud, told->shift_hz);
}

static test_station draw_transmitter(const rtty_signal *told, double most_off_hz, dice *rng)
{
    static const keying_kind keyings[] = {KEYING_CONTINUOUS, KEYING_CONTINUOUS, KEYING_CONTINUOUS,
                                          KEYING_TWO_OSCILLATORS, KEYING_SHAPED};
    static const double stops_units[] = {1.5, 1.5, 1.5, 1.42, 2, 1};
    test_station station = {.signal = *told, .rate_hz = SCENE_RATE_HZ};
    const double off_hz = dice_uniform(rng, -most_off_hz, most_off_hz);
    station.signal.mark_hz += off_hz;
    station.signal.space_hz += off_hz;
    station.signal.stop_units = ANY_OF(stops_units, rng);
    station.keying = ANY_OF(keyings, rng);
    station.lead_s = dice_uniform(rng, 0.05, 0.4);
    station.tail_s = dice_uniform(rng, 0.03, 0.2);
    station.jitter_s = dice_below(rng, 5) ? 0 : 0.001;
    return station;
}

static radio_wave send_over(const test_station *station, const char *text, fading_path path,
                            dice *rng)
{
    radio_wave wave = test_station_send(station, text, rng);
    hf_fade_by_chance(&wave, path.delay_s, path.spread_hz, rng);
    return wave;
}

/* The scene takes ownership of the text. */
static void send_alone(scene *self, const test_station *station, char *text, dice *rng)
{
    radio_wave wave = send_over(station, text, draw_path(self, rng), rng);
    receive_on_air(self, &wave, dice_uniform(rng, -7, 22), rng);
    expect_text(self, 0, text);
}

static void draw_bulletin(scene *self, dice *rng)
{
    tell_teleprinter(self, rng);
    const test_station station = draw_transmitter(&self->told, 15, rng);
    char *text = random_traffic(160, rng);
    const unsigned form = dice_below(rng, 4);
    for (size_t i = 0; form == 0 && text[i]; i++)
        text[i] = (char)(i % 6 == 5 ? ' ' : '0' + dice_below(rng, 10));
    for (size_t i = 0; form == 1 && text[i]; i++)
        text[i] = (char)(i % 50 < 30 ? "RY"[i % 2] : text[i]);
    scene_describe(self, "%s", form == 0 ? "figures" : form == 1 ? "test slip" : "text");
    send_alone(self, &station, text, rng);
}

static void draw_typist(scene *self, dice *rng)
{
    tell_teleprinter(self, rng);
    test_station station = draw_transmitter(&self->told, 15, rng);
    station.pause_s = dice_uniform(rng, 0.1, 0.5);
    send_alone(self, &station, random_traffic(60, rng), rng);
}

/* An old machine, off its speed, or ASCII; or one tone alone; or only a word or two. */
static void draw_unusual_sender(scene *self, dice *rng)
{
    enum { WORN, ASCII, ONE_TONE, BRIEF, KINDS };
    static const double ascii_bauds[] = {50, 110, 150, 300};
    const unsigned kind = dice_below(rng, KINDS);
    tell_teleprinter(self, rng);
    rtty_signal *told = &self->told;
    if (kind == ASCII) {
        told->baud = ANY_OF(ascii_bauds, rng);
        told->shift_hz = fmax(told->shift_hz, 2 * told->baud);
        told->space_hz = told->mark_hz + told->shift_hz;
        told->code = dice_below(rng, 2) ? RTTY_CODE_ASCII7 : RTTY_CODE_ASCII8;
        told->parity = told->code == RTTY_CODE_ASCII7 ? dice_below(rng, 3) : RTTY_PARITY_NONE;
        scene_describe(self, "ASCII at %g Bd", told->baud);
    } else {
        scene_describe(self, "%s", kind == WORN ? "worn" : kind == BRIEF ? "brief" : "one tone");
    }
    test_station station = draw_transmitter(told, 15, rng);
    if (kind == WORN) {
        station.signal.baud *= dice_uniform(rng, 0.95, 1.05);
        station.bias_units = dice_uniform(rng, -0.15, 0.15);
    }
    station.keying = kind == ONE_TONE ? KEYING_MARK_ONLY : station.keying;
    send_alone(self, &station, random_traffic(kind == BRIEF ? 4 + dice_below(rng, 12) : 120, rng),
               rng);
}

static void draw_faint(scene *self, dice *rng)
{
    tell_teleprinter(self, rng);
    const test_station station = draw_transmitter(&self->told, 15, rng);
    char *text = random_traffic(160, rng);
    radio_wave wave = test_station_send(&station, text, rng);
    receive(self, &wave, dice_uniform(rng, -14, -8) + power_to_db(self->told.baud / 45), rng);
    expect_text(self, 0, text);
    self->suits[TOLD] = self->suits[UNTOLD] = true;
}

static void draw_overs(scene *self, dice *rng)
{
    enum { STATIONS = 3, OVERS = 8, LONGEST_OVER = 30 };
    static const double longest_gaps_s[] = {0.1, 0.5, 1, 3, 6};
    tell_teleprinter(self, rng);
    const fading_path path = draw_path(self, rng);
    const double longest_gap_s = ANY_OF(longest_gaps_s, rng);
    scene_describe(self, "up to %g s apart", longest_gap_s);
    test_station stations[STATIONS];
    double levels_db[STATIONS];
    for (size_t n = 0; n < STATIONS; n++) {
        stations[n] = draw_transmitter(&self->told, fmin(30, self->told.shift_hz / 5), rng);
        levels_db[n] = dice_uniform(rng, 0, 15);
    }
    char *sent = must_allocate((size_t)OVERS * (LONGEST_OVER + 2), 1);
    radio_wave whole = {0};
    for (size_t n = 0, length = 0; n < OVERS; n++) {
        char *text = sent + length;
        char *words = random_traffic(8 + dice_below(rng, LONGEST_OVER - 8), rng);
        length += (size_t)sprintf(text, " %s ", words);
        free(words);
        /* Half of them count on the far printer being in letters. */
        radio_wave wave = n % 2 ? typist_send(&stations[n % STATIONS], SENDER_UNSHIFTS, text, rng)
                                : test_station_send(&stations[n % STATIONS], text, rng);
        hf_fade_by_chance(&wave, path.delay_s, path.spread_hz, rng);
        hf_join(&whole, &wave, n ? hf_seconds(&whole) + dice_uniform(rng, 0, longest_gap_s) : 0,
                levels_db[n % STATIONS]);
    }
    receive_on_air(self, &whole, dice_uniform(rng, -7, 15), rng);
    expect_text(self, 0, sent);
}

static band_conditions draw_band(scene *self, dice *rng)
{
    const fading_path path = draw_path(self, rng);
    const double weakest_db = dice_uniform(rng, -10, 8);
    const double least_gap_s = dice_below(rng, 4) ? 0.1 : -0.12;
    scene_describe(self, "from %.0f dB", weakest_db);
    self->told = test_station_preset("ham").signal;
    return (band_conditions){{weakest_db, weakest_db + 18},
                             30,
                             {least_gap_s, 1},
                             path.delay_s,
                             .spread_hz = fmin(path.spread_hz, 1)};
}

static void draw_contest(scene *self, dice *rng)
{
    band_conditions band = draw_band(self, rng);
    band.filter_hz = (double[]){0, 0, 250, 500}[dice_below(rng, 4)];
    band.agc_decay_s = band.filter_hz > 0 ? 0.15 : 0;
    contacts *run = contacts_make(&band, self->told.mark_hz, SCENE_RATE_HZ, 200, rng);
    self->audio = contacts_receive(run, &band, rng);
    expect_text(self, 0, strdup(run->text));
    contacts_free(run);
    self->suits[TOLD] = self->suits[UNTOLD] = true;
    self->suits[ALL] = dice_below(rng, 2);
}

static void draw_passband(scene *self, dice *rng)
{
    const band_conditions band = draw_band(self, rng);
    radio_wave whole = {0};
    const double apart_hz = dice_uniform(rng, 300, 500);
    for (size_t n = 0; n < SCENE_FREQUENCIES; n++) {
        const double mark_hz = 500 + apart_hz * (double)n;
        contacts *run = contacts_make(&band, mark_hz, SCENE_RATE_HZ, 100, rng);
        hf_join(&whole, &run->wave, dice_uniform(rng, 0, 3), 0);
        run->wave.samples = NULL;
        expect_text(self, mark_hz + self->told.shift_hz / 2, strdup(run->text));
        contacts_free(run);
    }
    receive(self, &whole, CONTACTS_HEADROOM_DB, rng);
    if (dice_below(rng, 3) == 0)
        audio_clip(&self->audio, 9);
    self->suits[ALL] = true;
}

static void draw_iq(scene *self, dice *rng)
{
    enum { RATE_HZ = 12000, SECONDS = 26 };
    const band_conditions band = draw_band(self, rng);
    band_scene iq = scene_of_noise(RATE_HZ, SECONDS, rng->state);
    const double middle_hz = (self->told.mark_hz + self->told.space_hz) / 2;
    double at_hz = -4000;
    for (size_t n = 0; n < SCENE_FREQUENCIES; n++) {
        at_hz += dice_uniform(rng, 350, 1700);
        contacts *run = contacts_make(&band, self->told.mark_hz, SCENE_RATE_HZ, 70, rng);
        scene_add_wave(&iq, &run->wave, middle_hz, at_hz, true, dice_uniform(rng, 0, 2),
                       CONTACTS_HEADROOM_DB);
        run->wave.samples = NULL;
        expect_text(self, at_hz, strdup(run->text));
        contacts_free(run);
    }
    scene_add_carrier(&iq, dice_uniform(rng, -5000, 5000), 15);
    self->audio = (recording){(float *)iq.iq.samples, iq.iq.count, RATE_HZ};
    self->suits[BAND] = true;
    self->suits[BAND_UNTOLD] = dice_below(rng, 2);
}

static void draw_text_telephone(scene *self, dice *rng)
{
    static const double leads_s[] = {0, 0.01, 0.05, 0.15};
    text_telephone phone = {.lead_s = ANY_OF(leads_s, rng)};
    phone.hold_s = dice_uniform(rng, 0, 0.3);
    phone.silence_s = dice_uniform(rng, 0.04, 1);
    phone.mark_error = dice_uniform(rng, -0.04, 0.04);
    phone.space_error = dice_uniform(rng, -0.04, 0.04);
    phone.baud = dice_below(rng, 4) ? 45.45 : 50;
    scene_describe(self, "lead %g s, %g Bd", phone.lead_s, phone.baud);
    char *text = random_traffic(30, rng);
    radio_wave wave = text_telephone_send(&phone, text, rng);
    receive(self, &wave, dice_uniform(rng, 3, 30), rng);
    audio_mu_law(&self->audio);
    expect_text(self, 0, text);
    self->told = test_station_preset("tdd").signal;
    self->suits[TOLD] = self->suits[UNTOLD] = true;
    self->suits[CLASSIC] = dice_below(rng, 4) == 0;
}

static void draw_modem(scene *self, dice *rng)
{
    enum { BURSTS = 3, BURST_BYTES = 80, BYTES = BURSTS * BURST_BYTES };
    static const char *const presets[] = {"bell103", "bell202", "v21", "v23"};
    const char *preset = ANY_OF(presets, rng);
    scene_describe(self, "%s", preset);
    test_station station = test_station_preset(preset);
    station.signal.code = RTTY_CODE_BYTES;
    self->told = station.signal;
    station.lead_s = station.tail_s = dice_uniform(rng, 2, 60) / self->told.baud;
    station.pause_s = dice_below(rng, 3) ? 0 : 5 / self->told.baud;
    char *sent = random_bytes(BYTES, rng);
    memset(sent, (int)dice_below(rng, 2) * 0x55, dice_below(rng, 2) * (size_t)20);
    radio_wave whole = {0};
    for (size_t done = 0; done < BYTES; done += BURST_BYTES) {
        radio_wave wave =
            test_station_send_bytes(&station, (byte_string){sent + done, BURST_BYTES}, rng);
        hf_join(&whole, &wave, done ? hf_seconds(&whole) + dice_uniform(rng, 0.1, 1) : 0, 0);
    }
    receive(self, &whole, dice_uniform(rng, 0, 20) + power_to_db(self->told.baud / 300), rng);
    self->frequencies[self->frequency_count++] = (scene_frequency){0, {sent, BYTES}};
    self->suits[TOLD] = true;
}

static void draw_sitor(scene *self, dice *rng)
{
    rtty_signal_preset(&self->told, "navtex", NULL);
    self->told.mark_hz = round(dice_uniform(rng, 700, 2200));
    self->told.space_hz = self->told.mark_hz + self->told.shift_hz;
    const double off_hz = dice_uniform(rng, -15, 15);
    const sitor_station station = {self->told.mark_hz + off_hz, self->told.space_hz + off_hz,
                                   self->told.baud, .phasing_s = 2.0 * dice_below(rng, 3)};
    char *text = random_traffic(140, rng);
    radio_wave wave = sitor_send(&station, text);
    const fading_path path = draw_path(self, rng);
    hf_fade_by_chance(&wave, path.delay_s, path.spread_hz, rng);
    receive_on_air(self, &wave, dice_uniform(rng, -8, 15), rng);
    expect_text(self, 0, text);
    self->suits[CLASSIC] = self->suits[CLASSIC_UNTOLD] = false;
}

/* Random symbols on a steady clock, as in any synchronous mode with two tones or more. */
static radio_wave synchronous_keying(const rtty_signal *told, double seconds, dice *rng)
{
    static const double bauds[] = {31.25, 50, 75, 100, 150, 200, 300};
    const double baud = ANY_OF(bauds, rng);
    const unsigned tones = dice_below(rng, 3) ? 2 : 4;
    const size_t count = (size_t)(seconds * SCENE_RATE_HZ);
    radio_wave wave = {must_allocate(count, sizeof *wave.samples), count, SCENE_RATE_HZ};
    double cycles = 0;
    double tone_hz = 0;
    for (size_t n = 0, symbols = 0; n < count; n++) {
        if ((double)n * baud >= (double)symbols * SCENE_RATE_HZ) {
            tone_hz = told->mark_hz + told->shift_hz * dice_below(rng, tones) / (tones - 1);
            symbols++;
        }
        cycles = fmod(cycles + tone_hz / SCENE_RATE_HZ, 1);
        wave.samples[n] = cexpf(I * (float)(TWO_PI * cycles));
    }
    return wave;
}

/* A scene with no teleprinter, in which whatever prints is an error. */
static void draw_other_mode(scene *self, dice *rng)
{
    enum { NOISE, SPEECH, MORSE, SYNCHRONOUS, KINDS, SECONDS = 20 };
    const unsigned kind = dice_below(rng, KINDS);
    tell_teleprinter(self, rng);
    scene_describe(self, "%s", (const char *[]){"noise", "speech", "Morse", "FSK"}[kind]);
    const double level_db = dice_uniform(rng, -3, 25) - CONTACTS_HEADROOM_DB;
    self->audio = hf_noise(SCENE_RATE_HZ, SECONDS, CONTACTS_HEADROOM_DB, rng);
    if (kind == SPEECH)
        add_speech(&self->audio, level_db, rng);
    if (kind == MORSE || kind == SYNCHRONOUS) {
        const test_fist hand = {.wpm = dice_uniform(rng, 12, 45)};
        radio_wave wave = kind == MORSE ? morse_traffic(&hand, self->told.mark_hz, SECONDS, rng)
                                        : synchronous_keying(&self->told, SECONDS, rng);
        const fading_path path = draw_path(self, rng);
        hf_fade(&wave, path.delay_s, path.spread_hz, rng);
        hf_add_wave(&self->audio, &wave, QUIET_S, level_db);
    }
    draw_intruder(self, level_db, rng);
    draw_radio(self, rng);
    expect_text(self, 0, strdup(""));
    self->suits[TOLD] = self->suits[UNTOLD] = true;
}

scene scene_draw(uint64_t seed, unsigned number)
{
    static const struct {
        const char *name;
        unsigned share;
        void (*draw)(scene *self, dice *rng);
    } kinds[] = {{"bulletin", 8, draw_bulletin},
                 {"overs", 9, draw_overs},
                 {"typist", 4, draw_typist},
                 {"unusual", 5, draw_unusual_sender},
                 {"faint", 2, draw_faint},
                 {"contest", 4, draw_contest},
                 {"passband", 1, draw_passband},
                 {"iq", 1, draw_iq},
                 {"telephone", 3, draw_text_telephone},
                 {"modem", 3, draw_modem},
                 {"sitor", 2, draw_sitor},
                 {"other", 5, draw_other_mode}};
    size_t kind = 0;
    for (unsigned rest = number; rest >= kinds[kind].share; kind = (kind + 1) % COUNT_OF(kinds))
        rest -= kinds[kind].share;
    dice rng = {seed << 32 | number};
    scene self = {.kind = kinds[kind].name, .told = RTTY_SIGNAL_DEFAULTS};
    kinds[kind].draw(&self, &rng);
    return self;
}

void scene_free(scene *self)
{
    free(self->audio.samples);
    for (size_t n = 0; n < self->frequency_count; n++)
        free((char *)self->frequencies[n].sent.bytes);
}
