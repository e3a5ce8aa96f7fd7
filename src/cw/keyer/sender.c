#include "cw/keyer/sender.h"

#include <string.h>

#include "code/morse.h"

void sender_put_mark(morse_sender *sender, int64_t length_ns)
{
    sender->mark_end_ns = sender->next_ns + length_ns;
    sender->on_key(sender->context, sender->next_ns, true);
    sender->on_key(sender->context, sender->mark_end_ns, false);
    sender->next_ns = sender->mark_end_ns + sender->timing.letter_space_ns;
    sender->in_word = true;
}

void sender_put_sign(morse_sender *sender, const char *letters)
{
    const morse_timing *timing = &sender->timing;
    bool begun = false;
    for (; *letters; letters++) {
        const char *pattern = morse_pattern(*letters);
        if (!pattern)
            omissions_add(&sender->left_out, (unsigned char)*letters);
        for (; pattern && *pattern; pattern++) {
            if (begun)
                sender->next_ns = sender->mark_end_ns + timing->element_space_ns;
            sender_put_mark(sender, *pattern == '.' ? timing->dot_ns : timing->dash_ns);
            begun = true;
        }
    }
}

static void put_letter(morse_sender *sender, char letter)
{
    sender_put_sign(sender, (const char[]){letter, '\0'});
}

/* True if `character` was part of a prosign. A bracket that turns out to open none is left out. */
static bool continue_prosign(morse_sender *sender, char character)
{
    const size_t length = strlen(sender->prosign);
    if (length < MAX_PROSIGN_LETTERS && morse_pattern(character)) {
        sender->prosign[length] = character;
        sender->prosign[length + 1] = '\0';
        return true;
    }
    const bool closed = length && character == '>';
    if (closed) {
        sender_put_sign(sender, sender->prosign);
    } else {
        omissions_add(&sender->left_out, '<');
        for (size_t i = 0; i < length; i++)
            put_letter(sender, sender->prosign[i]);
    }
    sender->prosign[0] = '\0';
    sender->in_brackets = false;
    return closed;
}

static void put_ascii(morse_sender *sender, char character)
{
    if (sender->in_brackets && continue_prosign(sender, character))
        return;
    if (character == '<') {
        sender->in_brackets = true;
    } else if (character != ' ' && character != '\n') {
        put_letter(sender, character);
    } else if (sender->in_word) {
        sender->next_ns =
            later(sender->next_ns, sender->mark_end_ns + sender->timing.word_space_ns);
        sender->in_word = false;
    }
}

void sender_put(morse_sender *sender, uint32_t character)
{
    if (is_in_terminal_code(&sender->escape, character))
        return;
    latin_spelling ascii;
    if (character == '\n')
        put_ascii(sender, '\n');
    else if (!character || !latin_spell(character, &ascii))
        omissions_add(&sender->left_out, character);
    else
        for (const char *letter = ascii.text; *letter; letter++)
            put_ascii(sender, *letter);
}
