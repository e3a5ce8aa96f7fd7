#include "code/printer.h"

#include <string.h>

#include "code/mtk2.h"
#include "code/signal.h"

enum { ERASE_SIGN = 0x232B };
/* Unicode's Control Pictures lie in the order of ASCII's control codes, from NULL_SIGN up. */
enum { NULL_SIGN = 0x2400, DELETE = 0x7F, DELETE_SIGN = 0x2421 };
/* SITOR-B's framing gives this confidence to a character that it has lost. */
#define LOST_CONFIDENCE 0.0

/* SITOR-B opens with a line end that only serves to start a printer, so it is not printed. */
static void skip_opening_line_end(printer *self)
{
    if (self->signal.code == RTTY_CODE_SITOR_B)
        self->at_line_start = self->lf_expected = true;
}

void printer_init(printer *self, const rtty_signal *signal, bool learn_usos)
{
    *self = (printer){.signal = *signal};
    skip_opening_line_end(self);
    shift_init(&self->shift, signal->code, signal->usos != RTTY_USOS_OFF, learn_usos);
}

void printer_restart(printer *self)
{
    shift_restart(&self->shift);
    self->utf8 = (utf8_decoder){0};
    skip_opening_line_end(self);
}

/*
 * Takes a CR or LF, and says whether to print "\n". CR, LF, CR LF, CR CR LF and LF CR each give
 * one, at their first character. Each further LF gives one more.
 */
static bool starts_new_line(printer *self, uint32_t character)
{
    const bool starts = character == '\r' ? !self->at_line_start : !self->lf_expected;
    self->lf_expected = character == '\r' && (starts || self->lf_expected);
    self->at_line_start = true;
    return starts;
}

/* What to print for a control code: nothing in text, but a sign in data, so no byte is hidden. */
static uint32_t sign_for(const printer *self, uint32_t control)
{
    if (self->signal.code != RTTY_CODE_BYTES)
        return 0;
    return control < ' '       ? NULL_SIGN + control
           : control == DELETE ? DELETE_SIGN
                               : UNICODE_UNREADABLE;
}

static void append(printed *out, uint32_t character)
{
    utf8_encode(character, out->text + strlen(out->text));
}

static void print_character(printer *self, uint32_t character, printed *out)
{
    const bool moves_carriage = character == '\r' || character == '\n';
    out->bell = character == '\a' && self->signal.code != RTTY_CODE_BYTES;
    if (self->signal.verbatim && (moves_carriage || out->bell)) {
        append(out, character);
    } else if (moves_carriage) {
        if (starts_new_line(self, character))
            append(out, '\n');
    } else {
        if (character != '\t' && unicode_is_control(character))
            character = sign_for(self, character);
        if (character)
            self->at_line_start = self->lf_expected = false;
        append(out, character);
    }
}

static void print_byte(printer *self, uint8_t byte, printed *out)
{
    if (!utf8_continues(&self->utf8, byte)) {
        self->utf8 = (utf8_decoder){0};
        print_character(self, UNICODE_UNREADABLE, out);
    }
    uint32_t character = 0;
    const utf8_result result = utf8_decode(&self->utf8, byte, &character);
    if (result != UTF8_PARTIAL)
        print_character(self, result == UTF8_WHOLE ? character : UNICODE_UNREADABLE, out);
}

static uint32_t five_unit_character(rtty_code table, unsigned code, shift_reading read)
{
    if (table == RTTY_CODE_MTK2)
        return mtk2_character(code, read == READ_AS_FIGURE    ? CASE_FIGURES
                                    : read == READ_AS_RUSSIAN ? CASE_RUSSIAN
                                                              : CASE_LETTERS);
    const char character = baudot_character(table, code, read == READ_AS_FIGURE);
    return character == '\b' ? ERASE_SIGN : (uint32_t)character;
}

printed printer_print(printer *self, unsigned code, double confidence)
{
    printed result = {0};
    const bool is_sitor = self->signal.code == RTTY_CODE_SITOR_B;
    if (is_sitor && confidence <= LOST_CONFIDENCE) {
        shift_lose(&self->shift, code);
        print_character(self, '*', &result);
    } else if (signal_is_five_unit(&self->signal)) {
        /* SITOR-B's confidence is a probability, but the shift tracker takes 0 for even odds. */
        const double margin = is_sitor ? 2 * confidence - 1 : confidence;
        const shift_reading read = self->obeys ? shift_obey(&self->shift, code, margin)
                                               : shift_follow(&self->shift, code, margin);
        if (read != READ_AS_SHIFT)
            print_character(self, five_unit_character(self->signal.code, code, read), &result);
    } else if (signal_add_parity(&self->signal, code) != code) {
        result.parity_error = true;
        self->utf8 = (utf8_decoder){0};
        print_character(self, UNICODE_UNREADABLE, &result);
    } else {
        const unsigned data_mask = self->signal.code == RTTY_CODE_ASCII7 ? 0x7F : 0xFF;
        print_byte(self, (uint8_t)(code & data_mask), &result);
    }
    return result;
}
