#include "cli/options/navtex.h"

#include <ctype.h>
#include <strings.h>

#include "cli/options/signal.h"

static bool parse_letters(const char *text, void *field, rtty_error *error)
{
    navtex_letters letters = 0;
    for (const char *each = text; *each; each++) {
        const int letter = toupper((unsigned char)*each);
        if (letter >= 'A' && letter <= 'Z')
            letters |= 1U << (letter - 'A');
        else if (letter != ',' && letter != ' ')
            return refuse(error, "'%s' is not a list of letters: use one such as AEK, or all",
                          text);
    }
    *(navtex_letters *)field = strcasecmp(text, "all") == 0 ? NAVTEX_EVERY_LETTER : letters;
    return letters != 0 || refuse(error, "no letter is given: use a list such as AEK, or all");
}

static const navtex_choice defaults = {NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, .repeats = true};

static const option table[] = {
    {"stations", "LETTERS", "print messages only from these stations (default all)",
     CUSTOM_IN(navtex_choice, stations, parse_letters)},
    {"subjects", "LETTERS", "print only these subjects, besides A, B, D and L (default all)",
     CUSTOM_IN(navtex_choice, subjects, parse_letters)},
    {"repeats", "on|off", "print a message again that has been copied well (default on)",
     SWITCH_IN(navtex_choice, repeats)},
};

const option_group navtex_options = OPTION_GROUP("NAVTEX", table, defaults);

bool navtex_choice_of(const invocation *call, navtex_choice *choice, rtty_error *error)
{
    const bool is_navtex = preset_is_navtex(call);
    *choice = is_navtex ? *(const navtex_choice *)values_of(call, &navtex_options) : defaults;
    const char *typed = first_typed_in(call, &navtex_options);
    return is_navtex || !typed ||
           refuse(error, "--%s chooses among NAVTEX messages: add --preset navtex", typed);
}
