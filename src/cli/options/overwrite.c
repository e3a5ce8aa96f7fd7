#include "cli/options/overwrite.h"

#include <string.h>
#include <sys/stat.h>

#include "audio/audio.h"
#include "audio/file_name.h"
#include "base/error.h"
#include "code/text.h"
#include "rtty/receiver.h"
#include "sys/input.h"
#include "sys/interrupt.h"

bool holds_something(const char *path)
{
    struct stat status;
    return path && strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           status.st_size > 0;
}

static bool holds_picture(const char *path)
{
    static const char signature[] = "\x89PNG";
    byte_input file;
    const bool holds = input_open(&file, path, NULL) &&
                       input_fill(&file, strlen(signature), WAIT_FOREVER) &&
                       memcmp(file.bytes, signature, strlen(signature)) == 0;
    input_close(&file);
    return holds;
}

static bool holds_taps(const char *path)
{
    audio_source *source = audio_source_open(&(audio_spec){.path = path}, NULL);
    const bool holds = source && audio_source_about(source)->channels == RTTY_TAP_COUNT;
    audio_source_close(source);
    return holds;
}

/* Headers and samples alike soon show control codes that no text has. */
static bool holds_text(const char *path)
{
    byte_input file;
    bool holds =
        input_open(&file, path, NULL) && input_fill(&file, 1, WAIT_FOREVER) && !is_audio_name(path);
    text_decoder decoder = {0};
    for (size_t i = 0; holds && i < file.count; i++) {
        const text_characters next = text_decode(&decoder, file.bytes[i]);
        for (size_t k = 0; k < next.count; k++)
            holds = holds && (next.at[k] >= ' ' || strchr("\n\a\b\033", (int)next.at[k]));
    }
    input_close(&file);
    return holds;
}

bool check_overwrite(const char *option_name, const char *path, output_kind kind, rtty_error *error)
{
    static const struct {
        const char *name;
        bool (*is_in)(const char *path);
    } kinds[] = {[OUTPUT_PICTURE] = {"a PNG picture", holds_picture},
                 [OUTPUT_TAPS] = {"a file of taps", holds_taps},
                 [OUTPUT_TEXT] = {"text", holds_text}};
    return !holds_something(path) || kinds[kind].is_in(path) ||
           refuse(error,
                  "--%s would write on %.300s, which is not %s: give --%s a new name, or remove "
                  "that file",
                  option_name, path, kinds[kind].name, option_name);
}
