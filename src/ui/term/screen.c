#include "ui/term/screen.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/clock.h"
#include "sys/fatal_signal.h"
#include "ui/term/key_filter.h"
#include "ui/term/keys.h"

/* Long enough for the rest of a function key's code; short enough that Esc acts at once. */
enum { ESCAPE_WAIT_MS = 50 };

static SCREEN *screen;
static bool coloured, brackets_pastes;
static key_filter keys;
static struct termios earlier_modes;
static char reset_codes[256]; /* looked up early, since a signal handler cannot call curses */

static void reset_without_curses(void)
{
    tcsetattr(STDIN_FILENO, TCSANOW, &earlier_modes);
    const ssize_t written = write(STDOUT_FILENO, reset_codes, strlen(reset_codes));
    (void)written;
}

static void look_up_reset_codes(void)
{
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    snprintf(reset_codes, sizeof reset_codes, "%s", brackets_pastes ? BRACKETED_PASTE_OFF : "");
    for (size_t i = 0; i < COUNT_OF(capabilities); i++) {
        const char *code = tigetstr(capabilities[i]);
        const size_t used = strlen(reset_codes);
        if (code && !strstr(code, "$<")) /* "$<" is a delay, which only curses can make */
            snprintf(reset_codes + used, sizeof reset_codes - used, "%s", code);
    }
}

static void start_colours(void)
{
    const char *no_colour = getenv("NO_COLOR");
    coloured = !(no_colour && *no_colour) && has_colors() && start_color() == OK;
    const short background = coloured && use_default_colors() == OK ? -1 : COLOR_BLACK;
    for (short colour = COLOR_RED; coloured && colour <= COLOR_WHITE; colour++)
        init_pair(colour, colour, background);
}

attr_t screen_colour(short colour)
{
    return coloured ? COLOR_PAIR(colour) : A_NORMAL;
}

void screen_set_attributes(attr_t attributes)
{
    attrset((int)attributes);
}

static void set_paste_mode(const char *code)
{
    if (brackets_pastes) {
        fputs(code, stdout);
        fflush(stdout);
    }
}

bool screen_open(rtty_error *error)
{
    setlocale(LC_CTYPE, "");
    tcgetattr(STDIN_FILENO, &earlier_modes);
    screen = newterm(NULL, stdout, stdin);
    if (!screen || !tigetstr("cup")) {
        screen_close();
        return failure(error, "this kind of terminal cannot hold a screen: set TERM, to xterm say");
    }
    /*
     * Few terminfo entries mention bracketed paste, but an ANSI terminal ignores a mode it lacks.
     */
    brackets_pastes = strncmp(tigetstr("cup"), "\033[", 2) == 0;
    look_up_reset_codes();
    at_fatal_signal(reset_without_curses);
    raw(); /* Ctrl-S is ours, and Ctrl-Z must not suspend a station that is on the air */
    noecho();
    nodelay(stdscr, TRUE);
    keypad(stdscr, TRUE);
    set_escdelay(ESCAPE_WAIT_MS);
    start_colours();
    set_paste_mode(BRACKETED_PASTE_ON);
    flushinp(); /* a paste that came before now has no brackets */
    return true;
}

static uint32_t special_key(uint32_t key)
{
    if (key >= KEY_F(1) && key <= KEY_F(MACRO_KEYS))
        return TERM_KEY_F1 + key - KEY_F(1);
    static const uint32_t meanings[][2] = {{KEY_BACKSPACE, TERM_KEY_DELETE},
                                           {KEY_ENTER, '\n'},
                                           {KEY_PPAGE, TERM_KEY_PAGE_UP},
                                           {KEY_NPAGE, TERM_KEY_PAGE_DOWN},
                                           {KEY_LEFT, TERM_KEY_LEFT},
                                           {KEY_RIGHT, TERM_KEY_RIGHT},
                                           {KEY_UP, TERM_KEY_UP},
                                           {KEY_DOWN, TERM_KEY_DOWN},
                                           {KEY_HOME, TERM_KEY_HOME}};
    for (size_t i = 0; i < COUNT_OF(meanings); i++)
        if (key == meanings[i][0])
            return meanings[i][1];
    return TERM_KEY_OTHER;
}

static uint32_t read_key(void)
{
    wint_t typed = 0; /* signed on macOS */
    const int kind = get_wch(&typed);
    const uint32_t key = (uint32_t)typed;
    if (kind == ERR)
        return TERM_KEY_NONE;
    if (kind == KEY_CODE_YES)
        return special_key(key);
    return key == '\b'            ? TERM_KEY_DELETE
           : key == '\r'          ? '\n'
           : key == '\t'          ? ' '
           : key >= TERM_KEY_NONE ? TERM_KEY_OTHER
                                  : key;
}

uint32_t screen_key(void)
{
    const uint32_t key = key_filter_pass(&keys, read_key(), monotonic_s());
    if (key == CONTROL('L'))
        clearok(curscr, TRUE);
    return key == TERM_KEY_NONE && !isatty(STDIN_FILENO) ? CONTROL('C') : key;
}

void screen_close(void)
{
    if (!screen)
        return;
    set_paste_mode(BRACKETED_PASTE_OFF);
    endwin();
    /*
     * Curses restores the modes through standard output, which may have been redirected after a
     * stall (sys/interrupt.h), so they are restored here too.
     */
    tcsetattr(STDIN_FILENO, TCSANOW, &earlier_modes);
    at_fatal_signal(NULL);
    delscreen(screen);
    screen = NULL;
}
