/*
 * weak-station SNR_DB SEED CHARACTERS TEXT_FILE: random traffic in the ham preset, in white noise,
 * as f32 samples at 8 kHz on standard output. The text goes to TEXT_FILE.
 */
#include <stdio.h>
#include <stdlib.h>

#include "support/station.h"

int main(int argc, char **argv)
{
    FILE *text_file = argc == 5 ? fopen(argv[4], "w") : NULL;
    if (!text_file)
        return 2;
    dice rng = {strtoull(argv[2], NULL, 10)};
    char *text = random_traffic(strtoul(argv[3], NULL, 10), &rng);
    const test_station station = test_station_preset("ham");
    radio_wave wave = test_station_send(&station, text, &rng);
    const recording audio = hf_receive(&wave, strtod(argv[1], NULL), &rng);
    fputs(text, text_file);
    fwrite(audio.samples, sizeof *audio.samples, audio.count, stdout);
    free(audio.samples);
    free(text);
    return fclose(text_file) != 0 || fflush(stdout) != 0;
}
