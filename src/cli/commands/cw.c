#include "cli/messages.h"
#include "cli/morse/listen.h"
#include "cli/morse/practice.h"
#include "cli/options/audio.h"
#include "cli/options/morse.h"
#include "cli/options/radio.h"
#include "cli/options/text_source.h"
#include "code/text.h"
#include "cw/keyer/sender.h"
#include "sys/interrupt.h"

#define USUAL_TAIL_S 0.1
#define IDLE_STEP_NS (20 * NS_PER_MS)

typedef struct {
    double farnsworth_wpm;
    const char *input;
    const char *listen;
} cw_values;

static const cw_values defaults = {0};

static const option table[] = {
    {"farnsworth", "N", "widen the spaces between letters to bring the speed down to this",
     NUMBER_IN(cw_values, farnsworth_wpm, 1, MAX_WPM)},
    {"input", "FILE", "send the text in this file", TEXT_IN(cw_values, input), .letter = 'i'},
    {"listen", "[HOST:]PORT", "send what loggers ask for by cwdaemon's protocol (usual port 6789)",
     TEXT_IN(cw_values, listen)},
};

static const option_group cw_options = OPTION_GROUP("Morse", table, defaults);

/* Ends the transmission unless more text comes within the tail, and then waits for some. */
static bool await_text(byte_input *text, morse_sender *sender, morse_output *output, bool live,
                       rtty_error *error)
{
    int64_t now_ns = live ? sender->mark_end_ns : sender->next_ns;
    output->air.held = false;
    if (!morse_output_advance(output, now_ns, error))
        return false;
    while (live && output->air.sending && !input_fill(text, 1, 0) && !text->ended && !interrupted())
        if (!morse_output_advance(output, now_ns += IDLE_STEP_NS, error))
            return false;
    input_fill(text, 1, WAIT_FOREVER);
    if (live && !output->air.sending)
        now_ns = later(now_ns, morse_air_clock_ns(&output->air));
    sender->next_ns = later(sender->next_ns, now_ns);
    return true;
}

static void send_held(morse_sender *sender, uint32_t *held)
{
    if (*held)
        sender_put(sender, *held);
    *held = 0;
}

/* Holds the last character back, as a combining accent may follow and change its pattern. */
static void send_characters(morse_sender *sender, uint32_t *held, text_characters characters)
{
    for (size_t i = 0; i < characters.count; i++) {
        const uint32_t composed = latin_compose(*held, characters.at[i]);
        if (!composed)
            send_held(sender, held);
        *held = composed ? composed : characters.at[i];
    }
}

static bool send_text(byte_input *text, morse_sender *sender, morse_output *output, bool live,
                      rtty_error *error)
{
    text_decoder decoder = {0};
    uint32_t held = 0;
    while (!interrupted() && (input_fill(text, 1, 0) || !text->ended)) {
        if (!text->count) {
            if (!await_text(text, sender, output, live, error))
                return false;
            continue;
        }
        if (!check_text(text, error))
            return false;
        output->air.held = true;
        send_characters(sender, &held, text_decode(&decoder, text->bytes[0]));
        input_skip(text, 1);
        /* If nothing more has been typed, send the held character rather than wait for an accent.
         */
        if (!input_fill(text, 1, 0) && !text_is_held(&decoder))
            send_held(sender, &held);
        if (!morse_output_advance(output, sender->mark_end_ns, error))
            return false;
    }
    send_characters(sender, &held, text_decode_end(&decoder));
    send_held(sender, &held);
    sender_put(sender, '\n');

    const char *left_out = omissions_describe(&sender->left_out);
    if (left_out)
        print_note("%s", left_out);
    else if (!sender->mark_end_ns && !interrupted() && input_check(text, NULL))
        print_note("there was no text, so nothing was sent");
    /* A recording ends with its word space, so that it lasts as long as its speed says. */
    return (live || morse_output_advance(output, sender->next_ns, error)) &&
           input_check(text, error);
}

typedef enum { FROM_TEXT, FROM_LOGGER, FROM_LESSON } cw_source;

/* Text on the command line wins over a --listen or --practice in the configuration file. */
static bool choose_source(const invocation *call, cw_source *source, rtty_error *error)
{
    const cw_values *values = values_of(call, &cw_options);
    const int texts = (operand_count(call) > 0) + (values->input != NULL);
    if (texts + was_typed(call, "listen") + was_typed(call, "practice") > 1)
        return refuse(error, "give only one of TEXT, -i, --listen and --practice");
    if (texts == 0 && values->listen && !was_typed(call, "practice"))
        *source = FROM_LOGGER;
    else
        *source = texts == 0 && practice_is_asked(call) ? FROM_LESSON : FROM_TEXT;
    return *source == FROM_LESSON || check_no_practice_options(call, error);
}

static bool run(const invocation *call, rtty_error *error)
{
    const cw_values *values = values_of(call, &cw_options);
    morse_style style = *(const morse_style *)values_of(call, &morse_style_options);
    style.farnsworth_wpm = values->farnsworth_wpm;
    cw_source source = FROM_TEXT;
    if (!choose_source(call, &source, error))
        return false;
    if (style.farnsworth_wpm > style.wpm && was_typed(call, "farnsworth"))
        return refuse(error, "--farnsworth is the lower, overall speed: raise --wpm to %g or more",
                      style.farnsworth_wpm);

    morse_plan plan;
    morse_output output = {0};
    morse_sender sender = {.on_key = morse_output_key, .context = &output};
    byte_input text = {0};
    bool done = morse_timing_set(&sender.timing, &style, error) &&
                plan_morse(call, USUAL_TAIL_S, 0, &plan, error) &&
                echo_open(&output.echo, plan.print, &style, source == FROM_LOGGER, error);
    practice_sheet sheet;
    if (done && source == FROM_LESSON) {
        plan_off_air(call, USUAL_TAIL_S, &plan);
        practice_write(call, &sheet);
        done = input_from_words(&text, (const char *[]){sheet.text, NULL}, error);
    } else if (done && source == FROM_TEXT) {
        done = open_text(call, values->input ? values->input : "-", &plan.audio, &text, error);
    }
    if (source == FROM_LOGGER)
        done = done && cw_listen(values->listen, &style, &plan, &output, error);
    else
        done = done && morse_output_open(&output, &plan, error) &&
               send_text(&text, &sender, &output, plan.live, error);
    done = morse_output_close(&output, done, error) &&
           (source != FROM_LESSON || practice_show(&sheet, (size_t)text.position, &plan, error));
    input_close(&text);
    return done;
}

const command cw_command = {
    .name = "cw",
    .operands = "[TEXT...]",
    .summary = "send text as Morse",
    .description = "Sends TEXT, a file or standard input as Morse. Letters in angle brackets, such "
                   "as <SK>, are run together as a prosign. The audio goes to -o or --device; with "
                   "neither, to standard output as WAV, or to the default sound card if that is a "
                   "terminal.",
    .groups = {&morse_style_options, &cw_options, &practice_options, &morse_tone_options,
               &audio_options, &audio_out_options, &radio_options},
    .main_options = {"wpm", "pitch", "input", "output", "device", "practice"},
    .examples =
        {
            {"make a recording", "rtty-tu cw --wpm 25 -o cq.wav CQ DE N0CALL K"},
            {"learn the first five characters", "rtty-tu cw --farnsworth 8 --practice koch:5"},
            {"key a transmitter for a logger",
             "rtty-tu cw --listen 6789 --key-line dtr:/dev/ttyUSB0 --ptt rts:/dev/ttyUSB0"},
        },
    .run = run,
};
