#include "code/printer.h"

#include "code/baudot.h"
#include "code/signal.h"

enum { ERASE_SIGN = 0x232B, REPLACEMENT_SIGN = 0xFFFD };
/* A character of SITOR-B is lost if it is no likelier to be right than wrong. */
#define LOST_CONFIDENCE 0.0

void printer_init(printer *self, const rtty_signal *signal, bool learn_usos)
{
    *self = (printer){.signal = *signal};
    shift_init(&self->shift, signal->code, signal->usos != RTTY_USOS_OFF, learn_usos);
}

void printer_restart(printer *self)
{
    shift_restart(&self->shift);
    self->utf8 = (utf8_decoder){0};
}

/* One "\n" for CR, LF, CR LF, CR CR LF or LF CR, as early as possible; one more for each LF. */
static bool starts_new_line(printer *self, uint32_t character)
{
    const bool starts = character == '\r' ? !self->at_line_start : !self->lf_expected;
    self->lf_expected = character == '\r' && (starts || self->lf_expected);
    self->at_line_start = true;
    return starts;
}

/* Appends a character to `text` unless it is a control code, and returns the new end. */
static char *strike(printer *self, uint32_t character, char *text)
{
    if (character == '\r' || character == '\n')
        return starts_new_line(self, character) ? text + utf8_encode('\n', text) : text;
    if (character != '\t' && unicode_is_control(character))
        return text;
    self->at_line_start = self->lf_expected = false;
    return text + utf8_encode(character, text);
}

static void print_byte(printer *self, uint8_t byte, char *text)
{
    if (!utf8_continues(&self->utf8, byte)) {
        self->utf8 = (utf8_decoder){0};
        text = strike(self, REPLACEMENT_SIGN, text);
    }
    uint32_t character = 0;
    const utf8_result result = utf8_decode(&self->utf8, byte, &character);
    if (result != UTF8_PARTIAL)
        strike(self, result == UTF8_WHOLE ? character : REPLACEMENT_SIGN, text);
}

printed printer_print(printer *self, unsigned code, double confidence)
{
    printed result = {0};
    if (signal_is_five_unit(&self->signal)) {
        const shift_reading read = self->obeys ? shift_obey(&self->shift, code, confidence)
                                               : shift_follow(&self->shift, code, confidence);
        const char character = baudot_character(self->signal.code, code, read == READ_AS_FIGURE);
        if (self->signal.code == RTTY_CODE_SITOR_B && confidence <= LOST_CONFIDENCE)
            strike(self, '*', result.text);
        else if (read != READ_AS_SHIFT)
            strike(self, character == '\b' ? ERASE_SIGN : (uint32_t)character, result.text);
    } else if (signal_add_parity(&self->signal, code) != code) {
        result.parity_error = true;
        self->utf8 = (utf8_decoder){0};
        strike(self, REPLACEMENT_SIGN, result.text);
    } else {
        const unsigned data_mask = self->signal.code == RTTY_CODE_ASCII7 ? 0x7F : 0xFF;
        print_byte(self, (uint8_t)(code & data_mask), result.text);
    }
    return result;
}
