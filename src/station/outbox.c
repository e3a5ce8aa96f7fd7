#include "station/outbox.h"

#include <string.h>

#include "base/error.h"
#include "code/signal.h"
#include "code/utf8.h"
#include "tx/keyboard.h"

/* Room for one keystroke's spelling, two line ends, and a receive marker with its own line end. */
enum { SPARE_CELLS = (LATIN_MAX_SPELLING + 1) + 2 + 2 };

static bool has_code(const void *signal, uint32_t character)
{
    return character != OUTBOX_RECEIVE && keyboard_has(signal, character);
}

/* Makes room by dropping sent text. A full pane would drop its oldest text, sent or not. */
static bool make_room(outbox *self, size_t cells)
{
    if (self->text.count + cells > TEXT_CELLS) {
        pane_remove(&self->text, 0, self->sent);
        self->pulled -= self->sent;
        self->handed -= self->sent;
        self->sent = 0;
    }
    return self->text.count + cells <= TEXT_CELLS;
}

bool outbox_is_full(const outbox *self)
{
    return self->text.count - self->sent + SPARE_CELLS > TEXT_CELLS;
}

size_t outbox_column(const outbox *self)
{
    const size_t length = pane_column(&self->text);
    return length -
           (length > 0 && self->text.cells[self->text.count - length].character == OUTBOX_RECEIVE);
}

bool outbox_near_line_end(const outbox *self)
{
    return self->columns && outbox_column(self) > 0 &&
           outbox_column(self) + OUTBOX_MARGIN >= self->columns;
}

/*
 * Breaks a full line at its last space, if the transmitter has not had that space yet. Failing
 * that, a five-unit line is broken where it stands, but an ASCII line runs on to the next space,
 * since a break would spoil a checksum.
 */
static void break_line(outbox *self, const rtty_signal *signal)
{
    const size_t start = self->text.count - outbox_column(self);
    for (size_t i = self->text.count; i > start && i > self->handed; i--) {
        if (self->text.cells[i - 1].character == ' ') {
            self->text.cells[i - 1].character = '\n';
            return;
        }
    }
    if (signal_is_five_unit(signal))
        pane_end_line(&self->text);
}

static void add(outbox *self, uint32_t character, const rtty_signal *signal)
{
    if (character == ' ' && outbox_near_line_end(self))
        character = '\n';
    if (character != '\n' && self->columns && outbox_column(self) >= self->columns)
        break_line(self, signal);
    pane_add(&self->text, character, STYLE_PLAIN);
}

bool outbox_type(outbox *self, uint32_t character, const rtty_signal *signal, rtty_error *error)
{
    if (!make_room(self, SPARE_CELLS))
        return refuse(error, "the type-ahead buffer is full: send or erase some of it");
    const pane_text *text = &self->text;
    speller spell = {.in_word = text->count > 0 && text->cells[text->count - 1].character > ' ',
                     .apart = self->apart};
    const spelling spelt = speller_spell(&spell, character, has_code, signal);
    self->apart = spell.apart;
    if (spelt.is_left_out) {
        char shown[UTF8_MAX_BYTES + 1] = "";
        utf8_encode(unicode_is_control(character) ? '?' : character, shown);
        return refuse(error, "this code has no '%s', so it was left out", shown);
    }
    for (size_t i = 0; i < spelt.count; i++)
        add(self, keyboard_as_printed(signal, spelt.at[i]), signal);
    return true;
}

/* The index of the first receive marker, or of the end if there is none. */
static size_t first_marker(const outbox *self)
{
    size_t at = self->handed;
    while (at < self->text.count && self->text.cells[at].character != OUTBOX_RECEIVE)
        at++;
    return at;
}

bool outbox_will_receive(const outbox *self)
{
    return first_marker(self) < self->text.count;
}

static bool prints_from(const outbox *self, size_t at)
{
    for (; at < self->text.count; at++)
        if (self->text.cells[at].character > ' ' &&
            self->text.cells[at].character != OUTBOX_RECEIVE)
            return true;
    return false;
}

bool outbox_has_words(const outbox *self)
{
    return prints_from(self, self->handed);
}

bool outbox_join_overs(outbox *self)
{
    const size_t marker = first_marker(self);
    const bool joins = prints_from(self, marker);
    if (joins)
        pane_remove(&self->text, marker, 1);
    return joins;
}

void outbox_mark_receive(outbox *self)
{
    const pane_text *text = &self->text;
    const bool marked = text->count > 0 && text->cells[text->count - 1].character == OUTBOX_RECEIVE;
    if (!marked && make_room(self, 2)) {
        pane_end_line(&self->text);
        pane_add(&self->text, OUTBOX_RECEIVE, STYLE_NOTE);
    }
}

void outbox_unmark_receive(outbox *self)
{
    for (size_t i = self->text.count; i > self->handed; i--)
        if (self->text.cells[i - 1].character == OUTBOX_RECEIVE)
            pane_remove(&self->text, i - 1, 1);
}

static bool last_waiting_is(const outbox *self, bool blank)
{
    const pane_text *text = &self->text;
    return text->count > self->handed && (text->cells[text->count - 1].character <= ' ') == blank;
}

void outbox_erase(outbox *self, erasure how_much)
{
    self->apart = APART_NOTHING;
    if (how_much == ERASE_ALL) {
        self->text.count = self->handed;
    } else if (how_much == ERASE_CHARACTER) {
        self->text.count -= self->text.count > self->handed;
    } else {
        while (last_waiting_is(self, true))
            self->text.count--;
        while (last_waiting_is(self, false))
            self->text.count--;
    }
}

size_t outbox_waiting(const outbox *self)
{
    return self->text.count - self->handed;
}

void outbox_erase_after(outbox *self, size_t count)
{
    self->text.count = self->handed + count;
}

bool outbox_feed(outbox *self, rtty_transmitter *transmitter)
{
    if (self->handed == self->text.count || rtty_transmitter_queued(transmitter) > 0 ||
        self->handed - self->sent == OUTBOX_IN_FLIGHT)
        return true;
    uint32_t *next = &self->text.cells[self->handed].character;
    if (*next == OUTBOX_RECEIVE) {
        pane_remove(&self->text, self->handed, 1);
        return false;
    }
    /* The preset, and with it the code, may have changed since the character was typed. */
    if (!has_code(rtty_transmitter_signal(transmitter), *next))
        *next = ' ';
    char bytes[UTF8_MAX_BYTES];
    self->bytes_handed += rtty_transmitter_write(transmitter, bytes, utf8_encode(*next, bytes));
    self->handed++;
    return true;
}

void outbox_note_pulled(outbox *self, const rtty_transmitter *transmitter, double due_s)
{
    /*
     * Bytes are counted as characters here. A character of several bytes only makes the one before
     * it show as sent a little late.
     */
    const uint64_t unfinished = self->bytes_handed - rtty_transmitter_bytes_sent(transmitter);
    for (; self->pulled + unfinished < self->handed; self->pulled++)
        self->due_s[self->pulled - self->sent] = due_s;
}

uint32_t outbox_next_sent(outbox *self, double now_s)
{
    if (self->sent == self->pulled || self->due_s[0] > now_s)
        return 0;
    text_cell *cell = &self->text.cells[self->sent++];
    memmove(self->due_s, self->due_s + 1, (self->pulled - self->sent) * sizeof *self->due_s);
    cell->style = STYLE_SENT;
    return cell->character;
}

void outbox_take_back(outbox *self)
{
    self->pulled = self->handed = self->sent;
}
