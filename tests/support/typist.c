#include "support/typist.h"

#include <stdlib.h>
#include <string.h>

#include "code/baudot.h"

size_t typist_codes(rtty_code table, shift_habit habit, const char *text, unsigned *codes)
{
    baudot_case shift = CASE_LETTERS;
    size_t count = 0;
    for (; *text; text++) {
        unsigned code = BAUDOT_LTRS;
        baudot_case needed = CASE_EITHER;
        if (*text == '<')
            shift = CASE_LETTERS;
        else if (!baudot_find(table, *text, &code, &needed))
            abort();
        if (needed != CASE_EITHER && needed != shift) {
            codes[count++] = needed == CASE_FIGURES ? BAUDOT_FIGS : BAUDOT_LTRS;
            shift = needed;
        }
        codes[count++] = code;
        if (code == BAUDOT_SPACE && shift == CASE_FIGURES && habit != SENDER_STAYS)
            shift = habit == SENDER_UNSHIFTS ? CASE_LETTERS : CASE_EITHER;
    }
    return count;
}

radio_wave typist_send(const test_station *station, shift_habit habit, const char *text, dice *rng)
{
    unsigned *codes = must_allocate(2 * strlen(text), sizeof *codes);
    const size_t count = typist_codes(station->signal.code, habit, text, codes);
    const radio_wave wave = test_station_send_codes(station, codes, count, rng);
    free(codes);
    return wave;
}
