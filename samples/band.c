/*
 * The band receiver by example: prints each line of RTTY in a software radio's I/Q, after the
 * signal's distance from the centre. Standard input has pairs of floats, at the rate that is given.
 *
 *     cc band.c -o band $(pkg-config --cflags --libs rtty-tu)
 *     sox recording.wav -t f32 - | ./band 48000
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <rtty/band.h>

enum { BLOCK_FRAMES = 4096, MAX_SIGNALS = 64, LINE_BYTES = 128 };

/* The signals' characters come interleaved, so each station's are gathered into a line. */
typedef struct {
    char text[LINE_BYTES];
    double mark_hz;
} line;

static void print_line(line *gathered)
{
    if (*gathered->text)
        printf("%+.1f kHz  %s\n", gathered->mark_hz / 1000, gathered->text);
    *gathered->text = '\0';
}

static void take_event(void *lines, const rtty_event *event)
{
    line *own = (line *)lines + event->station;
    if (event->kind != RTTY_EVENT_CHARACTER || *event->text == '\n') {
        print_line(own);
        return;
    }
    if (strlen(own->text) + strlen(event->text) >= LINE_BYTES)
        print_line(own);
    const size_t length = strlen(own->text);
    snprintf(own->text + length, LINE_BYTES - length, "%s", event->text);
    own->mark_hz = event->signal->mark_hz;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: band RATE_HZ < pairs of floats\n", stderr);
        return EXIT_FAILURE;
    }
    static line lines[MAX_SIGNALS];
    rtty_band_config config = RTTY_BAND_CONFIG_DEFAULTS;
    config.rate_hz = strtod(argv[1], NULL);
    config.max_signals = MAX_SIGNALS;
    config.on_event = take_event;
    config.context = lines;

    rtty_error error;
    rtty_band *band = rtty_band_create(NULL, &config, &error); /* of any shift and speed */
    if (!band) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }

    float frames[2 * BLOCK_FRAMES];
    for (size_t count; (count = fread(frames, 2 * sizeof *frames, BLOCK_FRAMES, stdin)) > 0;)
        rtty_band_push(band, frames, count);
    rtty_band_finish(band);
    const rtty_band_status *status = rtty_band_report(band);
    if (status->was_full || status->lacked_memory)
        fputs("some signals may have been left out\n", stderr);
    rtty_band_destroy(band);
    return ferror(stdin) || fflush(stdout) != 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
