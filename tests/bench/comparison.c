#include "bench/comparison.h"

#include <sndfile.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/numbers.h"
#include "bench/command.h"
#include "support/scorer.h"

#define MARK_HZ 2125
#define USUAL_SQUELCH "1.5" /* minimodem's default */
#define WORD(macro) QUOTED(macro)
#define QUOTED(text) #text

extern char **environ;

static _Noreturn void give_up(const comparison *self, const char *what, const char *name)
{
    fprintf(stderr, "rtty-bench: %s %s\n", what, name);
    unlink(self->wav_path);
    exit(EXIT_FAILURE);
}

void comparison_open(comparison *self)
{
    const char *folder = getenv("TMPDIR");
    snprintf(self->wav_path, sizeof self->wav_path, "%s/rtty-bench-XXXXXX",
             folder ? folder : "/tmp");
    const int fd = mkstemp(self->wav_path);
    if (fd < 0)
        give_up(self, "set TMPDIR to a writable folder: cannot create", self->wav_path);
    close(fd);
}

void comparison_close(comparison *self)
{
    unlink(self->wav_path);
    free(self->text);
}

void comparison_write(const comparison *self, const recording *audio)
{
    float peak = 0;
    for (size_t i = 0; i < audio->count; i++)
        peak = fmaxf(peak, fabsf(audio->samples[i]));
    for (size_t i = 0; i < audio->count; i++)
        audio->samples[i] *= 0.9F / peak;
    SF_INFO info = {.samplerate = (int)audio->rate_hz,
                    .channels = 1,
                    .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open(self->wav_path, SFM_WRITE, &info);
    const sf_count_t count = (sf_count_t)audio->count;
    if (!file || sf_write_float(file, audio->samples, count) != count || sf_close(file) != 0)
        give_up(self, "set TMPDIR to a folder with room: cannot write", self->wav_path);
}

void comparison_record(comparison *self, const condition *air, double rate_hz)
{
    dice rng = {self->seed};
    test_station station = test_station_preset("ham");
    station.rate_hz = rate_hz;
    station.keying = air->keying;
    station.signal.baud = air->baud;
    station.signal.mark_hz = MARK_HZ;
    station.signal.space_hz = MARK_HZ + air->shift_hz;
    free(self->text);
    self->air = *air;
    self->text = random_traffic(self->length, &rng);
    radio_wave wave = test_station_send(&station, self->text, &rng);
    self->audio_s = (double)wave.count / rate_hz;
    hf_fade(&wave, air->delay_s, air->spread_hz, &rng);
    recording audio = hf_noise(rate_hz, self->audio_s, 0, &rng);
    hf_add_wave(&audio, &wave, 0, air->snr_db);
    comparison_write(self, &audio);
    free(audio.samples);
}

void comparison_record_contacts(comparison *self, const band_conditions *band, double rate_hz)
{
    dice rng = {self->seed};
    const rtty_signal ham = test_station_preset("ham").signal;
    contacts *run = contacts_make(band, MARK_HZ, rate_hz, self->length, &rng);
    recording audio = contacts_receive(run, band, &rng);
    free(self->text);
    self->air = (condition){.baud = ham.baud, .shift_hz = ham.shift_hz};
    self->text = run->text;
    run->text = NULL;
    self->audio_s = (double)audio.count / rate_hz;
    comparison_write(self, &audio);
    free(audio.samples);
    contacts_free(run);
}

char *comparison_output(const comparison *self, const char *const *words, size_t *count)
{
    FILE *page = tmpfile();
    if (!page)
        give_up(self, "cannot create a temporary file for", words[0]);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(page), STDOUT_FILENO);
    pid_t child = 0;
    int status = 0;
    if (posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ) != 0 ||
        waitpid(child, &status, 0) < 0 || status != 0)
        give_up(self, "install or build this, as it does not run:", words[0]);
    posix_spawn_file_actions_destroy(&actions);

    const off_t length = lseek(fileno(page), 0, SEEK_END);
    char *copied = must_allocate(length > 0 ? (size_t)length : 0, 1);
    if (length < 0 || pread(fileno(page), copied, (size_t)length, 0) != length)
        give_up(self, "cannot read the output of", words[0]);
    fclose(page);
    *count = (size_t)length;
    return copied;
}

enum { MAX_WORDS = 16 };

typedef struct {
    char space[32], baud[32];
    const char *words[MAX_WORDS + 1];
} command_line;

static void write_command(command_line *out, const comparison *self, decoder which,
                          const char *squelch)
{
    snprintf(out->space, sizeof out->space, "%g", MARK_HZ + self->air.shift_hz);
    snprintf(out->baud, sizeof out->baud, "%g", self->air.baud);
    const char *wav = self->wav_path;
    /* Like minimodem, ours is told to expect US figures and 1.5 stop units. */
    const char *told[MAX_WORDS] = {self->program,
                                   "decode",
                                   "-q",
                                   "--preset",
                                   "ham",
                                   "-M",
                                   WORD(MARK_HZ),
                                   "-S",
                                   out->space,
                                   "--baud",
                                   out->baud,
                                   "--demod",
                                   which == CLASSIC ? "classic" : "sequence",
                                   wav};
    const char *untold[MAX_WORDS] = {self->program, "decode", "-q", wav,
                                     which == ALL_SIGNALS ? "--all" : NULL};
    const char *rival[MAX_WORDS] = {"minimodem",  "--rx",        "-q", "-c",       squelch,
                                    "-M",         WORD(MARK_HZ), "-S", out->space, "--baudot",
                                    "--stopbits", "1.5",         "-f", wav,        out->baud};
    const bool is_told = which == SEQUENCE || which == CLASSIC;
    memcpy(out->words, which == MINIMODEM ? rival : is_told ? told : untold, sizeof told);
}

static double errors_with_squelch(const comparison *self, decoder which, const char *squelch)
{
    command_line command = {0};
    write_command(&command, self, which, squelch);
    size_t count = 0;
    char *copied = comparison_output(self, command.words, &count);
    const double percent = error_percent(self->text, copied);
    free(copied);
    return percent;
}

double comparison_error_percent(const comparison *self, decoder which)
{
    const double usual = errors_with_squelch(self, which, USUAL_SQUELCH);
    if (which != MINIMODEM)
        return usual;
    return fmin(usual,
                fmin(errors_with_squelch(self, which, "1"), errors_with_squelch(self, which, "2")));
}

double comparison_processor_s(const comparison *self, decoder which)
{
    command_line command = {0};
    write_command(&command, self, which, USUAL_SQUELCH);
    return command_processor_s(self, command.words);
}
