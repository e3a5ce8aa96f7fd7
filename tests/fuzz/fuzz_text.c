/* Text to send, in any encoding: through the decoder, the teleprinter's keyboard and Morse. */
#include "code/text.h"
#include "cw/keyer/sender.h"
#include "fuzz/key_check.h"
#include "rtty/transmitter.h"

/* A fast signal at nearly the lowest rate, so that the time goes on text and not on tones. */
enum { RATE_HZ = 4000, BAUD = 300, PULL_SAMPLES = 1024, MAX_BYTES_ON_AIR = 160 };

static void check_utf8(const uint8_t *bytes, size_t count)
{
    const size_t room = 3 * count + 1;
    char *utf8 = calloc(room, 1);
    REQUIRE(utf8 && text_to_utf8(bytes, count, utf8, room) == strlen(utf8));
    REQUIRE(is_utf8(utf8) && !strpbrk(utf8, "\r\t"));
    char cramped[7] = "";
    REQUIRE(text_to_utf8(bytes, count, cramped, sizeof cramped) == strlen(utf8));
    REQUIRE(is_utf8(cramped) && strncmp(cramped, utf8, strlen(cramped)) == 0);
    free(utf8);
}

static void check_warning(const char *warning)
{
    REQUIRE(!warning || (is_utf8(warning) && !strpbrk(warning, "\r\n\033")));
}

static void send_morse(const uint8_t *bytes, size_t count)
{
    key_check key = {0};
    morse_sender sender = {.on_key = check_key, .context = &key};
    REQUIRE(morse_timing_set(&sender.timing, &(morse_style)MORSE_STYLE_DEFAULTS, NULL));
    text_decoder decoder = {0};
    for (size_t i = 0; i <= count; i++) {
        const text_characters next =
            i < count ? text_decode(&decoder, bytes[i]) : text_decode_end(&decoder);
        REQUIRE(next.count <= TEXT_MAX_CHARACTERS);
        for (size_t k = 0; k < next.count; k++)
            sender_put(&sender, next.at[k]);
    }
    REQUIRE(!key.down);
    check_warning(omissions_describe(&sender.left_out));
}

/* The length picks the settings, so that every byte of the input is text. */
static void send_rtty(const uint8_t *bytes, size_t count)
{
    static const unsigned widths[] = {0, 10, 72};
    const rtty_signal signal = {.size = sizeof signal,
                                .code = (rtty_code)(RTTY_CODE_US + count % RTTY_CODE_SITOR_B),
                                .mark_hz = 600,
                                .space_hz = 1200,
                                .baud = BAUD,
                                .verbatim = count % 5 == 0};
    rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    config.rate_hz = RATE_HZ;
    config.lead_s = config.tail_s = 0;
    config.columns = widths[count % 3];
    config.crlf = count % 2;
    rtty_transmitter *transmitter = rtty_transmitter_create(&signal, &config, NULL);
    REQUIRE(transmitter);

    float samples[PULL_SAMPLES];
    size_t taken = 0;
    while ((taken += rtty_transmitter_write(transmitter, (const char *)bytes + taken,
                                            count - taken)) < count)
        rtty_transmitter_pull(transmitter, samples, PULL_SAMPLES);
    rtty_transmitter_end(transmitter);
    if (count > MAX_BYTES_ON_AIR)
        rtty_transmitter_abort(transmitter);
    while (rtty_transmitter_pull(transmitter, samples, PULL_SAMPLES) == PULL_SAMPLES)
        continue;
    REQUIRE(rtty_transmitter_queued(transmitter) == 0);
    REQUIRE(rtty_transmitter_bytes_sent(transmitter) == count);
    check_warning(rtty_transmitter_omissions(transmitter));
    rtty_transmitter_destroy(transmitter);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    check_utf8(bytes, count);
    send_morse(bytes, count);
    send_rtty(bytes, count);
    return 0;
}
