#include "ui/term/view.h"

#include <curses.h>
#include <string.h>
#include <wchar.h>

#include "base/numbers.h"
#include "ui/term/calls.h"
#include "ui/term/screen.h"

enum {
    STRIP_ROWS = 2,
    FIXED_ROWS = STRIP_ROWS + 3, /* with the status, the scale and the message */
    MIN_ROWS = FIXED_ROWS + 2,
    MIN_COLUMNS = 30,
    SNR_COLUMNS = 13,
    CALLER_BYTES = MAX_CALL_LENGTH + 50,
    MAX_BANDS = 512,
    PLAIN_ROWS = 24, /* half of any rows beyond these go to the waterfall */
    MIN_WATERFALL_ROWS = 3
};

#define STRIP_MARGIN_HZ 300.0 /* shown beyond each tone */

static attr_t attributes_of(text_style style)
{
    const attr_t red = screen_colour(COLOR_RED);
    const attr_t by_style[STYLE_COUNT] = {[STYLE_PLAIN] = A_NORMAL,
                                          [STYLE_DOUBTFUL] = A_DIM,
                                          [STYLE_MERGED] = screen_colour(COLOR_GREEN),
                                          [STYLE_SENT] = red == A_NORMAL ? A_UNDERLINE : red,
                                          [STYLE_NOTE] = screen_colour(COLOR_CYAN)};
    return by_style[style];
}

/* A doubtful character stays dim, since in a call it matters most. */
static attr_t attributes_of_call(text_style style, bool is_worked)
{
    return screen_colour(is_worked ? COLOR_MAGENTA : COLOR_YELLOW) |
           (style == STYLE_DOUBTFUL ? A_DIM : A_BOLD);
}

static void put(int row, int column, uint32_t character, attr_t attributes)
{
    const wchar_t fallback = character == OUTBOX_RECEIVE ? L'<' : character == '\t' ? L' ' : L'?';
    const wchar_t shown = wcwidth((wchar_t)character) == 1 ? (wchar_t)character : fallback;
    screen_set_attributes(attributes);
    mvaddnwstr(row, column, &shown, 1);
}

/* Whether `earlier` was on this band, as far as is known. It may be NULL. */
static bool is_on_band(const adif_record *earlier, const char *band)
{
    return earlier && (!band || !earlier->band || earlier->band == band);
}

static bool is_worked(const term_logging *logging, const station *our_station, const char *call)
{
    const char *band = logging_band(logging, our_station);
    return is_on_band(contact_log_find(&logging->contacts, call, band), band);
}

/* Leaves the cursor after the text. With a `our_station`, the calls that it has received stand out.
 */
static void draw_pane(const pane_text *text, const term_logging *logging,
                      const station *our_station, int top, int rows, size_t rows_back)
{
    const size_t first = pane_rows_back(text, (size_t)rows + rows_back, (size_t)COLS);
    int row = top;
    int column = 0;
    size_t call_end = 0;
    bool call_is_worked = false;
    /* A call may have been wrapped onto the first row. */
    for (size_t i = first - min_size(first, MAX_CALL_LENGTH); i < text->count && row < top + rows;
         i++) {
        char call[CALL_SIZE];
        if (our_station && i >= call_end) {
            call_end = i + received_call_at(text, i, !isnan(our_station->snr_db), call);
            call_is_worked = call_end > i && is_worked(logging, our_station, call);
        }
        if (i < first)
            continue;
        const text_cell *cell = &text->cells[i];
        if (cell->character != '\n')
            put(row, column++, cell->character,
                i < call_end ? attributes_of_call(cell->style, call_is_worked)
                             : attributes_of(cell->style));
        if (cell->character == '\n' || column == COLS) {
            row++;
            column = 0;
        }
    }
    move(row, column);
}

/* Empty while the transmitter is simply on the receiver's tones. */
static void describe_transmitter(const tuning *tuned, char *text, size_t room)
{
    const rtty_signal received = tuning_received(tuned);
    const rtty_signal sent = tuning_sent(tuned);
    *text = '\0';
    if (tuned->netting || !same_tones(&sent, &received))
        snprintf(text, room, "  %s %g/%g%s", tuned->netting ? "net" : "tx", sent.mark_hz,
                 sent.space_hz, tuned->transmit.reversed ? " REV" : "");
}

static void draw_status(const term_state *term, const station *our_station)
{
    const station_config *config = &our_station->config;
    const rtty_signal signal = tuning_received(&our_station->tuned);
    const bool ending =
        our_station->state == STATION_ENDING || outbox_will_receive(&our_station->typed);
    const bool receiving = our_station->state == STATION_RECEIVING;

    char squelch[16] = "off";
    if (config->receiver.squelch > 0)
        snprintf(squelch, sizeof squelch, "%g", config->receiver.squelch);
    char transmitter[64];
    describe_transmitter(&our_station->tuned, transmitter, sizeof transmitter);
    char line[256];
    snprintf(line, sizeof line, "%s %s%s%s #%03u  %s %g/%g%s %g Bd  sq %s%s%s",
             term->pages_back ? " SCROLLED" : "", config->who.call, *config->who.other ? ">" : "",
             config->who.other, config->who.serial, tuning_preset_name(&our_station->tuned),
             signal.mark_hz, signal.space_hz, our_station->tuned.receive.reversed ? " REV" : "",
             signal.baud, squelch, transmitter, config->full_duplex ? "  duplex" : "");

    const char *state = receiving ? "  RX   " : ending ? " TX>RX " : "  TX   ";
    screen_set_attributes(A_REVERSE);
    mvhline(0, 0, ' ', COLS);
    screen_set_attributes(A_REVERSE | A_BOLD | screen_colour(receiving ? COLOR_GREEN : COLOR_RED));
    mvaddstr(0, 0, state);
    screen_set_attributes(A_REVERSE);
    addnstr(line, COLS - (int)strlen(state));
}

static bool has_contact_row(const term_state *term, const station *our_station)
{
    return LINES > MIN_ROWS && (term->logging.contacts.path || our_station->dial.follows);
}

static void add_to_row(attr_t attributes, const char *text)
{
    screen_set_attributes(attributes);
    const int room = COLS - 1 - getcurx(stdscr);
    if (room > 0)
        addnstr(text, room);
}

static void draw_earlier_contact(const term_logging *logging, const station *our_station)
{
    const char *band = logging_band(logging, our_station);
    const adif_record *earlier =
        contact_log_find(&logging->contacts, our_station->config.who.other, band);
    if (!earlier)
        return;
    const bool is_dupe = is_on_band(earlier, band);
    char text[64];
    snprintf(text, sizeof text, " %s %s%s%s %s ", is_dupe ? "WORKED" : "worked",
             earlier->band ? earlier->band : "", earlier->band ? " " : "", earlier->mode,
             earlier->date);
    add_to_row(screen_colour(COLOR_MAGENTA) | (is_dupe ? A_REVERSE : A_NORMAL), text);
}

/* The dial, and what would be logged. */
static void draw_contact_row(const term_state *term, const station *our_station, int row)
{
    const radio_dial dial = dial_watch_known(&our_station->dial);
    const contact *who = &our_station->config.who;
    char text[128];
    move(row, 0);
    draw_earlier_contact(&term->logging, our_station);
    snprintf(text, sizeof text, " %.2f kHz %s ", dial.hz / 1000, dial.mode);
    add_to_row(A_NORMAL, dial.hz > 0 ? text : "");
    if (!term->logging.contacts.path)
        return;
    snprintf(text, sizeof text, " sent %s  rcvd %s %s ", who->report,
             *who->report_received ? who->report_received : "---", who->exchange_received);
    add_to_row(A_NORMAL, text);
}

static int describe_caller(const station *our_station, const heard_caller *caller,
                           char text[CALLER_BYTES])
{
    const rtty_signal tuned = tuning_received(&our_station->tuned);
    snprintf(text, CALLER_BYTES, "%.*s %ld dB %+ld Hz", MAX_CALL_LENGTH, caller->call,
             lround(caller->snr_db), lround(caller->centre_hz - centre_hz_of(&tuned)));
    return (int)strlen(text);
}

/* Fills rows upwards from `bottom`, so that the strongest keep their place. Returns how many. */
static int draw_callers(const term_state *term, const station *our_station, int bottom,
                        int most_rows)
{
    const caller_list *callers = station_callers(our_station);
    int rows = 0;
    int column = COLS;
    for (const heard_caller *each = callers->at; each < callers->at + callers->count; each++) {
        char text[CALLER_BYTES];
        const int length = describe_caller(our_station, each, text);
        if (column + length > COLS) {
            if (rows == most_rows)
                break;
            rows++;
            column = 0;
        }
        const bool is_taken = strcmp(each->call, our_station->config.who.other) == 0;
        screen_set_attributes(
            attributes_of_call(STYLE_PLAIN, is_worked(&term->logging, our_station, each->call)) |
            (is_taken ? A_REVERSE : A_NORMAL));
        mvaddnstr(bottom + 1 - rows, column, text, COLS);
        column += length + 2;
    }
    return rows;
}

static void draw_waterfall_cell(int row, int column, double height)
{
    const wchar_t *shades = wcwidth(L'\u2588') == 1 ? L"  \u2591\u2592\u2593\u2588" : L"  .:*#";
    const long step = lround((double)(wcslen(shades) - 1) * height);
    put(row, column, (uint32_t)shades[step], screen_colour(COLOR_CYAN));
}

static void draw_band(int top, int column, double height)
{
    const wchar_t *bars = wcwidth(L'\u2588') == 1
                              ? L" \u2581\u2582\u2583\u2584\u2585\u2586\u2587\u2588"
                              : L" ..::||##";
    const double steps = (double)wcslen(bars) - 1;
    for (int row = 0; row < STRIP_ROWS; row++) {
        const long step = lround(steps * clamp(height * STRIP_ROWS - row, 0, 1));
        put(top + STRIP_ROWS - 1 - row, column, (uint32_t)bars[step], screen_colour(COLOR_GREEN));
    }
}

/* The spectrum, with its past rising above `top`, and under it a scale that marks the two tones. */
static void draw_strip(const term_state *term, const station *our_station, int top,
                       int waterfall_rows)
{
    const rtty_signal signal = tuning_received(&our_station->tuned);
    const double span_hz = fabs(signal.space_hz - signal.mark_hz) + 2 * STRIP_MARGIN_HZ;
    const double low_hz = centre_hz_of(&signal) - span_hz / 2;
    const int bands = (int)min_size((size_t)(COLS - SNR_COLUMNS), MAX_BANDS);
    double heights[MAX_BANDS];
    for (int age = 0; age <= waterfall_rows; age++) {
        strip_heights(term->strip, (size_t)age, low_hz, low_hz + span_hz, heights, (size_t)bands);
        for (int band = 0; band < bands; band++)
            (age ? draw_waterfall_cell : draw_band)(top - age, band, heights[band]);
    }

    screen_set_attributes(A_NORMAL);
    const int qsa = qsa_read(&term->readability);
    mvprintw(top, COLS - SNR_COLUMNS + 2, "QSA %c", qsa ? '0' + qsa : '-');
    if (isnan(our_station->snr_db))
        mvaddstr(top + STRIP_ROWS - 1, COLS - SNR_COLUMNS + 2, "SNR  -- dB");
    else
        mvprintw(top + STRIP_ROWS - 1, COLS - SNR_COLUMNS + 2, "SNR %+3.0f dB",
                 our_station->snr_db);
    mvhline(top + STRIP_ROWS, 0, ACS_HLINE, COLS);
    put(top + STRIP_ROWS, (int)((signal.mark_hz - low_hz) / span_hz * bands), 'M', A_BOLD);
    put(top + STRIP_ROWS, (int)((signal.space_hz - low_hz) / span_hz * bands), 'S', A_BOLD);
}

static void draw_line_end_indicator(const outbox *typed, int row)
{
    const bool near = outbox_near_line_end(typed);
    screen_set_attributes(near ? A_REVERSE | screen_colour(COLOR_YELLOW) : A_NORMAL);
    mvprintw(row, COLS - SNR_COLUMNS + 1, " %s %2zu", near ? "EOL" : "col", outbox_column(typed));
    if (typed->columns)
        printw("/%u", typed->columns);
    addch(' ');
}

static bool draw_missed_signal(const station *our_station, int row)
{
    missed_signal missed;
    if (!station_is_missing(our_station, &missed))
        return false;
    const rtty_signal tuned = tuning_received(&our_station->tuned);
    const double off_hz = round((centre_hz_of(&missed.signal) - centre_hz_of(&tuned)) / 10) * 10;
    char place[32] = "on frequency";
    if (off_hz != 0)
        snprintf(place, sizeof place, "%.0f Hz %s", fabs(off_hz), off_hz > 0 ? "high" : "low");
    char line[96];
    snprintf(line, sizeof line, " A station is %s%s: ^G goes there ",
             mark_is_higher(&missed.signal) != mark_is_higher(&tuned) ? "reversed and " : "",
             place);
    screen_set_attributes(A_REVERSE | screen_colour(COLOR_YELLOW));
    mvaddnstr(row, 0, line, COLS - 1);
    return true;
}

/*
 * Draws the help for the keys, with any missed signal in place of its first row. Returns how many
 * rows it took.
 */
static int draw_keys(const station *our_station, bool logs, int most_rows)
{
    static const char *const keys[] = {
        "^T tx ^R rx Esc abort ^O call ^N number ^V reverse ^P preset ^S squelch ^C quit",
        "^K take call  Arrows tune  Home back  ^E reverse rx  ^X reverse tx  ^F net",
        "^Q report sent  ^Y report and exchange received  ^D log the contact"};
    const int rows = (int)min_size(COUNT_OF(keys) - !logs, (size_t)most_rows);
    const int taken = draw_missed_signal(our_station, LINES - rows);
    screen_set_attributes(attributes_of(STYLE_NOTE));
    for (int i = 0; i < (int)COUNT_OF(keys) && i < rows - taken; i++)
        mvaddnstr(LINES - 1 - i, 0, keys[i], COLS);
    return rows;
}

/* Returns how many rows it took at the foot of the screen. */
static int draw_message(const station *our_station, bool logs, int most_rows)
{
    const char *message = our_station->message.message;
    if (!*message)
        return draw_keys(our_station, logs, most_rows);
    const int rows = (int)min_size(strlen(message) / (size_t)COLS + 1, (size_t)most_rows);
    screen_set_attributes(A_BOLD | screen_colour(COLOR_YELLOW));
    mvaddnstr(LINES - rows, 0, message, rows * COLS - 1);
    return rows + (rows < most_rows && draw_missed_signal(our_station, LINES - rows - 1));
}

static void draw_prompt(const term_state *term)
{
    screen_set_attributes(A_BOLD);
    mvprintw(LINES - 1, 0, "%s: %s", prompt_label(term->prompt), term->answer);
    clrtoeol();
}

static int rows_of_waterfall(void)
{
    const int rows = (int)clamp((LINES - PLAIN_ROWS) / 2.0, 0, STRIP_MOST_AGE);
    return rows < MIN_WATERFALL_ROWS ? 0 : rows;
}

static void draw_all(term_state *term, const station *our_station)
{
    const int waterfall_rows = rows_of_waterfall();
    const int contact_rows = has_contact_row(term, our_station);
    const int text_rows = LINES - FIXED_ROWS - waterfall_rows - contact_rows;
    const int typing_rows = (text_rows + 2) / 4;
    const int upper_rows = text_rows - typing_rows;
    const int traffic_rows =
        upper_rows - draw_callers(term, our_station, contact_rows + upper_rows, upper_rows / 3);
    const int strip_row = 1 + contact_rows + upper_rows + waterfall_rows;
    const int scale_row = strip_row + STRIP_ROWS;
    const size_t page = (size_t)traffic_rows;
    while (term->pages_back > 0 &&
           pane_rows_back(&term->traffic, term->pages_back * page, (size_t)COLS) == 0)
        term->pages_back--;

    draw_status(term, our_station);
    if (contact_rows)
        draw_contact_row(term, our_station, 1);
    draw_pane(&term->traffic, &term->logging, our_station, 1 + contact_rows, traffic_rows,
              term->pages_back * page);
    draw_strip(term, our_station, strip_row, waterfall_rows);
    draw_line_end_indicator(&our_station->typed, scale_row);
    const int message_rows =
        draw_message(our_station, term->logging.contacts.path != NULL, typing_rows);
    draw_pane(&our_station->typed.text, NULL, NULL, scale_row + 1, typing_rows + 1 - message_rows,
              0);
    if (term->prompt != PROMPT_NONE)
        draw_prompt(term);
}

void term_draw(term_state *term, const station *our_station)
{
    erase();
    if (LINES >= MIN_ROWS && COLS >= MIN_COLUMNS) {
        draw_all(term, our_station);
    } else {
        screen_set_attributes(A_BOLD);
        addstr(our_station->state == STATION_RECEIVING ? "RX: too small" : "TX: too small");
    }
    if (term->ring_bell)
        beep();
    term->ring_bell = false;
    refresh();
}
