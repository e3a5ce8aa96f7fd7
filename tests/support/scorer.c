#include "support/scorer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/dice.h"

static char *tidy(const char *text)
{
    char *tidied = must_allocate(strlen(text), 1);
    size_t length = 0;
    for (size_t i = 0; text[i]; i++) {
        if (isspace((unsigned char)text[i]) || iscntrl((unsigned char)text[i]))
            continue;
        if (length > 0 && isspace((unsigned char)text[i - 1]))
            tidied[length++] = ' ';
        tidied[length++] = text[i];
    }
    return tidied;
}

size_t count_byte_errors(byte_string sent, byte_string copied)
{
    const size_t width = copied.count;
    size_t *row = must_allocate(width, sizeof *row);
    for (size_t k = 0; k <= width; k++)
        row[k] = k;
    for (size_t i = 0; i < sent.count; i++) {
        size_t diagonal = row[0]++;
        for (size_t k = 1; k <= width; k++) {
            const size_t changed = diagonal + (sent.bytes[i] != copied.bytes[k - 1]);
            diagonal = row[k];
            row[k] = min_size(changed, min_size(row[k], row[k - 1]) + 1);
        }
    }
    const size_t distance = row[width];
    free(row);
    return distance;
}

size_t count_errors(const char *sent, const char *copied)
{
    char *wanted = tidy(sent);
    char *got = tidy(copied);
    const size_t errors =
        count_byte_errors((byte_string){wanted, strlen(wanted)}, (byte_string){got, strlen(got)});
    free(wanted);
    free(got);
    return errors;
}

double error_percent(const char *sent, const char *copied)
{
    return 100.0 * (double)count_errors(sent, copied) / (double)count_errors(sent, "");
}

double textbook_error_percent(double snr_db, double baud)
{
    const double bit_energy_over_noise = pow(10, snr_db / 10) * SNR_BANDWIDTH_HZ / baud;
    const double bit_error = exp(-bit_energy_over_noise / 2) / 2;
    return 100 * (1 - pow(1 - bit_error, 5));
}
