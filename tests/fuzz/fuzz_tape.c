/*
 * The tape keyer, and the reader behind it. The input is the settings, then a scene.
 * The same bytes then go to the reader as lengths, since a hand on a key can make any at all.
 */
#include "cw/tape/reader.h"
#include "fuzz/key_check.h"
#include "fuzz/scene.h"
#include "rtty/morse.h"

enum { MAX_HAND_EDGES = 1000 };

typedef struct {
    key_check key;
    morse_reader *reader;
} listener;

static void read_key(void *context, int64_t time_ns, bool down)
{
    listener *heard = context;
    check_key(&heard->key, time_ns, down);
    morse_reader_key(heard->reader, time_ns, down);
}

static void check_text(void *context, const char *text)
{
    (void)context;
    REQUIRE(is_utf8(text));
}

static void open_listener(listener *heard)
{
    const morse_reader_config following = {MORSE_STYLE_DEFAULTS, true, check_text, NULL};
    heard->reader = morse_reader_create(&following, NULL);
    REQUIRE(heard->reader);
}

static void close_listener(listener *heard)
{
    morse_reader_advance(heard->reader, NEVER_NS);
    REQUIRE(!heard->key.down);
    morse_reader_destroy(heard->reader);
}

/* Each byte is a length, from a microsecond to over an hour. */
static void key_by_hand(const uint8_t *bytes, size_t count)
{
    listener heard = {0};
    open_listener(&heard);
    int64_t time_ns = 0;
    for (size_t i = 0; i < min_size(count, MAX_HAND_EDGES) / 2 * 2; i++) {
        time_ns += llround(1000 * exp2(bytes[i] / 8.0));
        read_key(&heard, time_ns, i % 2 == 0);
    }
    close_listener(&heard);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static scene audio;
    supply input = {bytes, count};
    const size_t block = take_form(&audio, &input);
    audio.tones_hz[1] = take_setting(&input, 700, 100, 4000);
    audio.baud = 10 + take_byte(&input);

    listener heard = {0};
    rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
    config.rate_hz = audio.rate_hz;
    config.channels = audio.channels;
    config.channel = take_byte(&input) % 4;
    config.pitch_hz = take_setting(&input, 0, 200, 3500);
    config.on_key = read_key;
    config.context = &heard;
    rtty_error error = {0};
    rtty_tape *tape = rtty_tape_create(&config, &error);
    if (!tape) {
        require_one_line(&error);
        return 0;
    }
    open_listener(&heard);

    const size_t frames = compose_scene(&audio, &input);
    for (size_t done = 0; done < frames; done += block)
        rtty_tape_push(tape, audio.samples + done * audio.channels, min_size(block, frames - done));
    rtty_tape_finish(tape);
    close_listener(&heard);
    REQUIRE(isfinite(rtty_tape_pitch_hz(tape)));
    rtty_tape_destroy(tape);
    key_by_hand(bytes, count);
    return 0;
}
