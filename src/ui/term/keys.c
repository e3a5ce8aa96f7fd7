#include "ui/term/keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

/* The fine step is well within the AFC's usual 50 Hz, and the coarse one is twice that. */
static const double FINE_STEP_HZ = 10;
static const double COARSE_STEP_HZ = 100;

const char *prompt_label(prompt_kind prompt)
{
    static const char *const labels[] = {[PROMPT_NONE] = "",
                                         [PROMPT_OTHER_CALL] = "Other call",
                                         [PROMPT_SERIAL] = "Serial number",
                                         [PROMPT_REPORT] = "Report to send",
                                         [PROMPT_RECEIVED] = "Report and exchange received"};
    return labels[prompt];
}

static bool set_serial(contact *who, const char *text, rtty_error *error)
{
    char *end = NULL;
    const long number = strtol(text, &end, 10);
    if (end == text || *end || number < 0 || number > MAX_SERIAL)
        return refuse(error, "a serial number runs from 0 to %d", MAX_SERIAL);
    who->serial = (unsigned)number;
    return true;
}

static bool accept_answer(term_state *term, station *radio)
{
    contact *who = &radio->config.who;
    const prompt_kind prompt = term->prompt;
    term->prompt = PROMPT_NONE;
    if (prompt == PROMPT_OTHER_CALL)
        return call_parse(term->answer, who->other, &radio->message);
    if (prompt == PROMPT_SERIAL)
        return set_serial(who, term->answer, &radio->message);
    if (prompt == PROMPT_REPORT)
        return report_parse(term->answer, who->report, &radio->message);
    return contact_parse_received(who, term->answer, &radio->message);
}

/* False for a key that is not the prompt's, so that the transmitter's keys always work. */
static bool answer_prompt(term_state *term, station *radio, uint32_t key)
{
    const size_t length = strlen(term->answer);
    if (key == '\n')
        accept_answer(term, radio);
    else if (key == TERM_KEY_DELETE)
        term->answer[length ? length - 1 : 0] = '\0';
    else if (key < ' ' || key >= TERM_KEY_NONE)
        return false;
    else if (key < TERM_KEY_DELETE && length + 1 < sizeof term->answer)
        term->answer[length] = (char)key;
    return true;
}

static void ask(term_state *term, prompt_kind prompt)
{
    term->prompt = prompt;
    memset(term->answer, 0, sizeof term->answer);
}

static void type(term_state *term, station *radio, uint32_t character)
{
    const bool was_near = outbox_near_line_end(&radio->typed);
    station_type(radio, character);
    term->ring_bell |= !was_near && outbox_near_line_end(&radio->typed);
}

/* An answer that is still being typed belongs to this contact. */
static void log_contact(term_state *term, station *radio)
{
    if (term->prompt == PROMPT_NONE || !*term->answer || accept_answer(term, radio))
        logging_add_contact(&term->logging, radio, &term->traffic);
}

static void type_macro(term_state *term, station *radio, size_t index)
{
    const char *macro = term->macros[index];
    if (!macro || !*macro)
        refuse(&radio->message, "F%zu has no macro: give it one with --f%zu", index + 1, index + 1);
    else if (station_macro(radio, macro))
        log_contact(term, radio);
}

static void take_call(term_state *term, station *radio)
{
    contact *who = &radio->config.who;
    call_choices *choices = &term->choices;
    if (term->next_choice == 0) {
        copy_rank_calls(&term->traffic, who->call, !isnan(radio->snr_db), choices);
        copy_put_callers_first(station_callers(radio), choices);
    }
    if (choices->count > 0)
        call_parse(choices->calls[term->next_choice++ % choices->count], who->other,
                   &radio->message);
    else
        refuse(&radio->message, "no other call sign has been received: type one with Ctrl-O");
}

/* False for a key that has nothing to do with tuning. */
static bool tune(station *radio, uint32_t key)
{
    tuning wanted = radio->tuned;
    const double offset_hz = wanted.receive.offset_hz;
    switch (key) {
    case TERM_KEY_LEFT:
    case TERM_KEY_RIGHT:
        tuning_move_receiver(&wanted, offset_hz + (key == TERM_KEY_LEFT ? -1 : 1) * FINE_STEP_HZ);
        break;
    case TERM_KEY_DOWN:
    case TERM_KEY_UP:
        tuning_move_receiver(&wanted, offset_hz + (key == TERM_KEY_DOWN ? -1 : 1) * COARSE_STEP_HZ);
        break;
    case TERM_KEY_HOME:
        wanted.receive = wanted.transmit;
        tuning_move_receiver(&wanted, wanted.transmit.offset_hz);
        break;
    case CONTROL('V'):
    case CONTROL('E'):
    case CONTROL('X'):
        wanted.receive.reversed ^= key != CONTROL('X');
        wanted.transmit.reversed ^= key != CONTROL('E');
        break;
    case CONTROL('F'):
        wanted.netting = !wanted.netting;
        break;
    default:
        return false;
    }
    station_retune(radio, &wanted);
    return true;
}

static void obey(term_state *term, station *radio, uint32_t key)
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
        term->prompt = PROMPT_NONE;
        break;
    case CONTROL('G'):
        station_go_to_missed(radio);
        break;
    case CONTROL('K'):
        take_call(term, radio);
        break;
    case CONTROL('P'):
        station_next_preset(radio);
        break;
    case CONTROL('S'):
        station_next_squelch(radio);
        break;
    case CONTROL('O'):
        ask(term, PROMPT_OTHER_CALL);
        break;
    case CONTROL('N'):
        ask(term, PROMPT_SERIAL);
        break;
    case CONTROL('Q'):
        ask(term, PROMPT_REPORT);
        break;
    case CONTROL('Y'):
        ask(term, PROMPT_RECEIVED);
        break;
    case CONTROL('D'):
        log_contact(term, radio);
        break;
    case TERM_KEY_DELETE:
        outbox_erase(&radio->typed, ERASE_CHARACTER);
        break;
    case CONTROL('W'):
        outbox_erase(&radio->typed, ERASE_WORD);
        break;
    case CONTROL('U'):
        station_erase_waiting(radio);
        break;
    case CONTROL('C'):
        term->quit = true;
        break;
    default:
        if (key >= TERM_KEY_F1)
            type_macro(term, radio, key - TERM_KEY_F1);
        else if (key == '\n' || (key >= ' ' && key < TERM_KEY_NONE))
            type(term, radio, key);
    }
}

void term_press(term_state *term, station *radio, uint32_t key)
{
    /* Only a command key clears the message. Typing might clear it before it had been seen. */
    if (key < ' ' || key >= TERM_KEY_LEFT)
        radio->message.message[0] = '\0';
    if (key != CONTROL('K'))
        term->next_choice = 0;

    if (key == TERM_KEY_PAGE_UP)
        term->pages_back++;
    else if (key == TERM_KEY_PAGE_DOWN)
        term->pages_back -= term->pages_back > 0;
    else if (!tune(radio, key) && (term->prompt == PROMPT_NONE || !answer_prompt(term, radio, key)))
        obey(term, radio, key);
}
