#include "rx/modes.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/sized.h"
#include "code/nominal.h"
#include "code/same.h"
#include "code/signal.h"
#include "code/sitor.h"
#include "rx/config.h"
#include "rx/framing/classic/framing.h"
#include "rx/framing/morse/framing.h"
#include "rx/framing/same/framing.h"
#include "rx/framing/sitor_b/framing.h"
#include "rx/framing/start_stop/framing.h"

#define FAST_MODEM_BAUD 1200.0
/* Between a teleprinter's top speed and the 600 Bd to which a fast modem may fall back. */
#define MIN_FAST_MODEM_BAUD 450.0

static bool is_sitor_b(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_SITOR_B;
}

static bool may_be_sitor_b(const rtty_signal *told)
{
    return is_sitor_b(told) || (told->code == RTTY_CODE_AUTO && told->stop_units == 0 &&
                                (told->baud == 0 || told->baud == SITOR_BAUD));
}

static bool is_bytes(const rtty_signal *signal)
{
    return signal->code == RTTY_CODE_BYTES;
}

static bool is_modem_text(const rtty_signal *signal)
{
    return !signal_is_five_unit(signal) && !is_bytes(signal) && !signal_is_same_alert(signal) &&
           signal->baud >= MAX_PRINTER_BAUD;
}

static bool is_fast_modem(const rtty_signal *signal)
{
    return is_modem_text(signal) && signal->baud > MIN_FAST_MODEM_BAUD;
}

static bool is_never_told(const rtty_signal *told)
{
    (void)told;
    return false;
}

static bool may_be_text_telephone(const rtty_signal *told)
{
    return told->code == RTTY_CODE_AUTO || signal_is_text_telephone(told);
}

static bool is_anything(const rtty_signal *signal)
{
    (void)signal;
    return true;
}

static bool may_be_teleprinter(const rtty_signal *told)
{
    return !is_sitor_b(told) && !is_bytes(told) && !is_modem_text(told) &&
           !signal_is_receive_only(told);
}

#define START_STOP .framings = {&start_stop_framing, &classic_framing}, .has_start_and_stop = true
/* A modem has its line to itself, and some of its bytes look much like other keying. */
#define MODEM                                                                                      \
    START_STOP,                                                                                    \
        .is_data = true,                                                                           \
        .keying = {                                                                                \
            .arrival = 5, .departure = 4, .no_lead = 6, .other_mode = 25, .repeats_codes = true}
/* The keying prior of a channel that other modes share. */
#define OPEN_CHANNEL                                                                               \
    {                                                                                              \
        .arrival = 5, .departure = 4, .no_lead = 6, .other_mode = 7.5F                             \
    }
/* Long enough to bridge a fade, and short enough to end the line before an answer comes. */
#define USUAL_PAUSE_S 2.0

/* Their framings are tried in this order: SITOR-B first, since start-stop can frame its phasing. */
static const rx_mode modes[] = {
    {"SITOR-B", "sitor-b", is_sitor_b, may_be_sitor_b, .framings = {&sitor_b_framing},
     .usual_baud = SITOR_BAUD, .shows_polarity = true, .piles_up = true, .is_broadcast = true,
     .pause_s = USUAL_PAUSE_S},

    {"Morse", "morse", signal_is_morse, signal_is_morse, .framings = {&morse_framing},
     .usual_baud = USUAL_WPM / UNIT_S_AT_1_WPM, .has_one_tone = true, .pause_s = MORSE_PAUSE_S},

    {"SAME", "same", signal_is_same_alert, signal_is_same_alert, .framings = {&same_framing},
     .usual_baud = SAME_BAUD, .usual_mark_hz = SAME_MARK_TONE_HZ,
     .usual_space_hz = SAME_SPACE_TONE_HZ, .is_data = true, .pause_s = 0},

    /* A modem's carrier does not fade, so once that has gone its message is over. */
    {"bytes", "bytes", is_bytes, is_bytes, .must_be_told = true, MODEM, .usual_baud = USUAL_BAUD,
     .is_binary = true, .pause_s = 0},
    {"modem text", NULL, is_modem_text, is_modem_text, .must_be_told = true, MODEM,
     .usual_baud = USUAL_BAUD, .pause_s = USUAL_PAUSE_S},
    /*
     * A modem that was not told may be followed by anything. The slow ones are found as
     * teleprinters. These tones lie between Bell 202's and V.23's, so that one trial hears either.
     */
    {"fast modem", NULL, is_fast_modem, is_never_told, START_STOP, .usual_baud = FAST_MODEM_BAUD,
     .usual_mark_hz = 1250, .usual_space_hz = 2150, .is_data = true, .keying = OPEN_CHANNEL,
     .pause_s = USUAL_PAUSE_S},

    /*
     * A text telephone comes and goes with every key, and its typist may stop to think. It keeps no
     * clock, so one key proves little; but little else lies on its tones, or shares its line.
     */
    {"text telephone", NULL, signal_is_text_telephone, may_be_text_telephone, START_STOP,
     .usual_baud = USUAL_BAUD, .second_baud = TDD_FAST_BAUD, .tone_tolerance = TDD_TOLERANCE,
     .prior_gain = 20,
     .keying = {.arrival = 2.5F,
                .departure = 2.5F,
                .no_lead = 2,
                .other_mode = 14,
                .other_fsk = 0.04F,
                .drops_carrier = true},
     .one_sender = true, .pause_s = 10},

    {"teleprinter", NULL, is_anything, may_be_teleprinter, START_STOP, .usual_baud = USUAL_BAUD,
     .keying = OPEN_CHANNEL, .piles_up = true, .pause_s = USUAL_PAUSE_S},
};
_Static_assert(COUNT_OF(modes) <= MAX_MODES, "settings must have room for every mode");

static const rx_effort thorough = {.searches = true,
                                   .levels = true,
                                   .cancels = true,
                                   .refines_speed = true,
                                   .demodulates_all = true,
                                   .review_blocks = 1,
                                   .sure_certainty = 1};
/*
 * For a receiver that is told all of its signal, in a band too wide for an AGC to pump. It still
 * looks once in each character, and is content with one error in some thousands of bits.
 */
static const rx_effort frugal = {.narrow_beam = true, .review_blocks = 4, .sure_certainty = 0.7};

/* For the second reading of a sender, whose audio has been separated from the others'. */
static const rx_effort rereading = {
    .demodulates_all = true, .is_inner = true, .review_blocks = 1, .sure_certainty = 1};

const rx_mode *mode_of(const rtty_signal *signal)
{
    const rx_mode *each = modes;
    while (!each->includes(signal))
        each++;
    return each;
}

const char *mode_word(const rtty_signal *signal)
{
    const char *word = mode_of(signal)->word;
    return word ? word : signal_is_five_unit(signal) ? "baudot" : "ascii";
}

static bool is_found_untold(const rx_mode *mode)
{
    return mode->may_be(&(rtty_signal)RTTY_SIGNAL_DEFAULTS);
}

const char *mode_framing_name(const rx_mode *mode)
{
    return mode->framings[RTTY_DEMOD_SEQUENCE]->name;
}

bool demod_is_historical(rtty_demod demod)
{
    return mode_of(&(rtty_signal)RTTY_SIGNAL_DEFAULTS)->framings[demod]->is_historical;
}

static void add_framing(settings *self, const framing *wanted)
{
    for (size_t i = 0; i < self->framing_count; i++)
        if (self->framings[i] == wanted)
            return;
    self->framings[self->framing_count++] = wanted;
}

static bool is_looked_for(const settings *self, const rx_mode *mode)
{
    if (mode->has_one_tone && self->adds_lone_tones)
        return true;
    if (is_found_untold(mode))
        return !self->omits_usual_modes && mode->may_be(&self->told);
    return mode->may_be(&self->told) || (self->any_mode && !mode->must_be_told);
}

static void list_modes(settings *self)
{
    self->mode = mode_of(&self->told);
    self->mode_count = self->framing_count = 0;
    self->tries_peaks = false;
    self->lone_tone_mode = NULL;
    for (const rx_mode *each = modes; each < modes + COUNT_OF(modes); each++) {
        const framing *reader = each->framings[self->config.demod];
        if (!reader || !is_looked_for(self, each))
            continue;
        self->modes[self->mode_count++] = each;
        self->tries_peaks |= each->usual_mark_hz == 0 && !each->has_one_tone;
        self->lone_tone_mode = each->has_one_tone ? each : self->lone_tone_mode;
        add_framing(self, reader);
    }
}

/* With the squelch off, even noise on the told tones is to be copied, and no trial would pass. */
static void choose_start(settings *self)
{
    const rtty_receiver_config *config = &self->config;
    const framing *reader = self->mode->framings[config->demod];
    const bool one_side = config->channels == 1 || config->channel != 0 || config->diversity;
    const bool all_told =
        !settings_search(self) && self->told.baud != 0 && !self->any_mode && one_side;
    self->runs_free = all_told && reader->free_running;
    if (self->runs_free)
        self->framings[0] = reader->free_running;
    self->starts_at_once = self->runs_free || (all_told && self->mode->tone_tolerance == 0) ||
                           (!settings_search(self) && config->squelch == 0);
    if (self->mode->has_one_tone && !config->all && one_side) {
        self->starts_at_once = true;
        self->lone_tone_mode = NULL;
    }
}

void settings_resolve(settings *self)
{
    list_modes(self);
    choose_start(self);
    self->finds_length =
        self->told.code == RTTY_CODE_AUTO && (self->told.baud == 0 || self->any_mode);
    const framing *reader = self->mode->framings[self->config.demod];
    self->obeys_shifts = reader->is_historical;
    self->cancels = self->effort->cancels && !reader->is_historical && !self->mode->has_one_tone;
    /*
     * Fast signals are not levelled: their sidebands are the floor of the spectrum, so the floor
     * drops when they idle, just as it does under AGC.
     */
    self->front = (front_end_plan){
        .top_hz = settings_top_hz(self),
        .replay_s = self->effort == &frugal ? reader->replay_s(self->told.baud) : REPLAY_S,
        .flat = reader->is_historical,
        .blanked = !reader->is_historical,
        .levelled =
            !reader->is_historical && self->effort->levels && self->told.baud <= MAX_PRINTER_BAUD,
        .compact = !self->effort->searches};
}

static bool check_combination(const settings *self, rtty_error *error)
{
    const rtty_receiver_config *config = &self->config;
    const bool classic = config->demod == RTTY_DEMOD_CLASSIC;
    if (classic && config->detector == RTTY_DETECTOR_DISCRIMINATOR &&
        config->only != RTTY_TONES_BOTH)
        return refuse(error, "a discriminator needs both tones: copy one alone with the filters");
    if (mode_of(&self->told)->has_one_tone &&
        (config->only != RTTY_TONES_BOTH || config->diversity))
        return refuse(error,
                      "%s is read on its one tone, from one antenna: leave out the choice of a "
                      "tone, and diversity",
                      mode_of(&self->told)->name);
    if (config->on_taps && (!classic || config->all))
        return refuse(error, "taps show one classic chain: choose the classic demodulator and "
                             "one signal");
    return mode_of(&self->told)->framings[config->demod] ||
           refuse(error,
                  "the classic chain frames only start-stop: copy %s with the sequence demodulator",
                  mode_of(&self->told)->name);
}

bool settings_take(settings *self, const rtty_signal *told, const rtty_receiver_config *config,
                   rtty_error *error)
{
    static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
    *self = (settings){.told = RTTY_SIGNAL_DEFAULTS, .config = usual, .effort = &thorough};
    if ((told && !sized_copy(&self->told, told, error)) ||
        !sized_copy(&self->config, config, error) ||
        !signal_check(&self->told, self->config.rate_hz, error) ||
        !config_check(&self->config, error) || !check_combination(self, error))
        return false;
    signal_derive_tones(&self->told);
    self->any_mode = self->told.code == RTTY_CODE_ANY;
    if (self->any_mode)
        self->told.code = RTTY_CODE_AUTO;
    /* The default AFC range allows for a radio's dial. Some modes' own tones stray further. */
    self->asked_afc_hz = self->config.afc_hz;
    if (self->config.afc_hz == usual.afc_hz && !self->config.afc_is_exact)
        self->config.afc_hz = fmax(usual.afc_hz, mode_of(&self->told)->tone_tolerance *
                                                     fmax(self->told.mark_hz, self->told.space_hz));
    settings_resolve(self);
    return true;
}

void settings_economise(settings *self)
{
    bool possible = (self->told.baud != 0 || self->mode->has_one_tone) && !self->any_mode &&
                    self->mode->tone_tolerance == 0;
    for (size_t i = 0; i < self->framing_count; i++)
        possible = possible && self->framings[i]->replay_s;
    self->effort = possible ? &frugal : &thorough;
    settings_resolve(self);
}

void settings_for_found(settings *self, const rtty_signal *found)
{
    const rx_mode *mode = mode_of(found);
    if (mode->has_one_tone && mode != self->mode) {
        self->told = (rtty_signal){.size = sizeof self->told, .code = found->code};
        self->any_mode = false;
    }
    self->adds_lone_tones = false;
    self->told.mark_hz = found->mark_hz;
    self->told.space_hz = found->space_hz;
    self->told.shift_hz = found->shift_hz;
    settings_resolve(self);
}

bool settings_hear_usual_modes(const settings *self)
{
    const rtty_signal *told = &self->told;
    const rtty_receiver_config *config = &self->config;
    return told->code == RTTY_CODE_AUTO && told->mark_hz == 0 && told->space_hz == 0 &&
           told->shift_hz == 0 && told->baud == 0 && told->stop_units == 0 &&
           config->demod == RTTY_DEMOD_SEQUENCE && config->only == RTTY_TONES_BOTH &&
           config->squelch <= 1;
}

void settings_for_one_sender(settings *self, const rtty_signal *sender)
{
    /* The tones are known well, and a narrow AFC range keeps clear of other senders' remains. */
    const double range_bauds = 0.25;
    self->told = *sender;
    self->any_mode = self->omits_usual_modes = false;
    signal_derive_tones(&self->told);
    self->config.channels = 1;
    self->config.all = self->config.diversity = false;
    self->config.afc_hz = range_bauds * sender->baud;
    self->extras = (receiver_extras){0};
    self->effort = &rereading;
    settings_resolve(self);
}
