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

static void end_word(morse_sender *sender)
{
    if (sender->in_word)
        sender->next_ns =
            later(sender->next_ns, sender->mark_end_ns + sender->timing.word_space_ns);
    sender->in_word = false;
}

static void leave_out(morse_sender *sender, uint32_t character)
{
    omissions_add(&sender->left_out, character);
    end_word(sender);
}

/* With `runs_on` no letter space precedes the character. False if it has no pattern. */
static bool put_pattern(morse_sender *sender, uint32_t character, bool runs_on)
{
    const morse_timing *timing = &sender->timing;
    const char *pattern = morse_pattern((int)character);
    if (!pattern)
        leave_out(sender, character);
    for (const char *element = pattern; element && *element; element++) {
        if (runs_on || element > pattern)
            sender->next_ns = sender->mark_end_ns + timing->element_space_ns;
        sender_put_mark(sender, *element == '.' ? timing->dot_ns : timing->dash_ns);
    }
    return pattern != NULL;
}

void sender_put_sign(morse_sender *sender, const char *letters)
{
    for (bool runs_on = false; *letters; letters++)
        runs_on = put_pattern(sender, (unsigned char)*letters, runs_on);
}

/* True if `character` was part of a prosign. A '<' that opens no prosign is left out. */
static bool continue_prosign(morse_sender *sender, uint32_t character)
{
    const size_t length = strlen(sender->prosign);
    if (length < MAX_PROSIGN_LETTERS && character < 0x80 && morse_pattern((int)character)) {
        sender->prosign[length] = (char)character;
        sender->prosign[length + 1] = '\0';
        return true;
    }
    const bool closed = length && character == '>';
    if (closed) {
        sender_put_sign(sender, sender->prosign);
    } else {
        leave_out(sender, '<');
        for (size_t i = 0; i < length; i++)
            put_pattern(sender, (unsigned char)sender->prosign[i], false);
    }
    sender->prosign[0] = '\0';
    sender->in_brackets = false;
    return closed;
}

static void put_spelt(morse_sender *sender, uint32_t character)
{
    if (sender->in_brackets && continue_prosign(sender, character))
        return;
    if (character == '<')
        sender->in_brackets = true;
    else if (character == ' ' || character == '\n')
        end_word(sender);
    else
        put_pattern(sender, character, false);
}

static bool morse_has(const void *code, uint32_t character)
{
    (void)code;
    return character == ' ' || character == '\n' || character == '<' || character == '>' ||
           morse_pattern((int)character);
}

void sender_put(morse_sender *sender, uint32_t character)
{
    /* Prosigns and lone marks bypass the speller, which must still put a space after them. */
    sender->spell.in_word = sender->in_word || sender->in_brackets;
    const spelling spelt = speller_spell(&sender->spell, character, morse_has, NULL);
    for (size_t i = 0; i < spelt.count; i++)
        put_spelt(sender, spelt.at[i]);
    if (spelt.is_left_out)
        omissions_add(&sender->left_out, character);
    if (sender->spell.apart == APART_ALL)
        put_spelt(sender, ' ');
}
