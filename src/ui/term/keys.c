#include "ui/term/keys.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static void accept_answer(term_desk *desk, station *radio)
{
    contact *who = &radio->config.who;
    char *end = NULL;
    const long number = strtol(desk->answer, &end, 10);
    if (desk->prompt == PROMPT_OTHER_CALL)
        call_parse(desk->answer, who->other, &radio->message);
    else if (end > desk->answer && !*end && number >= 0 && number <= MAX_SERIAL)
        who->serial = (unsigned)number;
    else
        refuse(&radio->message, "a serial number runs from 0 to %d", MAX_SERIAL);
    desk->prompt = PROMPT_NONE;
}

/* False for a key that is not the prompt's, so that the transmitter's keys always work. */
static bool answer_prompt(term_desk *desk, station *radio, uint32_t key)
{
    const size_t length = strlen(desk->answer);
    if (key == '\n')
        accept_answer(desk, radio);
    else if (key == TERM_KEY_DELETE)
        desk->answer[length ? length - 1 : 0] = '\0';
    else if (key < ' ' || key >= TERM_KEY_NONE)
        return false;
    else if (key < TERM_KEY_DELETE && length + 1 < sizeof desk->answer)
        desk->answer[length] = (char)key;
    return true;
}

static void ask(term_desk *desk, prompt_kind prompt)
{
    desk->prompt = prompt;
    memset(desk->answer, 0, sizeof desk->answer);
}

static void type(term_desk *desk, station *radio, uint32_t character)
{
    const bool was_near = outbox_near_line_end(&radio->typed);
    station_type(radio, character);
    desk->ring_bell |= !was_near && outbox_near_line_end(&radio->typed);
}

static void obey(term_desk *desk, station *radio, uint32_t key)
{
    switch (key) {
    case CONTROL('T'):
        station_transmit(radio);
        break;
    case CONTROL('R'):
        station_receive(radio);
        break;
    case TERM_KEY_ESCAPE:
        station_abort(radio);
        desk->prompt = PROMPT_NONE;
        break;
    case CONTROL('V'):
        station_reverse(radio);
        break;
    case CONTROL('P'):
        station_next_preset(radio);
        break;
    case CONTROL('S'):
        station_next_squelch(radio);
        break;
    case CONTROL('O'):
        ask(desk, PROMPT_OTHER_CALL);
        break;
    case CONTROL('N'):
        ask(desk, PROMPT_SERIAL);
        break;
    case TERM_KEY_DELETE:
        outbox_erase(&radio->typed, ERASE_CHARACTER);
        break;
    case CONTROL('W'):
        outbox_erase(&radio->typed, ERASE_WORD);
        break;
    case CONTROL('U'):
        outbox_erase(&radio->typed, ERASE_ALL);
        break;
    case CONTROL('C'):
        desk->quit = true;
        break;
    default:
        if (key >= TERM_KEY_F1)
            station_macro(radio, key - TERM_KEY_F1);
        else if (key == '\n' || (key >= ' ' && key < TERM_KEY_NONE))
            type(desk, radio, key);
    }
}

void term_press(term_desk *desk, station *radio, uint32_t key)
{
    /* A message outlasts typing, which may be too fast for it to have been seen. */
    if (key < ' ' || key >= TERM_KEY_F1)
        radio->message.message[0] = '\0';

    if (key == TERM_KEY_PAGE_UP)
        desk->pages_back++;
    else if (key == TERM_KEY_PAGE_DOWN)
        desk->pages_back -= desk->pages_back > 0;
    else if (desk->prompt == PROMPT_NONE || !answer_prompt(desk, radio, key))
        obey(desk, radio, key);
}
