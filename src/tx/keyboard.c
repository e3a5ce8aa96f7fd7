#include "tx/keyboard.h"

#include "code/mtk2.h"
#include "code/signal.h"

enum {
    /* Room for all that one more byte, and then the end of the text, could queue. */
    ROOM_PER_BYTE = 2 * TEXT_MAX_CHARACTERS * (LATIN_MAX_SPELLING + 1),
    /* A text telephone restates its shift after this many characters. */
    TDD_SHIFT_INTERVAL = 72,
    /* The least length that is assumed of a word that is still being typed. */
    LIKELY_WORD_LENGTH = 8
};

void keyboard_init(keyboard *self, const rtty_signal *signal, const rtty_transmitter_config *config)
{
    *self = (keyboard){.signal = *signal,
                       .columns = signal->verbatim ? 0 : config->columns,
                       .crlf = config->crlf && !signal->verbatim,
                       .decoder.verbatim = signal->verbatim};
}

void keyboard_begin(keyboard *self)
{
    self->shift = CASE_EITHER;
    self->opened = false;
}

static const keystroke *peek(const keyboard *self, size_t ahead)
{
    return &self->queue[(self->head + ahead) % KEYBOARD_QUEUE];
}

static void drop_first(keyboard *self)
{
    self->head = (self->head + 1) % KEYBOARD_QUEUE;
    self->count--;
}

static void enqueue(keyboard *self, unsigned value, bool is_code)
{
    self->queue[(self->head + self->count++) % KEYBOARD_QUEUE] =
        (keystroke){self->bytes_decoded, value, is_code};
}

static bool find_five_unit(rtty_code table, uint32_t character, unsigned *code, baudot_case *needed)
{
    if (table == RTTY_CODE_MTK2)
        return mtk2_find(character, code, needed);
    return character < 0x80 && baudot_find(table, (char)character, code, needed);
}

bool keyboard_has(const void *signal, uint32_t character)
{
    const rtty_signal *sent = signal;
    unsigned code = 0;
    baudot_case needed = CASE_EITHER;
    if (signal_is_five_unit(sent))
        return find_five_unit(sent->code, character, &code, &needed);
    return character < 0x80 || (sent->code != RTTY_CODE_ASCII7 && character != UNICODE_UNREADABLE &&
                                !unicode_is_control(character));
}

uint32_t keyboard_as_printed(const rtty_signal *signal, uint32_t character)
{
    unsigned code = 0;
    baudot_case needed = CASE_EITHER;
    if (!signal_is_five_unit(signal) || !find_five_unit(signal->code, character, &code, &needed))
        return character;
    return signal->code == RTTY_CODE_MTK2
               ? mtk2_character(code, needed)
               : (uint32_t)baudot_character(signal->code, code, needed == CASE_FIGURES);
}

void keyboard_type(keyboard *self, const char *ascii)
{
    for (; *ascii; ascii++)
        enqueue(self, (unsigned char)*ascii, false);
}

static void type_character(keyboard *self, uint32_t character)
{
    char bytes[UTF8_MAX_BYTES];
    const size_t count = utf8_encode(character, bytes);
    if (signal_is_five_unit(&self->signal))
        enqueue(self, character, false);
    else
        for (size_t i = 0; i < count; i++)
            enqueue(self, (unsigned char)bytes[i], false);
}

/* Joins a combining accent to the last letter queued, if the code has the accented letter. */
static void compose_with_last(keyboard *self, uint32_t accent)
{
    if (self->signal.code != RTTY_CODE_MTK2 || self->count == 0)
        return;
    keystroke *last = &self->queue[(self->head + self->count - 1) % KEYBOARD_QUEUE];
    const uint32_t composed = mtk2_compose(last->value, accent);
    last->value = composed ? composed : last->value;
}

static void type_characters(keyboard *self, text_characters characters)
{
    for (size_t i = 0; i < characters.count; i++) {
        compose_with_last(self, characters.at[i]);
        const spelling spelt =
            speller_spell(&self->spell, characters.at[i], keyboard_has, &self->signal);
        for (size_t k = 0; k < spelt.count; k++)
            type_character(self, spelt.at[k]);
        if (spelt.is_left_out)
            omissions_add(&self->left_out, characters.at[i]);
    }
    if (!text_is_held(&self->decoder))
        self->bytes_decoded = self->bytes_written;
}

static bool has_room(const keyboard *self)
{
    return self->count + ROOM_PER_BYTE <= KEYBOARD_QUEUE;
}

size_t keyboard_write(keyboard *self, const char *text, size_t byte_count)
{
    size_t taken = 0;
    for (; taken < byte_count && has_room(self); taken++) {
        self->bytes_written++;
        if (self->signal.code == RTTY_CODE_BYTES) {
            enqueue(self, signal_add_parity(&self->signal, (uint8_t)text[taken]), true);
            self->bytes_decoded++;
        } else {
            type_characters(self, text_decode(&self->decoder, (uint8_t)text[taken]));
        }
    }
    return taken;
}

bool keyboard_write_code(keyboard *self, unsigned code)
{
    if (!has_room(self))
        return false;
    enqueue(self, code & ((1U << signal_bits(&self->signal)) - 1), true);
    return true;
}

void keyboard_end_text(keyboard *self)
{
    type_characters(self, text_decode_end(&self->decoder));
}

void keyboard_clear(keyboard *self)
{
    keyboard_end_text(self);
    self->count = 0;
    self->spell = (speller){0};
}

/* Gives a character's code. If a shift must go first, gives that instead, and returns false. */
static bool encode(keyboard *self, unsigned character, unsigned *code)
{
    static const unsigned shift_to[] = {
        [CASE_LETTERS] = BAUDOT_LTRS, [CASE_FIGURES] = BAUDOT_FIGS, [CASE_RUSSIAN] = MTK2_RUS};
    if (!signal_is_five_unit(&self->signal)) {
        *code = signal_add_parity(&self->signal, character);
        return true;
    }
    baudot_case needed = CASE_EITHER;
    find_five_unit(self->signal.code, character, code, &needed);
    if (self->signal.code == RTTY_CODE_TDD && self->codes_since_shift >= TDD_SHIFT_INTERVAL)
        self->shift = CASE_EITHER;
    if (!self->opened)
        needed = CASE_LETTERS;
    self->opened = self->shift_is_ours = true;
    if (needed != CASE_EITHER && needed != self->shift) {
        *code = shift_to[needed];
        self->shift = needed;
        self->codes_since_shift = 0;
        return false;
    }
    if (needed == CASE_EITHER && self->shift == CASE_FIGURES)
        self->shift = CASE_EITHER;
    self->codes_since_shift++;
    return true;
}

static bool ends_word(const keystroke *key)
{
    return key->is_code || key->value == ' ' || key->value == '\n';
}

/* Whether the word after the space at the head of the queue would overrun the line. */
static bool next_word_overruns(const keyboard *self)
{
    size_t end = 1;
    size_t length = 0;
    for (; end < self->count && length <= self->columns && !ends_word(peek(self, end)); end++)
        length += !utf8_is_continuation(peek(self, end)->value);
    if (length > self->columns)
        return false; /* no line could hold it */
    const bool being_typed = end == self->count && self->decoder.byte_count > 0;
    if (being_typed && length < LIKELY_WORD_LENGTH)
        length = LIKELY_WORD_LENGTH;
    return self->column > 0 && self->column + 1 + length > self->columns;
}

static bool must_end_line(const keyboard *self, unsigned character)
{
    if (character == '\n')
        return true;
    /* ASCII is read by programs too, and a break within a word would spoil its checksum. */
    if (!self->columns || (character != ' ' && !signal_is_five_unit(&self->signal)))
        return false;
    return self->column >= self->columns || (character == ' ' && next_word_overruns(self));
}

static unsigned pass_code(keyboard *self, unsigned code)
{
    if (code == BAUDOT_LTRS || code == BAUDOT_FIGS ||
        (code == MTK2_RUS && self->signal.code == RTTY_CODE_MTK2))
        self->shift = code == BAUDOT_LTRS ? CASE_LETTERS : CASE_EITHER;
    self->shift_is_ours = false;
    self->opened = true;
    drop_first(self);
    return code;
}

bool keyboard_next(keyboard *self, unsigned *code)
{
    if (self->lf_owed) {
        self->lf_owed = !encode(self, '\n', code);
        return true;
    }
    if (self->count == 0)
        return false;
    const keystroke *key = peek(self, 0);
    if (key->is_code) {
        *code = pass_code(self, key->value);
    } else if (must_end_line(self, key->value)) {
        if (!encode(self, self->crlf ? '\r' : '\n', code))
            return true;
        self->lf_owed = self->crlf;
        self->column = 0;
        if (ends_word(key))
            drop_first(self);
    } else if (encode(self, key->value, code)) {
        self->column += key->value >= ' ' && !utf8_is_continuation(key->value);
        drop_first(self);
    }
    return true;
}

bool keyboard_diddle(keyboard *self, unsigned *code)
{
    const bool may_be_in_figures =
        self->opened && !self->shift_is_ours && self->shift != CASE_LETTERS;
    if (!signal_is_five_unit(&self->signal) || may_be_in_figures)
        return false;
    self->shift = CASE_LETTERS;
    *code = BAUDOT_LTRS;
    return true;
}

uint64_t keyboard_bytes_taken(const keyboard *self)
{
    return self->count ? peek(self, 0)->first_byte : self->bytes_decoded;
}
