/* The receiver, with any settings and any samples. The input is the settings, then a scene. */
#include "base/limits.h"
#include "fuzz/scene.h"
#include "rtty/receiver.h"

typedef struct {
    bool open[RTTY_MAX_STATIONS];
    uint64_t characters;
} listener;

static void check_event(void *context, const rtty_event *event)
{
    listener *heard = context;
    REQUIRE(event->station < RTTY_MAX_STATIONS);
    REQUIRE(heard->open[event->station] == (event->kind != RTTY_EVENT_START));
    heard->open[event->station] = event->kind != RTTY_EVENT_END;

    /* All of these go into JSON, which has no word for a number that is not finite. */
    const rtty_signal *signal = event->signal;
    REQUIRE(isfinite(event->time_s) && isfinite(event->snr_db));
    REQUIRE(isfinite(signal->mark_hz) && isfinite(signal->space_hz));
    REQUIRE(isfinite(signal->baud) && isfinite(signal->stop_units) && signal->baud > 0);
    if (event->kind == RTTY_EVENT_CHARACTER) {
        REQUIRE(is_utf8(event->text) && event->confidence >= 0 && event->confidence <= 1);
        heard->characters++;
    }
}

static void check_taps(void *context, const float *frames, size_t frame_count)
{
    (void)context;
    for (size_t i = 0; i < frame_count * RTTY_TAP_COUNT; i++)
        REQUIRE(isfinite(frames[i]));
}

/* Takes nine bytes. Sets the scene to send this signal, and returns the parts that are told. */
static rtty_signal take_signal(supply *input, scene *audio)
{
    rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    const double mark_hz = take_setting(input, 2125, MIN_TONE_HZ, fmin(audio->rate_hz / 2, 12000));
    const double shift_hz = take_setting(input, 170, MIN_SHIFT_HZ, MAX_SHIFT_HZ);
    const double baud = take_setting(input, 45.45, MIN_BAUD, MAX_BAUD);
    const unsigned tell = take_byte(input);
    const double space_hz = tell & 16 ? mark_hz - shift_hz : mark_hz + shift_hz;
    told.mark_hz = tell & 1 ? mark_hz : 0;
    told.space_hz = tell & 2 ? space_hz : 0;
    told.shift_hz = tell & 4 ? shift_hz : 0;
    told.baud = tell & 8 ? baud : 0;
    told.verbatim = tell & 32;
    told.stop_units = take_setting(input, 0, 1, 30);
    told.code = (rtty_code)(take_byte(input) % (RTTY_CODE_SAME + 2));
    told.parity = (rtty_parity)(take_byte(input) % (RTTY_PARITY_SPACE + 2));
    told.usos = (rtty_usos)(take_byte(input) % (RTTY_USOS_OFF + 2));

    const double mistuning_hz = take_setting(input, 0, -250, 250);
    audio->tones_hz[0] = space_hz + mistuning_hz;
    audio->tones_hz[1] = mark_hz + mistuning_hz;
    audio->baud = baud >= MIN_BAUD && baud <= MAX_BAUD ? baud : MIN_BAUD;
    audio->eight_bits = told.code == RTTY_CODE_ASCII8 || told.code == RTTY_CODE_BYTES;
    audio->sitor = told.code == RTTY_CODE_SITOR_B || (told.code == RTTY_CODE_AUTO && tell & 64);
    return told;
}

/* Takes ten bytes. */
static rtty_receiver_config take_config(supply *input)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    const unsigned flags = take_byte(input);
    config.demod = flags & 1 ? RTTY_DEMOD_CLASSIC : RTTY_DEMOD_SEQUENCE;
    config.all = flags & 2;
    config.diversity = flags & 4;
    config.on_taps = flags & 8 ? check_taps : NULL;
    config.learn_usos = !(flags & 16);
    config.atc = !(flags & 32);
    config.channel = take_byte(input) % 4;
    config.only = (rtty_tones)(take_byte(input) % (RTTY_TONES_SPACE + 2));
    config.limiter = (rtty_limiter)(take_byte(input) % (RTTY_LIMITER_OFF + 2));
    config.afc_hz = take_setting(input, config.afc_hz, 0, 500);
    config.squelch = take_setting(input, config.squelch, 0, 10);
    config.mark_hold_s = take_setting(input, config.mark_hold_s, 0, 10);
    config.balance_db = take_setting(input, config.balance_db, -40, 40);
    config.bias_percent = take_setting(input, config.bias_percent, -50, 50);
    config.range_percent = take_setting(input, config.range_percent, 5, 95);
    return config;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static scene audio;
    supply input = {bytes, count};
    const size_t block = take_form(&audio, &input);
    const rtty_signal told = take_signal(&input, &audio);
    rtty_receiver_config config = take_config(&input);
    listener heard = {0};
    config.rate_hz = audio.rate_hz;
    config.channels = audio.channels;
    config.on_event = check_event;
    config.context = &heard;

    rtty_error error = {0};
    rtty_receiver *receiver = rtty_receiver_create(&told, &config, &error);
    if (!receiver) {
        require_one_line(&error);
        return 0;
    }
    const size_t frames = compose_scene(&audio, &input);
    for (size_t done = 0; done < frames; done += block)
        rtty_receiver_push(receiver, audio.samples + done * audio.channels,
                           min_size(block, frames - done));
    rtty_receiver_finish(receiver);

    const rtty_report *report = rtty_receiver_report(receiver);
    REQUIRE(isfinite(report->peak) && isfinite(report->clipped_fraction));
    REQUIRE(report->characters == heard.characters);
    for (size_t i = 0; i < RTTY_MAX_STATIONS; i++)
        REQUIRE(!heard.open[i]);
    rtty_receiver_destroy(receiver);
    return 0;
}
