#include "code/shell_word.h"

#include <stdio.h>
#include <string.h>

#include "code/utf8.h"

shell_word shell_word_for(const char *path)
{
    static const shell_word stand_in = {"FILE"};
    static const char quote[] = "'\\''";
    if (!path)
        return stand_in;
    /* A program would take a leading dash for an option, and ffmpeg "12:30.m4a" for a URL. */
    const bool is_misleading = path[0] == '-' || path[strcspn(path, ":/")] == ':';
    shell_word word;
    size_t length = (size_t)sprintf(word.text, "'%s", is_misleading ? "./" : "");
    for (; *path && length + sizeof quote < sizeof word.text; path++)
        if (*path == '\'')
            length += (size_t)sprintf(word.text + length, "%s", quote);
        else
            word.text[length++] = *path;
    sprintf(word.text + length, "'");
    return !*path && utf8_make_printable(word.text) ? word : stand_in;
}
