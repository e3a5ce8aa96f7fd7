#include "support/calibration.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "code/signal.h"

const double confidence_floors[CONFIDENCE_BINS] = {0, 0.5, 0.7, 0.85, 0.95, 0.99};

/* Aligns the two with the fewest edits, and flags each copied byte that matches the one sent. */
static void mark_right(byte_string sent, byte_string copied, bool *right)
{
    const size_t width = copied.count + 1;
    size_t *edits = must_allocate((sent.count + 1) * width, sizeof *edits);
    for (size_t i = 0; i <= sent.count; i++) {
        for (size_t k = 0; k < width; k++) {
            size_t *at = edits + i * width + k;
            *at = i == 0 || k == 0
                      ? i + k
                      : min_size(*(at - width - 1) + (sent.bytes[i - 1] != copied.bytes[k - 1]),
                                 min_size(*(at - width), *(at - 1)) + 1);
        }
    }
    for (size_t i = sent.count, k = copied.count; i > 0 && k > 0;) {
        const size_t *at = edits + i * width + k;
        const bool same = sent.bytes[i - 1] == copied.bytes[k - 1];
        if (*at == *(at - width - 1) + !same) {
            right[--k] = same;
            i--;
        } else if (*at == *(at - width) + 1) {
            i--;
        } else {
            k--;
        }
    }
    free(edits);
}

void calibration_tally(calibration *self, const logbook *log, byte_string sent)
{
    char copied[LOGBOOK_ENTRIES] = {0};
    double confidences[LOGBOOK_ENTRIES] = {0};
    bool right[LOGBOOK_ENTRIES] = {0};
    size_t count = 0;
    for (const logbook_entry *each = log->entries; each < log->entries + log->count; each++) {
        copied[count] = *each->text;
        confidences[count] = each->confidence;
        count += *each->text != '\0';
    }
    mark_right(sent, (byte_string){copied, count}, right);
    for (size_t n = 0; n < count; n++) {
        size_t bin = CONFIDENCE_BINS - 1;
        while (confidences[n] < confidence_floors[bin])
            bin--;
        self->bins[bin].characters++;
        self->bins[bin].confidence += confidences[n];
        self->bins[bin].right += right[n];
    }
}

calibration calibration_measure(uint64_t seed, unsigned scenes, way setting)
{
    calibration measured = {0};
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.demod = setting == CLASSIC ? RTTY_DEMOD_CLASSIC : RTTY_DEMOD_SEQUENCE;
    for (unsigned number = 0; number < scenes; number++) {
        scene played = scene_draw(seed, number);
        const byte_string sent = played.frequencies->sent;
        if (played.suits[setting] && played.frequency_count == 1 && sent.count > 0 &&
            signal_is_five_unit(&played.told) && played.told.code != RTTY_CODE_SITOR_B) {
            recording audio = hf_duplicate(&played.audio);
            logbook *log = logbook_keep(&audio, setting == UNTOLD ? NULL : &played.told, config);
            calibration_tally(&measured, log, sent);
            free(log);
        }
        scene_free(&played);
    }
    return measured;
}
