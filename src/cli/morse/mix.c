#include "cli/morse/mix.h"

#include <string.h>

#include "cli/options/audio.h"

static const audio_spec defaults = {0};

static const option table[] = {
    {"mix", "FILE", "play this recording together with the tone", TEXT_IN(audio_spec, path)},
    {"mix-device", "NAME", "or a receiver on this sound card", TEXT_IN(audio_spec, device)},
};

const option_group mix_options = OPTION_GROUP("Mixer", table, defaults);

static bool check_mix(const audio_spec *spec, const morse_plan *plan, rtty_error *error)
{
    if (spec->path && spec->device)
        return refuse(error, "give only one of --mix and --mix-device");
    if (spec->path && strcmp(spec->path, "-") == 0)
        return refuse(error, "--mix cannot use standard input: give it a file");
    if (!plan->sounds)
        return refuse(error, "there is no sound to mix with: give -o or --device");
    if (plan->live && plan->has_ptt && !plan->has_key_line)
        return refuse(error,
                      "with --ptt alone the mixed audio would go on the air: add --key-line, "
                      "or use --ptt none");
    return check_not_recording(plan->audio.path, spec->path, error) &&
           check_not_recording("-", spec->path, error);
}

bool mix_is_asked(const invocation *call)
{
    const audio_spec *spec = values_of(call, &mix_options);
    return spec->path || spec->device;
}

bool check_not_mixed(const invocation *call, const char *output_path, rtty_error *error)
{
    const audio_spec *spec = values_of(call, &mix_options);
    return check_not_recording(output_path, spec->path, error);
}

bool open_mix(const invocation *call, morse_plan *plan, rtty_error *error)
{
    if (!mix_is_asked(call))
        return true;
    audio_spec spec = *(const audio_spec *)values_of(call, &mix_options);
    spec.rate_hz = spec.device ? plan->audio.rate_hz : 0;
    audio_source *source = check_mix(&spec, plan, error) ? audio_source_open(&spec, error) : NULL;
    if (!source)
        return false;
    sounder trial = {.rate_hz = audio_source_about(source)->rate_hz};
    plan->audio.rate_hz = (unsigned)trial.rate_hz;
    if (sounder_tune(&trial, plan->pitch_hz, plan->amplitude, error) &&
        (plan->mixer = mixer_create(source, plan->amplitude, error)) != NULL)
        return true;
    audio_source_close(source);
    return false;
}

void close_mix(mixer *mix)
{
    close_audio_in(mix ? mixer_source(mix) : NULL);
    mixer_destroy(mix);
}
