/* The spotter and the merger. Each byte is a code, and its top three bits say how it arrived. */
#include <math.h>

#include "code/baudot.h"
#include "code/signal.h"
#include "cw/fist/code_tree.h"
#include "fuzz/target.h"
#include "skim/spotter.h"
#include "words/merger.h"

enum { CLEAR, DOUBTFUL, UNKNOWN, AFTER_FADE, AFTER_PAUSE, AFTER_MOVE, AFTER_END, AFTER_MINUTES };

static void check_spot(void *context, const spot *heard)
{
    (void)context;
    REQUIRE(call_is_well_formed(heard->call));
    const spot_line line = spot_line_of(heard, "N0CALL", heard->time_s);
    REQUIRE(strlen(line.text) == SPOT_LINE_LENGTH && line.text[SPOT_LINE_LENGTH - 1] == 'Z');
}

static void hear(spotter *self, merger *repeats, const rtty_event *event)
{
    spotter_take(self, event);
    merger_take(repeats, event);
    if (event->kind == RTTY_EVENT_END)
        merger_conclude(repeats);
    for (merged_word next; merger_next(repeats, &next);) {
        const repeated_word *word = &next.word;
        REQUIRE(*word->text && strspn(word->text, WORD_SYMBOLS) == strlen(word->text));
        REQUIRE(word->copies >= 2);
        REQUIRE(word->probability >= MIN_REPEAT_PROBABILITY && word->probability <= 1);
    }
}

/* Reads each byte as a pattern of Morse, whose confidence comes from the byte before it. */
static void hear_morse(spotter *self, const uint8_t *bytes, size_t count)
{
    const rtty_signal signal = {.code = RTTY_CODE_MORSE, .baud = 20};
    rtty_event event = {.kind = RTTY_EVENT_CHARACTER, .signal = &signal};
    for (size_t i = 1; i < count; i++) {
        event.code = bytes[i];
        event.text = event.code == CODE_ROOT ? " " : code_tree_text(event.code);
        event.confidence = 1 - exp2(-bytes[i - 1] / 8.0);
        spotter_take(self, &event);
        event.time_s += signal_character_s(&signal, event.code) + 3 / signal.baud;
    }
    spotter_take(self, &(rtty_event){.kind = RTTY_EVENT_END, .signal = &signal, .text = ""});
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static const double gaps_s[] = {
        [AFTER_FADE] = 1.32, [AFTER_PAUSE] = 0.4, [AFTER_MINUTES] = 250};
    spotter *self = spotter_create(&(spotter_config){.on_spot = check_spot}, NULL);
    REQUIRE(self);
    merger repeats = {0};
    rtty_signal signal = {.code = RTTY_CODE_US, .baud = 45.45, .stop_units = 1.5};
    const rtty_event end = {.kind = RTTY_EVENT_END, .signal = &signal, .text = ""};
    char text[2] = "";
    rtty_event event = {.kind = RTTY_EVENT_CHARACTER, .signal = &signal, .text = text};
    bool figures = false;
    for (size_t i = 0; i < count; i++) {
        const unsigned how = bytes[i] / BAUDOT_CODES;
        event.code = bytes[i] % BAUDOT_CODES;
        event.time_s += 0.165 + gaps_s[how];
        signal.mark_hz += how == AFTER_MOVE ? 20 : 0;
        figures = event.code == BAUDOT_FIGS || (figures && event.code != BAUDOT_LTRS);
        *text = baudot_character(signal.code, event.code, figures);
        const float llr = how == UNKNOWN ? 0.0F : how == DOUBTFUL ? 2.0F : 30.0F;
        for (unsigned bit = 0; bit < 5; bit++)
            event.bit_llr[bit] = event.code >> bit & 1 ? llr : -llr;
        if (how == AFTER_END)
            hear(self, &repeats, &end);
        hear(self, &repeats, &event);
    }
    hear(self, &repeats, &end);
    hear_morse(self, bytes, count);
    spotter_destroy(self);
    return 0;
}
