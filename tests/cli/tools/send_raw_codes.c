/* send_raw_codes BAUD: sends each byte of standard input as a five-unit code, on the ham tones. */
#include <stdio.h>
#include <stdlib.h>

#include "audio/audio.h"
#include "base/numbers.h"
#include "rtty/transmitter.h"

int main(int argc, char **argv)
{
    const rtty_signal signal = {.size = sizeof signal,
                                .mark_hz = 2125,
                                .space_hz = 2295,
                                .baud = argc > 1 ? strtod(argv[1], NULL) : 0};
    const rtty_transmitter_config config = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    rtty_transmitter *transmitter = rtty_transmitter_create(&signal, &config, NULL);
    audio_sink *sink = audio_sink_open(&(audio_spec){.path = "-"}, NULL);
    bool done = transmitter && sink;
    for (int code; done && (code = getchar()) != EOF;)
        done = rtty_transmitter_write_code(transmitter, (unsigned)code);
    if (done)
        rtty_transmitter_end(transmitter);

    float samples[1024];
    for (size_t count;
         done && (count = rtty_transmitter_pull(transmitter, samples, COUNT_OF(samples)));)
        done = audio_sink_write(sink, samples, count, NULL);
    rtty_transmitter_destroy(transmitter);
    return audio_sink_close(sink, NULL) && done ? EXIT_SUCCESS : EXIT_FAILURE;
}
