/*
 * iq-stations RATE cu8|cs8|cs16|cf32 [MARK_HZ DB TEXT]...: headerless I/Q on standard output, with
 * a little noise. Each station's mark is this far from the centre and its space 170 Hz lower, as
 * on the air; DB is from full scale.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audio/pcm.h"
#include "dsp/phasor.h"
#include "support/station.h"

#define SHIFT_HZ 170.0
#define NOISE_AMPLITUDE 0.01
enum { MAX_STATIONS = 64, FIRST_STATION_WORD = 3, STATION_WORDS = 3 };

typedef struct {
    radio_wave wave; /* about 0 Hz, at a low rate */
    double middle_hz;
    float amplitude;
} placed_station;

static placed_station place_station(char **words, dice *rng)
{
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = SHIFT_HZ / 2;
    station.signal.space_hz = -SHIFT_HZ / 2;
    return (placed_station){test_station_send(&station, words[2], rng),
                            strtod(words[0], NULL) - SHIFT_HZ / 2,
                            (float)db_to_amplitude(strtod(words[1], NULL))};
}

/* The wave is so narrow that a straight line between its samples leaves no image to speak of. */
static float complex station_at(const placed_station *station, double time_s)
{
    const double place = time_s * station->wave.rate_hz;
    if (place + 1 >= (double)station->wave.count)
        return 0;
    const float complex *pair = station->wave.samples + (size_t)place;
    const float complex between = pair[0] + (float)(place - floor(place)) * (pair[1] - pair[0]);
    return station->amplitude * times(between, turned(station->middle_hz * time_s));
}

static void put_sample(const char *form, float sample)
{
    if (strcmp(form, "cu8") == 0) {
        putchar((int)lround(127.5 + 127.5 * sample));
        return;
    }
    const pcm_format format = {.encoding = form[1] == 'f' ? PCM_FLOAT : PCM_SIGNED,
                               .sample_bytes = (unsigned)strtoul(form + 2, NULL, 10) / 8};
    unsigned char bytes[sizeof(float)];
    pcm_encode(&format, &sample, bytes, 1);
    fwrite(bytes, 1, format.sample_bytes, stdout);
}

int main(int argc, char **argv)
{
    const int count = (argc - FIRST_STATION_WORD) / STATION_WORDS;
    if (count < 1 || count > MAX_STATIONS)
        return 2;
    const double rate_hz = strtod(argv[1], NULL);
    dice rng = {1};
    placed_station stations[MAX_STATIONS];
    double length_s = 0;
    char **words = argv + FIRST_STATION_WORD;
    for (int i = 0; i < count; i++, words += STATION_WORDS) {
        stations[i] = place_station(words, &rng);
        length_s = fmax(length_s, (double)stations[i].wave.count / stations[i].wave.rate_hz);
    }
    for (size_t frame = 0; frame < (size_t)(length_s * rate_hz); frame++) {
        float complex sum = 0;
        for (int i = 0; i < count; i++)
            sum += station_at(&stations[i], (double)frame / rate_hz);
        put_sample(argv[2], crealf(sum) + (float)(NOISE_AMPLITUDE * dice_uniform(&rng, -1, 1)));
        put_sample(argv[2], cimagf(sum) + (float)(NOISE_AMPLITUDE * dice_uniform(&rng, -1, 1)));
    }
    for (int i = 0; i < count; i++)
        free(stations[i].wave.samples);
    return fflush(stdout) != 0;
}
