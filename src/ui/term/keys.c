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

static bool accept_answer(term_state *term, station *our_station)
{
    contact *who = &our_station->config.who;
    const prompt_kind prompt = term->prompt;
    term->prompt = PROMPT_NONE;
    if (prompt == PROMPT_OTHER_CALL)
        return call_parse(term->answer, who->other, &our_station->message);
    if (prompt == PROMPT_SERIAL)
        return set_serial(who, term->answer, &our_station->message);
    if (prompt == PROMPT_REPORT)
        return report_parse(term->answer, who->report, &our_station->message);
    return contact_parse_received(who, term->answer, &our_station->message);
}

/* False for a key that is not the prompt's, so that the transmitter's keys always work. */
static bool answer_prompt(term_state *term, station *our_station, uint32_t key)
{
    const size_t length = strlen(term->answer);
    if (key == '\n')
        accept_answer(term, our_station);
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

static void type(term_state *term, station *our_station, uint32_t character)
{
    const bool was_near = outbox_near_line_end(&our_station->typed);
    station_type(our_station, character);
    term->ring_bell |= !was_near && outbox_near_line_end(&our_station->typed);
}

/* An answer that is still being typed belongs to this contact. */
static void log_contact(term_state *term, station *our_station)
{
    if (term->prompt == PROMPT_NONE || !*term->answer || accept_answer(term, our_station))
        logging_add_contact(&term->logging, our_station, &term->traffic);
}

static void type_macro(term_state *term, station *our_station, size_t index)
{
    const char *macro = term->macros[index];
    if (!macro || !*macro)
        refuse(&our_station->message, "F%zu has no macro: give it one with --f%zu", index + 1,
               index + 1);
    else if (station_macro(our_station, macro))
        log_contact(term, our_station);
}

static void take_call(term_state *term, station *our_station)
{
    contact *who = &our_station->config.who;
    call_choices *choices = &term->choices;
    if (term->next_choice == 0) {
        rank_received_calls(&term->traffic, who->call, !isnan(our_station->snr_db), choices);
        put_callers_first(station_callers(our_station), choices);
    }
    if (choices->count > 0)
        call_parse(choices->calls[term->next_choice++ % choices->count], who->other,
                   &our_station->message);
    else
        refuse(&our_station->message, "no other call sign has been received: type one with Ctrl-O");
}

/* False for a key that has nothing to do with tuning. */
static bool tune(station *our_station, uint32_t key)
{
    tuning wanted = our_station->tuned;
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
    station_retune(our_station, &wanted);
    return true;
}

static void obey(term_state *term, station *our_station, uint32_t key)
{
    switch (key) {
    case CONTROL('T'):
        station_transmit(our_station);
        break;
    case CONTROL('R'):
        station_receive(our_station);
        break;
    case TERM_KEY_ESCAPE:
        station_abort(our_station);
        term->prompt = PROMPT_NONE;
        break;
    case CONTROL('G'):
        station_go_to_missed(our_station);
        break;
    case CONTROL('K'):
        take_call(term, our_station);
        break;
    case CONTROL('P'):
        station_next_preset(our_station);
        break;
    case CONTROL('S'):
        station_next_squelch(our_station);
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
        log_contact(term, our_station);
        break;
    case TERM_KEY_DELETE:
        outbox_erase(&our_station->typed, ERASE_CHARACTER);
        break;
    case CONTROL('W'):
        outbox_erase(&our_station->typed, ERASE_WORD);
        break;
    case CONTROL('U'):
        station_erase_waiting(our_station);
        break;
    case CONTROL('C'):
        term->quit = true;
        break;
    default:
        if (key >= TERM_KEY_F1)
            type_macro(term, our_station, key - TERM_KEY_F1);
        else if (key == '\n' || (key >= ' ' && key < TERM_KEY_NONE))
            type(term, our_station, key);
    }
}

void term_press(term_state *term, station *our_station, uint32_t key)
{
    /* Only a command key clears the message. Typing might clear it before it had been seen. */
    if (key < ' ' || key >= TERM_KEY_LEFT)
        our_station->message.message[0] = '\0';
    if (key != CONTROL('K'))
        term->next_choice = 0;

    if (key == TERM_KEY_PAGE_UP)
        term->pages_back++;
    else if (key == TERM_KEY_PAGE_DOWN)
        term->pages_back -= term->pages_back > 0;
    else if (!tune(our_station, key) &&
             (term->prompt == PROMPT_NONE || !answer_prompt(term, our_station, key)))
        obey(term, our_station, key);
}
