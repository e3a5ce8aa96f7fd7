#include "ui/term/screen.h"

#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"
#include "base/numbers.h"
#include "ui/term/keys.h"

/* Long enough for the rest of a function key's code; short enough that Esc acts at once. */
enum { ESCAPE_WAIT_MS = 50 };

/* SIGINT, SIGTERM and SIGHUP end the program by its normal path, and are not among these. */
static const int fatal_signals[] = {SIGQUIT, SIGILL,  SIGABRT, SIGBUS,  SIGFPE, SIGSEGV,
                                    SIGTRAP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};

static SCREEN *screen;
static bool coloured;
static struct sigaction earlier_actions[COUNT_OF(fatal_signals)];
static struct termios earlier_modes;
static char farewell[256]; /* made ready, since a handler cannot call curses */

static void restore_actions(void)
{
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], &earlier_actions[i], NULL);
}

static void on_fatal_signal(int number)
{
    tcsetattr(STDIN_FILENO, TCSANOW, &earlier_modes);
    const ssize_t written = write(STDOUT_FILENO, farewell, strlen(farewell));
    (void)written;
    restore_actions();
    raise(number);
}

static void prepare_for_the_worst(void)
{
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    for (size_t i = 0; i < COUNT_OF(capabilities); i++) {
        const char *code = tigetstr(capabilities[i]);
        const size_t used = strlen(farewell);
        if (code && !strstr(code, "$<")) /* that is a pause, which only curses can make */
            snprintf(farewell + used, sizeof farewell - used, "%s", code);
    }
    const struct sigaction action = {.sa_handler = on_fatal_signal};
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        sigaction(fatal_signals[i], NULL, &earlier_actions[i]);
        if (earlier_actions[i].sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &action, NULL);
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

bool screen_open(rtty_error *error)
{
    setlocale(LC_CTYPE, "");
    tcgetattr(STDIN_FILENO, &earlier_modes);
    screen = newterm(NULL, stdout, stdin);
    if (!screen || !tigetstr("cup")) {
        screen_close();
        return failure(error, "this kind of terminal cannot hold a screen: set TERM, to xterm say");
    }
    prepare_for_the_worst();
    raw(); /* Ctrl-S is ours, and Ctrl-Z must not suspend a station that is on the air */
    noecho();
    nodelay(stdscr, TRUE);
    keypad(stdscr, TRUE);
    set_escdelay(ESCAPE_WAIT_MS);
    start_colours();
    return true;
}

/* The code of a key that curses does not know starts with Esc too, and must not be typed. */
static uint32_t escape_or_unknown_key(void)
{
    int next = getch();
    if (next != '[') {
        if (next != ERR)
            ungetch(next);
        return TERM_KEY_ESCAPE;
    }
    do
        next = getch();
    while (next >= ' ' && next < '@');
    return TERM_KEY_OTHER;
}

static uint32_t special_key(wint_t key)
{
    if (key >= KEY_F(1) && key <= KEY_F(MACRO_KEYS))
        return TERM_KEY_F1 + key - KEY_F(1);
    return key == KEY_BACKSPACE ? TERM_KEY_DELETE
           : key == KEY_ENTER   ? '\n'
           : key == KEY_PPAGE   ? TERM_KEY_PAGE_UP
           : key == KEY_NPAGE   ? TERM_KEY_PAGE_DOWN
                                : TERM_KEY_OTHER;
}

uint32_t screen_key(void)
{
    wint_t key = 0;
    const int kind = get_wch(&key);
    if (kind == ERR)
        return isatty(STDIN_FILENO) ? TERM_KEY_NONE : CONTROL('C');
    if (kind == KEY_CODE_YES)
        return special_key(key);
    if (key == TERM_KEY_ESCAPE)
        return escape_or_unknown_key();
    if (key == CONTROL('L'))
        clearok(curscr, TRUE);
    return key == '\b'            ? TERM_KEY_DELETE
           : key == '\r'          ? '\n'
           : key == '\t'          ? ' '
           : key >= TERM_KEY_NONE ? TERM_KEY_OTHER
                                  : key;
}

void screen_close(void)
{
    if (!screen)
        return;
    endwin();
    delscreen(screen);
    screen = NULL;
}
