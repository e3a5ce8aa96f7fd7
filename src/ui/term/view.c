#include "ui/term/view.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/numbers.h"
#include "ui/term/screen.h"

enum {
    STRIP_ROWS = 2,
    FIXED_ROWS = STRIP_ROWS + 3, /* with the status, the scale and the message */
    LEAST_ROWS = FIXED_ROWS + 2,
    LEAST_COLUMNS = 30,
    SNR_COLUMNS = 13,
    MOST_BANDS = 512
};

static attr_t look_of(text_style style)
{
    const attr_t red = screen_colour(COLOR_RED);
    const attr_t looks[STYLE_COUNT] = {[STYLE_PLAIN] = A_NORMAL,
                                       [STYLE_DOUBTFUL] = A_DIM,
                                       [STYLE_SENT] = red == A_NORMAL ? A_UNDERLINE : red,
                                       [STYLE_NOTE] = screen_colour(COLOR_CYAN)};
    return looks[style];
}

static void use_look(attr_t look)
{
    attrset((int)look);
}

static void put(int row, int column, uint32_t character, attr_t look)
{
    const wchar_t fallback = character == OUTBOX_RECEIVE ? L'<' : character == '\t' ? L' ' : L'?';
    const wchar_t shown = wcwidth((wchar_t)character) == 1 ? (wchar_t)character : fallback;
    use_look(look);
    mvaddnwstr(row, column, &shown, 1);
}

/* Leaves the cursor after the text. */
static void draw_pane(const pane_text *text, int top, int rows, size_t rows_back)
{
    const size_t first = pane_rows_back(text, (size_t)rows + rows_back, (size_t)COLS);
    int row = top;
    int column = 0;
    for (size_t i = first; i < text->count && row < top + rows; i++) {
        const text_cell *cell = &text->cells[i];
        if (cell->character != '\n')
            put(row, column++, cell->character, look_of(cell->style));
        if (cell->character == '\n' || column == COLS) {
            row++;
            column = 0;
        }
    }
    move(row, column);
}

static void draw_status(const term_desk *desk, const station *radio)
{
    const station_config *config = &radio->config;
    const rtty_signal *signal = station_signal(radio);
    const bool ending = radio->state == STATION_ENDING || outbox_will_receive(&radio->typed);
    const bool receiving = radio->state == STATION_RECEIVING;

    char squelch[16] = "off";
    if (config->receiver.squelch > 0)
        snprintf(squelch, sizeof squelch, "%g", config->receiver.squelch);
    char line[256];
    snprintf(line, sizeof line, " %s%s%s #%03u  %s %g/%g%s %g Bd  sq %s%s%s", config->who.call,
             *config->who.other ? ">" : "", config->who.other, config->who.serial,
             station_preset_name(radio), signal->mark_hz, signal->space_hz,
             config->reversed ? " REV" : "", signal->baud, squelch,
             config->full_duplex ? "  duplex" : "", desk->pages_back ? "  SCROLLED" : "");

    const char *state = receiving ? "  RX   " : ending ? " TX>RX " : "  TX   ";
    use_look(A_REVERSE);
    mvhline(0, 0, ' ', COLS);
    use_look(A_REVERSE | A_BOLD | screen_colour(receiving ? COLOR_GREEN : COLOR_RED));
    mvaddstr(0, 0, state);
    use_look(A_REVERSE);
    addnstr(line, COLS - (int)strlen(state));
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

/* The spectrum, and under it a scale that marks where the two tones belong. */
static void draw_strip(const station *radio, int top)
{
    const rtty_signal *signal = station_signal(radio);
    const double span_hz = fabs(signal->space_hz - signal->mark_hz) + 600;
    const double low_hz = (signal->mark_hz + signal->space_hz - span_hz) / 2;
    const int bands = (int)min_size((size_t)(COLS - SNR_COLUMNS), MOST_BANDS);
    double heights[MOST_BANDS];
    strip_heights(radio->strip, low_hz, low_hz + span_hz, heights, (size_t)bands);
    for (int band = 0; band < bands; band++)
        draw_band(top, band, heights[band]);

    use_look(A_NORMAL);
    if (isnan(radio->snr_db))
        mvaddstr(top + STRIP_ROWS - 1, COLS - SNR_COLUMNS + 2, "SNR  -- dB");
    else
        mvprintw(top + STRIP_ROWS - 1, COLS - SNR_COLUMNS + 2, "SNR %+3.0f dB", radio->snr_db);
    mvhline(top + STRIP_ROWS, 0, ACS_HLINE, COLS);
    put(top + STRIP_ROWS, (int)((signal->mark_hz - low_hz) / span_hz * bands), 'M', A_BOLD);
    put(top + STRIP_ROWS, (int)((signal->space_hz - low_hz) / span_hz * bands), 'S', A_BOLD);
}

static void draw_line_end_indicator(const outbox *typed, int row)
{
    const bool near = outbox_near_line_end(typed);
    use_look(near ? A_REVERSE | screen_colour(COLOR_YELLOW) : A_NORMAL);
    mvprintw(row, COLS - SNR_COLUMNS + 1, " %s %2zu", near ? "EOL" : "col", outbox_column(typed));
    if (typed->columns)
        printw("/%u", typed->columns);
    addch(' ');
}

/* Returns how many rows it took at the foot of the screen. */
static int draw_message(const station *radio, int most_rows)
{
    const char *message = radio->message.message;
    if (!*message) {
        use_look(look_of(STYLE_NOTE));
        mvaddnstr(LINES - 1, 0,
                  "^T tx ^R rx Esc abort ^O call ^N number ^V reverse ^P preset ^S squelch ^C quit",
                  COLS);
        return 1;
    }
    const int rows = (int)min_size(strlen(message) / (size_t)COLS + 1, (size_t)most_rows);
    use_look(A_BOLD | screen_colour(COLOR_YELLOW));
    mvaddnstr(LINES - rows, 0, message, rows * COLS - 1);
    return rows;
}

static void draw_prompt(const term_desk *desk)
{
    use_look(A_BOLD);
    mvprintw(LINES - 1, 0, "%s: %s", desk->prompt == PROMPT_SERIAL ? "Serial number" : "Other call",
             desk->answer);
    clrtoeol();
}

static void draw_all(term_desk *desk, const station *radio)
{
    const int typing_rows = (LINES - FIXED_ROWS + 2) / 4;
    const int traffic_rows = LINES - FIXED_ROWS - typing_rows;
    const int scale_row = 1 + traffic_rows + STRIP_ROWS;
    const size_t page = (size_t)traffic_rows;
    while (desk->pages_back > 0 &&
           pane_rows_back(&radio->traffic, desk->pages_back * page, (size_t)COLS) == 0)
        desk->pages_back--;

    draw_status(desk, radio);
    draw_pane(&radio->traffic, 1, traffic_rows, desk->pages_back * page);
    draw_strip(radio, 1 + traffic_rows);
    draw_line_end_indicator(&radio->typed, scale_row);
    const int message_rows = draw_message(radio, typing_rows);
    draw_pane(&radio->typed.text, scale_row + 1, typing_rows + 1 - message_rows, 0);
    if (desk->prompt != PROMPT_NONE)
        draw_prompt(desk);
}

void term_draw(term_desk *desk, const station *radio)
{
    erase();
    if (LINES >= LEAST_ROWS && COLS >= LEAST_COLUMNS) {
        draw_all(desk, radio);
    } else {
        use_look(A_BOLD);
        addstr(radio->state == STATION_RECEIVING ? "RX: too small" : "TX: too small");
    }
    if (desk->ring_bell)
        beep();
    desk->ring_bell = false;
    refresh();
}
