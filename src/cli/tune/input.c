#include "cli/tune/input.h"

#include "cli/decode/advice.h"
#include "cli/options/audio.h"
#include "ui/tune/advice.h"

/* Half of the signals that a report can hold, so that a new one can displace one that has ended. */
enum { MAX_AT_ONCE = ROLL_MAX_SIGNALS / 2 };

static void on_event(void *context, const rtty_event *event)
{
    tune_input *self = context;
    band_analyser_take(self->band, event);
    stretches_take_event(&self->in_band, event);
}

static bool open_band(tune_input *self, double rate_hz, const rtty_signal *wanted,
                      rtty_error *error)
{
    const band_config config = {.rate_hz = rate_hz,
                                .choice = self->radio.is_named ? BAND_NAMED : BAND_ALL,
                                .named_hz = self->radio.named_hz,
                                .threads = 1,
                                .receiver = RTTY_RECEIVER_CONFIG_DEFAULTS,
                                .on_event = on_event,
                                .context = self};
    /*
     * The search is for any signal, since one that is off tune is what the operator needs to see.
     */
    const rtty_signal anything = RTTY_SIGNAL_DEFAULTS;
    self->receiver = band_receiver_create(&anything, &config, error);
    if (!self->receiver)
        return false;
    self->in_band.observer = self->observer;
    band_receiver_limit(self->receiver, MAX_AT_ONCE);
    const channeliser *band = band_receiver_channeliser(self->receiver);
    self->piece_frames = (size_t)(channeliser_spectra(band)->hop_s * rate_hz / 2);
    self->band = band_analyser_create(wanted, band, BAND_MAX_STATIONS);
    return self->band || out_of_memory(error);
}

bool tune_input_open(tune_input *self, const invocation *call, const audio_source_info *audio,
                     const rtty_signal *wanted, rtty_error *error)
{
    if (!radio_input_of(call, audio, &self->radio, error))
        return false;
    const rtty_signal signal = signal_in(&self->radio, wanted);
    self->losses = (loss_reporter){.audio = audio, .most_signals = MAX_AT_ONCE};
    if (self->radio.is_iq)
        return open_band(self, audio->rate_hz, &signal, error);

    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = audio->rate_hz;
    config.channels = audio->channels;
    config.channel = audio_in_channel(call);
    self->audio = analyser_create(&signal, &config, EVERY_SIGNAL, error);
    if (!self->audio)
        return false;
    analyser_observe(self->audio, self->observer);
    self->elsewhere = listener_create(&signal, &config, false);
    return self->elsewhere || out_of_memory(error);
}

void tune_input_push(tune_input *self, const float *frames, size_t frame_count)
{
    if (self->audio) {
        analyser_push(self->audio, frames, frame_count);
        listener_push(self->elsewhere, frames, frame_count);
        return;
    }
    for (size_t done = 0; done < frame_count; done += self->piece_frames) {
        const size_t count = min_size(frame_count - done, self->piece_frames);
        band_receiver_push(self->receiver, frames + 2 * done, count);
        band_analyser_follow(self->band, frames + 2 * done, count);
    }
}

void tune_input_finish(tune_input *self)
{
    if (self->audio)
        analyser_finish(self->audio);
    else
        band_receiver_finish(self->receiver);
    stretches_finish(&self->in_band);
}

void tune_input_advise(tune_input *self, const char *name)
{
    if (!self->elsewhere)
        return;
    listener_finish(self->elsewhere);
    const second_opinion opinion = listener_opinion(self->elsewhere);
    advise_elsewhere(name, &opinion);
}

bool tune_input_check(tune_input *self, rtty_error *error)
{
    return self->audio || check_losses(&self->losses, self->receiver, error);
}

const findings *tune_input_findings(tune_input *self)
{
    if (self->audio)
        return analyser_findings(self->audio);
    const findings *found = band_analyser_findings(self->band);
    const heard_signal *heard = signal_of_interest(found, true);
    if (heard)
        band_analyser_watch(self->band, &heard->latest);
    return found;
}

void tune_input_close(tune_input *self)
{
    analyser_destroy(self->audio);
    listener_destroy(self->elsewhere);
    band_analyser_destroy(self->band);
    band_receiver_destroy(self->receiver);
}
