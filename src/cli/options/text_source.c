#include "cli/options/text_source.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "audio/file_name.h"
#include "cli/messages.h"
#include "cli/options/overwrite.h"
#include "code/text.h"
#include "sys/output.h"

bool check_text(const byte_input *text, rtty_error *error)
{
    const uint64_t line = text->position == 0 ? text_foreign_line(text->bytes, text->count) : 0;
    return line == 0 || failure(error,
                                "line %" PRIu64
                                " of %.300s is not in UTF-8, UTF-16 or Windows-1252: convert it, "
                                "for Cyrillic with 'iconv -f WINDOWS-1251 -t UTF-8'",
                                line, text->name);
}

bool open_data(const invocation *call, const char *path, const audio_spec *audio, byte_input *text,
               rtty_error *error)
{
    const char *const *words = operands_of(call);
    const bool one_word = operand_count(call) == 1;
    if (words[0] && !(one_word && strcmp(words[0], "-") == 0)) {
        if (is_audio_name(words[0]) && holds_something(words[0]) && holds_something(audio->path))
            return refuse(
                error,
                "-o would replace %.200s with the name '%.200s' sent as text: give -o a new name",
                audio->path, words[0]);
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

bool open_text(const invocation *call, const char *path, const audio_spec *audio, byte_input *text,
               rtty_error *error)
{
    return open_data(call, path, audio, text, error) && check_text(text, error);
}
