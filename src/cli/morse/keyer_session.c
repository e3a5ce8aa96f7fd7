#include "cli/morse/keyer_session.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "cli/messages.h"
#include "cw/keyer/keyer.h"
#include "station/keyer_radio.h"
#include "station/live_keyer.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "sys/terminal.h"

#define REPORT_POLL_S 0.001
#define CARD_CUSHION_S 0.1
/* A little over a word space, so that the radio stays keyed through a sentence. */
enum { USUAL_TAIL_UNITS = 10 };
/*
 * At 1 wpm a sentence outlasts the transmit time limit. With the tail no longer than this, the
 * radio is unkeyed between letters at that speed. A stuck paddle leaves shorter spaces, so it still
 * counts as one transmission, which the limit ends.
 */
#define LONGEST_USUAL_TAIL_S 3.0

typedef struct {
    const keyer_setup *setup;
    paddle_source paddles;
    terminal_paddles *terminal; /* the paddles' own, `keyboard`, or NULL if there is none */
    terminal_paddles keyboard;  /* for the speed alone, beside real paddles */
    double wpm;                 /* the latest that was asked for */
    morse_output output;
    keyer_radio radio; /* keys the radio in place of `output`, if its control is set */
    FILE *saved;
    script_step step; /* the latest */
    bool down;
} session;

double keyer_usual_tail_s(double wpm)
{
    return fmin(USUAL_TAIL_UNITS * UNIT_S_AT_1_WPM / wpm, LONGEST_USUAL_TAIL_S);
}

static void note_stuck(void)
{
    print_note("a paddle or key stayed closed for 128 elements or 45 s or more, so it is ignored "
               "until it opens");
}

static bool save_line(session *self, const char *line, rtty_error *error)
{
    if (!self->saved)
        return true;
    fputs(line, self->saved);
    return output_flush(self->saved, self->setup->save_path, error);
}

static bool save_step(session *self, script_step step, rtty_error *error)
{
    const bool moved = step.paddles != self->step.paddles;
    self->step = step;
    if (!moved)
        return true;
    char line[SCRIPT_MAX_LINE];
    script_format(step, line);
    return save_line(self, line, error);
}

/* Brings the echo, the tail and the saved script to the keyer's new speed. */
static bool follow_speed(session *self, int64_t time_ns, unsigned wpm, rtty_error *error)
{
    if (self->output.echo.reader)
        morse_reader_set_speed(self->output.echo.reader, time_ns, wpm);
    double *tail_s = self->radio.control ? &self->radio.tail_s : &self->output.air.tail_s;
    if (self->setup->tail_follows_speed)
        *tail_s = keyer_usual_tail_s(wpm);
    char line[SCRIPT_MAX_LINE];
    script_format_speed(time_ns, wpm, line);
    return save_line(self, line, error);
}

static bool open_saved(session *self, rtty_error *error)
{
    const char *path = self->setup->save_path;
    if (!path)
        return true;
    if (!check_not_input(path, self->setup->plan.audio.path, error))
        return false;
    if (!(self->saved = fopen(path, "w")))
        return output_failure(path, error);
    fprintf(self->saved, "version %d\n# %s\n", SCRIPT_VERSION, self->setup->save_note);
    return output_flush(self->saved, path, error);
}

/* Runs on from `*time_ns` until the keyer has nothing more to do. */
static void run_out(rtty_keyer *keyer, int64_t *time_ns)
{
    while (!rtty_keyer_idle(keyer))
        rtty_keyer_advance(keyer, *time_ns += NS_PER_MS);
}

static bool play_script(session *self, rtty_keyer *keyer, rtty_error *error)
{
    script_step step = {0};
    paddles_status status = PADDLES_STILL;
    bool stuck = false;
    while (!interrupted() &&
           (status = paddles_next(&self->paddles, WAIT_FOREVER, &step, error)) == PADDLES_MOVED) {
        rtty_keyer_advance(keyer, step.time_ns);
        stuck |= rtty_keyer_stuck(keyer);
        const unsigned wpm = self->paddles.parser.wpm;
        if (wpm)
            keyer_set_speed(keyer, step.time_ns, wpm);
        else
            rtty_keyer_set_paddles(keyer, step.time_ns, step.paddles);
        if ((wpm && !follow_speed(self, step.time_ns, wpm, error)) ||
            !save_step(self, step, error) ||
            !morse_output_advance(&self->output, step.time_ns, error))
            return false;
    }
    if (status == PADDLES_FAILED)
        return false;

    /* A paddle that is left closed repeats until it counts as stuck; a hand key is just lifted. */
    int64_t time_ns = self->step.time_ns;
    if (!interrupted())
        run_out(keyer, &time_ns);
    if (stuck || rtty_keyer_stuck(keyer))
        note_stuck();
    if (!self->paddles.parser.past_header && !interrupted())
        print_note("%s holds no steps, so nothing was keyed", self->paddles.input.name);
    rtty_keyer_set_paddles(keyer, time_ns, 0);
    run_out(keyer, &time_ns);
    return morse_output_advance(&self->output, time_ns, error);
}

static bool run_at_once(session *self, rtty_error *error)
{
    rtty_keyer_config config = self->setup->config;
    config.on_key = morse_output_key;
    config.context = &self->output;
    rtty_keyer *keyer = rtty_keyer_create(&config, error);
    const bool done = keyer && paddles_open(&self->paddles, &self->setup->paddles, error) &&
                      morse_output_open(&self->output, &self->setup->plan, error) &&
                      open_saved(self, error) && play_script(self, keyer, error);
    rtty_keyer_destroy(keyer);
    return done;
}

static bool take_report(session *self, const keyer_report *report, rtty_error *error)
{
    if (report->kind == KEYER_REPORT_PADDLES)
        return save_step(self, (script_step){report->time_ns, report->value}, error);
    if (report->kind == KEYER_REPORT_SPEED) {
        print_status("%u wpm", report->value);
        return follow_speed(self, report->time_ns, report->value, error);
    }
    if (report->kind == KEYER_REPORT_STUCK) {
        note_stuck();
        return true;
    }
    self->down = report->value;
    morse_output_key(&self->output, report->time_ns, self->down);
    return !self->radio.control ||
           keyer_radio_key(&self->radio, report->time_ns, self->down, error);
}

static bool is_on_air(const session *self)
{
    const morse_air *keying = &self->output.air;
    return self->radio.on_air || (keying->sending && !keying->continuous);
}

/* Ctrl-Z has opened the paddles, and waits for the last element and the radio's tail. */
static void suspend_when_safe(session *self, live_keyer *keyer, const keyer_progress *progress)
{
    if (!terminal_suspend_is_asked() || self->step.paddles || !progress->idle || self->down ||
        is_on_air(self))
        return;
    terminal_paddles_suspend(self->terminal);
    live_keyer_resume(keyer);
}

/* A script gets no speed keys: it has its own speeds, and may be on standard input. */
static void open_speed_keys(session *self)
{
    const paddles_kind kind = self->paddles.spec.kind;
    self->wpm = self->setup->config.wpm;
    if (kind == PADDLES_TERMINAL)
        self->terminal = &self->paddles.terminal;
    else if (kind != PADDLES_SCRIPT && terminal_paddles_open_for_speed(&self->keyboard))
        self->terminal = &self->keyboard;
}

static void read_speed_keys(session *self, live_keyer *keyer)
{
    /* Real paddles go on working if the terminal has gone. */
    if (self->terminal == &self->keyboard)
        terminal_paddles_read(self->terminal, 0, NULL);
    const int steps = self->terminal ? terminal_paddles_speed_steps(self->terminal) : 0;
    if (steps == 0)
        return;
    self->wpm = clamp(round(self->wpm) + steps, MIN_WPM, MAX_WPM);
    live_keyer_set_speed(keyer, (unsigned)self->wpm);
}

static void name_paddles(const paddle_source *paddles)
{
    if (paddles->spec.kind == PADDLES_TERMINAL)
        print_status(paddles->terminal.uses_mouse
                         ? "this terminal reports no key releases, so the paddles are the mouse's "
                           "left and right buttons"
                         : "the paddles are the keys [ and ], or the left and right arrows");
}

static bool follow_keyer(session *self, live_keyer *keyer, rtty_error *error)
{
    keyer_progress progress = {0};
    int64_t now_ns = 0;
    bool ok = true;
    while (ok && !(progress.ended && !is_on_air(self)) && wait_seconds(REPORT_POLL_S)) {
        read_speed_keys(self, keyer);
        ok = live_keyer_check(keyer, &progress, error);
        now_ns = later(now_ns, progress.clock_ns);
        for (keyer_report report; ok && live_keyer_next(keyer, &report);) {
            now_ns = later(now_ns, report.time_ns);
            ok = take_report(self, &report, error);
        }
        ok = ok && (!self->radio.control || keyer_radio_hold(&self->radio, error)) &&
             morse_output_advance(&self->output, now_ns, error);
        if (ok)
            suspend_when_safe(self, keyer, &progress);
    }
    if (self->down)
        echo_key(&self->output.echo, now_ns, false);
    return save_step(self, (script_step){now_ns, 0}, ok ? error : NULL) && ok;
}

/* A keyer that drives the sound card and the radio directly has its output free for --record. */
static bool open_recorder(session *self, rtty_error *error)
{
    const morse_plan *live = &self->setup->plan;
    const morse_plan recorded = {
        .sounds = true,
        .audio = {.path = self->setup->record_path, .rate_hz = live->audio.rate_hz},
        .pitch_hz = live->pitch_hz,
        .amplitude = live->amplitude,
        .mixer = live->mixer};
    return !recorded.audio.path || morse_output_open(&self->output, &recorded, error);
}

static bool run_live(session *self, rtty_error *error)
{
    const keyer_setup *setup = self->setup;
    const morse_plan *plan = &setup->plan;
    const bool direct = keys_directly(plan);
    const sidetone_spec sidetone = {plan->audio, setup->latency_s, plan->pitch_hz, plan->amplitude,
                                    plan->mixer};
    self->radio = (keyer_radio){.lead_s = plan->lead_s, .tail_s = plan->tail_s};
    self->output.air.cushion_s = CARD_CUSHION_S;
    self->output.air.never_waits = true;
    self->output.mixed.from = plan->mixer; /* it must be polled even if only the sidetone uses it */

    /* The radio's lines come first, since they may share the paddles' port. */
    if (direct && !(self->radio.control = tx_control_open(&plan->wiring, error)))
        return false;
    const bool radio_in_output = plan->live && !direct;
    if ((radio_in_output && !morse_output_open(&self->output, plan, error)) ||
        !paddles_open(&self->paddles, &setup->paddles, error) ||
        (!plan->live && !morse_output_open(&self->output, plan, error)) ||
        !open_recorder(self, error) || !open_saved(self, error))
        return false;

    open_speed_keys(self);
    live_keyer *keyer = live_keyer_start(&setup->config, &self->paddles,
                                         direct && plan->sounds ? &sidetone : NULL, error);
    if (!keyer)
        return false;
    self->radio.jitter_s = live_keyer_latency_s(keyer);
    if (!self->paddles.input.is_file)
        interrupt_is_normal_end();
    if (self->radio.jitter_s > 0)
        print_status("the sound card's latency is %.0f ms", 1000 * self->radio.jitter_s);
    name_paddles(&self->paddles);
    print_status("keying at %g wpm%s; Ctrl-C stops", setup->config.wpm,
                 self->terminal ? ", which the up and down arrows change" : "");
    bool done = follow_keyer(self, keyer, error);
    if (direct)
        done = tx_control_end(self->radio.control, done ? error : NULL) && done;
    live_keyer_stop(keyer);
    return done;
}

bool run_keyer_session(const keyer_setup *setup, rtty_error *error)
{
    const rtty_keyer_config *config = &setup->config;
    const morse_style style = {config->wpm, config->weight_percent, config->ratio, 0};
    const bool by_hand = config->mode == RTTY_KEYER_BUG || config->mode == RTTY_KEYER_STRAIGHT;
    session self = {.setup = setup};
    bool done =
        echo_open(&self.output.echo, setup->plan.print, &style, by_hand, error) &&
        (setup->plan.live || setup->paddles.kind != PADDLES_SCRIPT ? run_live(&self, error)
                                                                   : run_at_once(&self, error));
    paddles_close(&self.paddles);
    terminal_close();
    tx_control_close(self.radio.control);
    if (self.saved && fclose(self.saved) != 0 && done)
        done = output_failure(setup->save_path, error);
    return morse_output_close(&self.output, done, error);
}
