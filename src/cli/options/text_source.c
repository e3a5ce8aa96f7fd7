#include "cli/options/text_source.h"

#include <string.h>
#include <unistd.h>

#include "cli/messages.h"
#include "sys/output.h"

bool open_text(const invocation *call, const char *path, const audio_spec *audio, byte_input *text,
               rtty_error *error)
{
    const char *const *words = operands_of(call);
    const bool one_word = operand_count(call) == 1;
    if (words[0] && !(one_word && strcmp(words[0], "-") == 0)) {
        if (one_word && strchr(words[0] + 1, '.') && access(words[0], R_OK) == 0)
            print_note("sending the name '%s' itself: to send that file, use -i", words[0]);
        return input_from_words(text, words, error);
    }
    if (!check_not_input(audio->path, path, error) || !input_open(text, path, error))
        return false;
    if (isatty(text->fd))
        print_status("type the text; each line goes when it is entered, and Ctrl-D ends");
    input_fill(text, 1, 0);
    return input_check(text, error);
}
