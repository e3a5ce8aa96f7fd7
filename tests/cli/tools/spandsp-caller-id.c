/*
 * spandsp-caller-id bell202|v23 TYPE [TAG VALUE]...: one frame of caller ID as spandsp sends it,
 * in s16 samples at 8 kHz on standard output. The body of type 4 is the value of tag 0.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <spandsp.h>

enum { BLOCK_SAMPLES = 160, MAX_BYTES = 256 };

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    adsi_tx_state_t *sender =
        adsi_tx_init(NULL, strcmp(argv[1], "v23") == 0 ? ADSI_STANDARD_CLIP : ADSI_STANDARD_CLASS);
    uint8_t frame[MAX_BYTES];
    int length = adsi_add_field(sender, frame, -1, (uint8_t)strtol(argv[2], NULL, 0), NULL, 0);
    for (int i = 3; i + 1 < argc; i += 2)
        length = adsi_add_field(sender, frame, length, (uint8_t)strtol(argv[i], NULL, 0),
                                (const uint8_t *)argv[i + 1], (int)strlen(argv[i + 1]));
    adsi_tx_put_message(sender, frame, length);
    int16_t samples[BLOCK_SAMPLES];
    for (int count; (count = adsi_tx(sender, samples, BLOCK_SAMPLES)) > 0;)
        fwrite(samples, sizeof *samples, (size_t)count, stdout);
    adsi_tx_free(sender);
    return fflush(stdout) != 0;
}
