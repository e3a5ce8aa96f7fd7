#include "support/text_telephone.h"

#include <stdlib.h>
#include <string.h>

#include "code/baudot.h"
#include "support/typist.h"

radio_wave text_telephone_send(const text_telephone *phone, const char *text, dice *rng)
{
    test_station station = test_station_preset("tdd");
    station.signal.mark_hz += phone->offset_hz + phone->mark_error * station.signal.mark_hz;
    station.signal.space_hz += phone->offset_hz + phone->space_error * station.signal.space_hz;
    if (phone->baud != 0)
        station.signal.baud = phone->baud;
    station.lead_s = phone->lead_s;
    station.tail_s = phone->hold_s;
    unsigned *codes = must_allocate(2 * strlen(text) + 1, sizeof *codes);
    codes[0] = BAUDOT_LTRS;
    const size_t count = 1 + typist_codes(RTTY_CODE_TDD, SENDER_STAYS, text, codes + 1);

    radio_wave line = {0};
    double start_s = 1;
    for (size_t first = codes[1] == BAUDOT_FIGS, last = first; last < count; last++) {
        if (codes[last] == BAUDOT_LTRS || codes[last] == BAUDOT_FIGS)
            continue;
        radio_wave burst = test_station_send_codes(&station, codes + first, last + 1 - first, rng);
        hf_join(&line, &burst, start_s, 0);
        start_s = hf_seconds(&line) + phone->silence_s * dice_uniform(rng, 0.5, 1.5) +
                  (codes[last] == BAUDOT_SPACE ? phone->thought_s : 0);
        first = last + 1;
    }
    free(codes);
    return line;
}
